/** Turns events into text, one at a time. */
import { XmlError } from '../../common/errors.ts';
import type {
  Declaration,
  XmlCdataEvent,
  XmlDoctypeEvent,
  XmlEvent,
  XmlInstructionEvent,
  XmlStartEvent,
} from '../../common/events.ts';
import { escapeText, escapeValue } from '../../common/markup.ts';
import { declaredPrefix } from '../../common/names.ts';
import { showValue } from '../platform-types.ts';
import { Checks, refuse } from './checks.ts';
import { commentMarkup, declarationMarkup, doctypeMarkup, instructionMarkup } from './literal-markup.ts';
import { WrittenScopes } from './written-scopes.ts';

export class Writer {
  /** What has been written. The caller may take it away at any time. */
  text: string;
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
    this.text = declaration ? declarationMarkup(declaration) : '';
    this.checks = new Checks(declaration?.version === '1.1');
  }

  write(event: XmlEvent): void {
    if (this.heldBrackets !== null && event.type !== 'cdata') this.closeSection();
    if (event.type === 'end') {
      this.writeEnd(event.name);
      return;
    }
    const markup = this.markupOf(event);
    this.text += this.isTagOpen ? `>${markup}` : markup;
    this.isTagOpen = event.type === 'start';
  }

  finish(): void {
    if (this.heldBrackets !== null) this.closeSection();
    const name = this.open.pop();
    if (name) throw new XmlError('unexpected-end', `Expected an end event for <${name}>, but the events ran out.`);
  }

  private markupOf(event: Exclude<XmlEvent, { type: 'end' }>): string {
    switch (event.type) {
      case 'start':
        return this.startTag(event);
      case 'text':
        return escapeText(this.checks.characters(event.text, 'the text'));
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
    for (const [key, uri] of this.scopes.missing(event)) tag += this.attribute(key, uri);
    this.open.push(name);
    if (this.inDoctype.length) this.inDoctype = [];
    return tag;
  }

  private attribute(name: string, value: string): string {
    const { checks } = this;
    return ` ${checks.name(name, "the attribute's name")}="${escapeValue(checks.characters(value, `the value of ${name}`))}"`;
  }

  private writeEnd(name: string): void {
    const expected = this.open.pop();
    if (expected === undefined || name !== expected) {
      const reason = expected ? `the open element is <${expected}>` : 'no element is open';
      refuse('mismatched-tag', 'the end of', String(name), reason);
    }
    this.scopes.leave();
    this.text += this.isTagOpen ? '/>' : `</${name}>`;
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
    this.text += `${this.heldBrackets}]]>`;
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
