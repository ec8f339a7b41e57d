/** Learns from a source's events all that tables are suggested from, in one pass and in bounded memory. */
import { shorten } from '../../../common/model/errors.ts';
import type { XmlEvent } from '../../../common/model/events.ts';
import { applyWhitespace, isBlank } from '../../../common/text/whitespace.ts';
import { MOST_ATTRIBUTES_OF_A_PATH } from './bounds.ts';
import { notePair, noteSiblingPair } from './pairs.ts';
import type { PathNode } from './path-node.ts';
import { PathTree } from './path-tree.ts';
import { LONG_VALUE, LONGEST_SAMPLE, MOST_SAMPLES } from './values.ts';

/** A lone word between elements is a stray. Scripts without spaces have their own punctuation. */
const PHRASE: RegExp = /\S\s+\S|[、。，]/;
const MOST_FOLLOWERS = 64;

export class Survey {
  readonly tree: PathTree = new PathTree();
  /** The innermost open element that is listed. */
  private open: PathNode = this.tree.top;
  /** The open elements inside it, which are not. */
  private unlistedDepth: number = 0;
  elementCount: number = 0;

  add(event: XmlEvent): void {
    if (event.type === 'start') this.start(event.name, event.attributes);
    else if (event.type === 'end') this.end();
    else if (event.type === 'text') this.addText(event.text);
  }

  /** The next element is taken for a child of the last element at that path. */
  resumeIn(parent: PathNode): void {
    this.open = parent;
    this.unlistedDepth = 0;
    parent.firstChild = parent.lastChild = parent.lastNewChild = parent.waitingKey = null;
  }

  private start(spelling: string, tag: Record<string, string>): void {
    const serial = ++this.elementCount;
    const parent = this.open;
    const node = this.unlistedDepth === 0 ? this.findChild(parent, spelling, tag) : null;
    if (parent.hasChild === false) {
      parent.hasChild = true;
      parent.content = parent.text;
    }
    if (node === null) {
      this.unlistedDepth++;
      this.tree.elementNames.noteUnlisted(spelling);
      if (parent.waitingKey !== null) parent.hasStrayAfterKey = true;
      return;
    }
    this.open = node;
    if (node.serial < parent.serial) noteNewChild(parent, node);
    node.serial = serial;
    node.tag = tag;
    node.elements.note(node);

    const { lastSpellings, lastAttributes } = node;
    let index = 0;
    for (const name in tag) {
      if (index === lastSpellings.length || lastSpellings[index] !== name) {
        if (!Object.hasOwn(tag, name)) continue;
        lastSpellings[index] = name;
        lastAttributes[index] = this.tree.attributeOf(node, name);
      }
      const attribute = lastAttributes[index];
      if (index < MOST_ATTRIBUTES_OF_A_PATH) index++;
      if (attribute === null) continue;
      const value = tag[name];
      attribute.values.add(value, value.length, node);
      if (attribute === node.keyPart) {
        node.key = value;
      } else if (attribute === node.valuePart) {
        node.value = value;
        node.valueLength = value.length;
      }
    }
  }

  private findChild(parent: PathNode, spelling: string, tag: Record<string, string>): PathNode | null {
    const previous = parent.lastChild;
    let node = previous === null ? parent.firstChild : previous.nextSibling;
    if (node === null || node.spelling !== spelling || node.depth === 0) {
      node = this.tree.childOf(parent, spelling, tag);
      if (node === null) return null;
      if (previous === null) parent.firstChild = node;
      else previous.nextSibling = node;
    }
    parent.lastChild = node;
    return node;
  }

  private addText(text: string): void {
    const node = this.open;
    if (node.depth < 0) return;
    node.contentLength += text.length;
    if (this.unlistedDepth > 0) return;
    if (node.hasChild) {
      node.isInterleaved ||= node.textLength > 0;
      if (node.content.length < LONGEST_SAMPLE) node.content += text;
    }
    if (node.textLength === 0) node.text = text;
    else if (node.textLength < LONG_VALUE) node.text += text;
    else if (isBlank(node.text)) node.text = text;
    node.textLength += text.length;
  }

  private end(): void {
    if (this.unlistedDepth > 0) {
      this.unlistedDepth--;
      return;
    }
    const node = this.open;
    const { parent } = node;
    // A slice may close an element that it never opened.
    if (parent === null) return;
    if (node.hasChild) noteMixed(node);
    else if (!node.values.add(node.text, node.textLength, node)) node.contentLength = 0;
    else if (node.ownText !== null) noteOwnText(node, node.text);

    if (node.key !== null) notePair(node, node.key, this.tree.budget);
    if (parent.depth >= 0) this.tellParent(node, parent);

    node.tag = node.lastChild = node.lastNewChild = node.key = node.waitingKey = null;
    node.text = node.content = node.value = '';
    node.textLength = node.contentLength = node.valueLength = 0;
    node.hasChild = false;
    this.open = parent;
  }

  private tellParent(node: PathNode, parent: PathNode): void {
    parent.contentLength += node.contentLength;
    if (parent.values.triesLeft > 0 && parent.content.length < LONGEST_SAMPLE) {
      parent.content += node.hasChild ? node.content : node.text;
    }
    if (parent.waitingKey !== null) {
      if (!parent.hasStrayAfterKey) noteSiblingPair(node, parent, parent.waitingKey, this.tree.budget);
      parent.waitingKey = null;
    }
    if (node === parent.keyChild) parent.waitingKey = node.text;
    if (node === parent.keyPart) {
      parent.key = node.text;
    } else if (node === parent.valuePart) {
      parent.value = node.text;
      parent.valueLength = node.textLength;
    }
  }
}

function noteNewChild(parent: PathNode, child: PathNode): void {
  const previous = parent.lastNewChild;
  parent.lastNewChild = child;
  if (previous === null || previous.lastFollower === child) return;
  previous.lastFollower = child;
  if (previous.followers.size < MOST_FOLLOWERS) previous.followers.add(child);
}

function noteMixed(node: PathNode): void {
  if (node.contentLength === 0) return;
  const start = node.content.length > LONG_VALUE ? node.content.slice(0, LONG_VALUE) : node.content;
  node.values.addMixed(start, node.contentLength, node);
  node.mixedCharacters += node.contentLength;
  const own = node.textLength > 0 ? applyWhitespace(node.text, 'trim') : '';
  if (own === '') return;
  if (PHRASE.test(own)) node.phraseCharacters += node.textLength;
  noteOwnText(node, own);
}

function noteOwnText(node: PathNode, text: string): void {
  if (node.ownText === null) return;
  const { presence, samples } = node.ownText;
  presence.note(node);
  if (samples.length === MOST_SAMPLES) return;
  const sample = shorten(applyWhitespace(text, 'trim'), LONGEST_SAMPLE);
  if (!samples.includes(sample)) samples.push(sample);
}
