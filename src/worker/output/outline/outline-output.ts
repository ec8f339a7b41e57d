/**
 * Counts paths and attributes for an outline. An element costs one table look-up and two increments, however many
 * attributes it has, because what is counted is its tag under its parent's path.
 */
import { BLANK, EMPTY, END, KIND_MASK, TEXT } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import { afterStartTag, escapingOfText, nodeOf } from '../../scan/tokens.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { Output } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';
import { type Entry, OutlineEntries, SAMPLE_LENGTH } from './outline-entries.ts';

/** The count of one tag under one path, such as `<b id>` under `/a`. */
type Tally = {
  readonly tag: Tag;
  readonly parent: Entry;
  /** `null` if the outline leaves it out. */
  readonly path: Entry | null;
  readonly attributes: (Entry | null)[];
  /** Since the last `flush`. */
  count: number;
  needsSamples: boolean;
  /** The next with the same slot. */
  readonly next: Tally | null;
};

const SLOTS = 8192;
const LATEST_SLOTS = 1024;
/** Tallies are forgotten when their names come to this many characters, each name counting for a few more. */
const MAX_TALLY_WEIGHT = 500_000;
const NAME_WEIGHT = 16;
/** Enough for a whole sample even if it is written as the longest character references. */
const SAMPLE_BYTES: number = (SAMPLE_LENGTH + 1) * 12;

export class OutlineOutput implements Output {
  private readonly context: OutputContext;
  private readonly spans: Spans;
  private readonly entries: OutlineEntries;
  private readonly slots: (Tally | null)[] = new Array(SLOTS).fill(null);
  /** By the scanner's node, the tally that it had last. Most tags have only one parent. */
  private readonly latest: (Tally | null)[] = new Array(LATEST_SLOTS).fill(null);
  private tallyWeight = 0;
  private readonly changed: Tally[] = [];
  private path: Entry;
  /** Open elements that the outline leaves out. */
  private hiddenDepth = 0;
  /** The start of the current text, while it is wanted as a sample. */
  private sample: string | null = null;

  constructor(context: OutputContext) {
    this.context = context;
    this.spans = context.spans;
    this.entries = new OutlineEntries(context.batch);
    this.path = this.entries.document;
  }

  start(tag: Tag, values: number): void {
    if (this.sample !== null) this.endSample();
    const path = this.hiddenDepth === 0 ? this.visit(this.tallyOf(tag, this.path), values) : null;
    if (path === null) this.hiddenDepth++;
    else this.path = path;
  }

  end(): void {
    if (this.sample !== null) this.endSample();
    if (this.hiddenDepth === 0) this.path = this.path.parent;
    else this.hiddenDepth--;
  }

  text(start: number, end: number, escaping: number, blank: boolean): void {
    if (this.sample !== null) this.extendSample(this.readStart(start, end, escaping));
    else if (!blank && this.path.needsSample && this.hiddenDepth === 0) this.beginSample(start, end, escaping);
  }

  run(from: number, to: number): void {
    this.endSample();
    if (this.hiddenDepth > 0) return;
    const { heap, tags } = this.context;
    const { latest } = this;
    let { path } = this;
    for (let token = from; token < to; ) {
      const { words } = heap;
      const word = words[token];
      const kind = word & KIND_MASK;
      if (kind <= BLANK) {
        if (kind === TEXT && path.needsSample)
          this.sampleWholeText(path, words[token + 1], words[token + 2], escapingOfText(word));
        token += 3;
      } else if (kind === END) {
        path = path.parent;
        token += 2;
      } else {
        const node = nodeOf(word);
        const tag = tags.scanned[node] as Tag;
        let tally = latest[node & (LATEST_SLOTS - 1)];
        if (tally === null || tally.tag !== tag || tally.parent !== path) {
          tally = latest[node & (LATEST_SLOTS - 1)] = this.tallyOf(tag, path);
        }
        const link = words[token + 2];
        const child = this.visit(tally, token + 3);
        if (child !== null && kind !== EMPTY) path = child;
        token = child === null ? link : afterStartTag(token, word);
      }
    }
  }

  cdata(): void {}

  node(): void {}

  cutOff(): void {}

  flush(): void {
    for (const tally of this.changed) {
      for (const entry of [tally.path, ...tally.attributes]) if (entry) this.entries.count(entry, tally.count);
      tally.count = 0;
    }
    this.changed.length = 0;
  }

  finish(): void {
    this.endSample();
  }

  /** Counts an element, and gives its path, or `null` if the outline leaves it out. */
  private visit(tally: Tally, values: number): Entry | null {
    const { path, parent } = tally;
    if (path === null) return null;
    if (tally.count++ === 0) this.changed.push(tally);
    if (tally.needsSamples) this.sampleAttributes(tally, values);
    if (!path.repeats) {
      if (path.parentVisit === parent.visits) this.entries.markRepeating(path);
      path.parentVisit = parent.visits;
    }
    path.visits++;
    return path;
  }

  private tallyOf(tag: Tag, parent: Entry): Tally {
    const slot = (tag.id + parent.id * 613) & (SLOTS - 1);
    for (let tally = this.slots[slot]; tally !== null; tally = tally.next) {
      if (tally.tag === tag && tally.parent === parent) return tally;
    }
    return this.addTally(tag, parent, slot);
  }

  private addTally(tag: Tag, parent: Entry, slot: number): Tally {
    if (this.tallyWeight > MAX_TALLY_WEIGHT) {
      this.flush();
      this.slots.fill(null);
      this.tallyWeight = 0;
    }
    for (const name of [tag.name, ...tag.attributeNames]) this.tallyWeight += name.length + NAME_WEIGHT;
    const path = this.entries.child(parent, tag.name);
    const attributes = path ? tag.attributeNames.map((name) => this.entries.attribute(path, name)) : [];
    // Chains stop at two, so that no document can make look-ups slow.
    const first = this.slots[slot];
    const tally = { tag, parent, path, attributes, count: 0, needsSamples: true, next: first?.next ? null : first };
    this.slots[slot] = tally;
    return tally;
  }

  private sampleAttributes(tally: Tally, values: number): void {
    tally.needsSamples = false;
    for (let index = 0; index < tally.attributes.length; index++) {
      const attribute = tally.attributes[index];
      if (!attribute?.needsSample) continue;
      const { words } = this.context.heap;
      const value = values + index * 3;
      const sample = this.readTrimmedStart(words[value], words[value + 1], words[value + 2]);
      if (sample) this.entries.setSample(attribute, sample);
      else tally.needsSamples = true;
    }
  }

  private sampleWholeText(path: Entry, start: number, end: number, escaping: number): void {
    const sample = this.readTrimmedStart(start, end, escaping);
    if (sample) this.entries.setSample(path, sample);
  }

  private beginSample(start: number, end: number, escaping: number): void {
    const piece = this.readTrimmedStart(start, end, escaping);
    if (piece) this.extendSample(piece);
  }

  private extendSample(piece: string): void {
    this.sample = (this.sample ?? '') + piece;
    if (this.sample.length >= SAMPLE_LENGTH) this.endSample();
  }

  private endSample(): void {
    if (this.sample !== null) this.entries.setSample(this.path, this.sample);
    this.sample = null;
  }

  private readTrimmedStart(start: number, end: number, escaping: number): string {
    const first = this.spans.skipSpace(start, end, escaping);
    return first < end ? this.readStart(first, end, escaping) : '';
  }

  /** A character that this cuts in two lies beyond the sample's end. */
  private readStart(start: number, end: number, escaping: number): string {
    return this.spans.read(start, Math.min(end, start + SAMPLE_BYTES), escaping);
  }
}
