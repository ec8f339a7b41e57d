/** Checks events one at a time, and has them written as text. */
import { XmlError } from '../../common/model/errors.ts';
import type {
  Declaration,
  XmlDoctypeEvent,
  XmlEvent,
  XmlInstructionEvent,
  XmlStartEvent,
} from '../../common/model/events.ts';
import { escapeText } from '../../common/text/markup.ts';
import { attributeMarkup, MarkupWriter } from '../../common/text/markup-writer.ts';
import { declaredPrefix } from '../../common/text/names.ts';
import { showValue } from '../platform/platform-types.ts';
import { Checks, refuse } from './checks.ts';
import { checkedComment, checkedInstruction, declarationMarkup, doctypeMarkup } from './literal-markup.ts';
import { WrittenScopes } from './written-scopes.ts';

/** Needs neither a check nor an escape, in text or in a value. Most strings are like this. */
const NOTHING_TO_ESCAPE: RegExp = /^[ !#-%'-;=?-~\xa0-\u2027\u2029-\ud7ff]*$/;

export class Writer {
  private readonly markup: MarkupWriter = new MarkupWriter();
  private readonly xml11: boolean;
  private readonly checks: Checks;
  private readonly scopes: WrittenScopes = new WrittenScopes();
  private readonly open: string[] = [];
  /** Instructions that were written as part of the doctype and whose events may follow, last first. */
  private inDoctype: XmlInstructionEvent[] = [];

  constructor(declaration: Declaration | null) {
    this.xml11 = declaration?.version === '1.1';
    this.checks = new Checks(this.xml11);
    if (declaration) this.markup.add(declarationMarkup(declaration));
  }

  /** Of the text that has been written and not yet taken. */
  get length(): number {
    return this.markup.length;
  }

  write(event: XmlEvent): void {
    const { markup, checks } = this;
    switch (event.type) {
      case 'start':
        this.writeStart(event);
        break;
      case 'end':
        this.writeEnd(event.name);
        break;
      case 'text':
        markup.add(needsNoEscape(event.text) ? event.text : escapeText(checks.characters(event.text, 'the text')));
        break;
      case 'cdata':
        markup.cdata(checks.characters(event.text, 'the CDATA section'), Boolean(event.more), this.xml11);
        break;
      case 'comment':
        markup.add(checkedComment(event.text, checks));
        break;
      case 'instruction':
        markup.add(this.instruction(event));
        break;
      case 'doctype':
        markup.add(this.doctype(event));
        break;
      default:
        throw new TypeError(`Expected an event or a node, but found the type ${showValue((event as XmlEvent).type)}.`);
    }
  }

  finish(): void {
    const name = this.open.pop();
    if (name) throw new XmlError('unexpected-end', `Expected an end event for <${name}>, but the events ran out.`);
    // This ends a CDATA section whose last piece never came.
    this.markup.add('');
  }

  take(): string {
    return this.markup.take();
  }

  private writeStart(event: XmlStartEvent): void {
    const { name, attributes } = event;
    this.checks.name(name, "the element's name");
    let written = '';
    if (Object(attributes) !== attributes) {
      throw new TypeError(`Expected the attributes of <${name}> to be an object, but found ${showValue(attributes)}.`);
    }
    this.scopes.enter(event);
    for (const key of Object.keys(attributes)) {
      written += this.attribute(key, attributes[key]);
      const prefix = key[0] === 'x' ? declaredPrefix(key) : null;
      if (prefix !== null) this.scopes.declare(prefix, attributes[key]);
    }
    if (event.namespaces || event.uri !== undefined) {
      for (const [key, uri] of this.scopes.missing(event)) written += this.attribute(key, uri);
    }
    this.open.push(name);
    if (this.inDoctype.length) this.inDoctype = [];
    this.markup.start(name, written);
  }

  private attribute(name: string, value: string): string {
    if (!needsNoEscape(value)) this.checks.characters(value, `the value of ${name}`);
    return attributeMarkup(this.checks.name(name, "the attribute's name"), value);
  }

  private writeEnd(name: string): void {
    const expected = this.open.pop();
    if (expected === undefined || name !== expected) {
      const reason = expected ? `the open element is <${expected}>` : 'no element is open';
      refuse('mismatched-tag', 'the end of', String(name), reason);
    }
    this.scopes.leave();
    this.markup.end(name);
  }

  private instruction(event: XmlInstructionEvent): string {
    const written = this.inDoctype.at(-1);
    if (!written || written.target !== event.target || written.data !== event.data) {
      return checkedInstruction(event, this.checks);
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

function needsNoEscape(text: string): boolean {
  return typeof text === 'string' && NOTHING_TO_ESCAPE.test(text);
}
