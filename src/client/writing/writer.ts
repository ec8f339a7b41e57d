/** Turns events into text, one at a time. */
import { XmlError } from '../../common/model/errors.ts';
import type {
  Declaration,
  XmlCdataEvent,
  XmlDoctypeEvent,
  XmlEvent,
  XmlInstructionEvent,
  XmlStartEvent,
} from '../../common/model/events.ts';
import { escapeText, escapeValue } from '../../common/text/markup.ts';
import { declaredPrefix } from '../../common/text/names.ts';
import { showValue } from '../platform/platform-types.ts';
import { Checks, refuse } from './checks.ts';
import { commentMarkup, declarationMarkup, doctypeMarkup, instructionMarkup } from './literal-markup.ts';
import { WrittenScopes } from './written-scopes.ts';

/** How much to take at a time. Small pieces that live longer keep the garbage collector busy. */
export const CHUNK_LENGTH = 16_384;

/** Needs neither a check nor an escape, in text or in a value. Most strings are like this. */
const PLAIN: RegExp = /^[ !#-%'-;=?-~\xa0-\u2027\u2029-\ud7ff]*$/;

export class Writer {
  /** Of the text that has been written and not yet taken. */
  length = 0;
  private pieces: string[] = [];
  private readonly checks: Checks;
  private readonly scopes: WrittenScopes = new WrittenScopes();
  private readonly open: string[] = [];
  /** The last start tag still lacks its `>`, because the next event may make it `/>`. */
  private isTagOpen = false;
  /** While a CDATA section awaits its next piece, the brackets that it ends with, which are not written yet. */
  private heldBrackets: string | null = null;
  /** Instructions that were written as part of the doctype and whose events may follow, last first. */
  private inDoctype: XmlInstructionEvent[] = [];

  constructor(declaration: Declaration | null) {
    if (declaration) this.add(declarationMarkup(declaration));
    this.checks = new Checks(declaration?.version === '1.1');
  }

  write(event: XmlEvent): void {
    if (this.heldBrackets !== null && event.type !== 'cdata') this.closeSection();
    if (event.type === 'end') {
      this.writeEnd(event.name);
      return;
    }
    const markup = this.markupOf(event);
    if (this.isTagOpen) this.add('>');
    this.add(markup);
    this.isTagOpen = event.type === 'start';
  }

  finish(): void {
    if (this.heldBrackets !== null) this.closeSection();
    const name = this.open.pop();
    if (name) throw new XmlError('unexpected-end', `Expected an end event for <${name}>, but the events ran out.`);
  }

  take(): string {
    const text = this.pieces.join('');
    this.pieces = [];
    this.length = 0;
    return text;
  }

  private add(markup: string): void {
    this.pieces.push(markup);
    this.length += markup.length;
  }

  private markupOf(event: Exclude<XmlEvent, { type: 'end' }>): string {
    switch (event.type) {
      case 'start':
        return this.startTag(event);
      case 'text':
        return isPlain(event.text) ? event.text : escapeText(this.checks.characters(event.text, 'the text'));
      case 'cdata':
        return this.section(event);
      case 'comment':
        return commentMarkup(event.text, this.checks);
      case 'instruction':
        return this.instruction(event);
      case 'doctype':
        return this.doctype(event);
      default:
        throw new TypeError(`Expected an event or a node, but found the type ${showValue((event as XmlEvent).type)}.`);
    }
  }

  private startTag(event: XmlStartEvent): string {
    const { name, attributes } = event;
    let tag = `<${this.checks.name(name, "the element's name")}`;
    if (Object(attributes) !== attributes) {
      throw new TypeError(`Expected the attributes of <${name}> to be an object, but found ${showValue(attributes)}.`);
    }
    this.scopes.enter(event);
    for (const key of Object.keys(attributes)) {
      tag += this.attribute(key, attributes[key]);
      const prefix = key[0] === 'x' ? declaredPrefix(key) : null;
      if (prefix !== null) this.scopes.declare(prefix, attributes[key]);
    }
    if (event.namespaces || event.uri !== undefined) {
      for (const [key, uri] of this.scopes.missing(event)) tag += this.attribute(key, uri);
    }
    this.open.push(name);
    if (this.inDoctype.length) this.inDoctype = [];
    return tag;
  }

  private attribute(name: string, value: string): string {
    const escaped = isPlain(value) ? value : escapeValue(this.checks.characters(value, `the value of ${name}`));
    return ` ${this.checks.name(name, "the attribute's name")}="${escaped}"`;
  }

  private writeEnd(name: string): void {
    const expected = this.open.pop();
    if (expected === undefined || name !== expected) {
      const reason = expected ? `the open element is <${expected}>` : 'no element is open';
      refuse('mismatched-tag', 'the end of', String(name), reason);
    }
    this.scopes.leave();
    this.add(this.isTagOpen ? '/>' : `</${name}>`);
    this.isTagOpen = false;
  }

  /** The section is left and entered again around what it cannot hold. */
  private section({ text, more }: XmlCdataEvent): string {
    const opening = this.heldBrackets === null ? '<![CDATA[' : '';
    const content = (this.heldBrackets ?? '') + this.checks.characters(text, 'the CDATA section');
    const held = !more ? '' : content.endsWith(']]') ? ']]' : content.endsWith(']') ? ']' : '';
    this.heldBrackets = more ? held : null;
    const markup = content
      .slice(0, content.length - held.length)
      .replaceAll(']]>', ']]]]><![CDATA[>')
      .replace(this.checks.referenceOnly, (character) => `]]>${escapeText(character)}<![CDATA[`);
    return `${opening}${markup}${more ? '' : ']]>'}`;
  }

  private closeSection(): void {
    this.add(`${this.heldBrackets}]]>`);
    this.heldBrackets = null;
  }

  private instruction(event: XmlInstructionEvent): string {
    const written = this.inDoctype.at(-1);
    if (!written || written.target !== event.target || written.data !== event.data) {
      return instructionMarkup(event, this.checks);
    }
    this.inDoctype.pop();
    return '';
  }

  private doctype(event: XmlDoctypeEvent): string {
    const { markup, instructions } = doctypeMarkup(event, this.checks);
    if (this.open.length) refuse('invalid-doctype', 'the doctype', event.name, 'it is inside an element');
    this.inDoctype = instructions.reverse();
    return markup;
  }
}

function isPlain(text: string): boolean {
  return typeof text === 'string' && PLAIN.test(text);
}
