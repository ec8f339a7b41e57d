/**
 * Writes markup, for `serialize` and for `field.xml`. It takes names and characters that XML can carry: the one refuses
 * any others first, and the other replaces them.
 */
import { escapeText, escapeValue } from './markup.ts';
import { replaceEach } from './replace.ts';
import { MOST_PIECES } from './text-builder.ts';

const REFERENCE_ONLY_IN_XML_10: RegExp = /\r/g;
const REFERENCE_ONLY_IN_XML_11: RegExp = /[^\t\n -~\xa0-\u2027\u2029-\uffff]/g;

/** Finds the characters that a version of XML cannot carry. With `u`, a surrogate matches only outside a pair. */
export function illegalCharacters(xml11: boolean): RegExp {
  return xml11 ? /[\0\ud800-\udfff\ufffe\uffff]/gu : /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
}

/** Finds the characters that survive only as references. */
export function referenceOnlyCharacters(xml11: boolean): RegExp {
  return xml11 ? REFERENCE_ONLY_IN_XML_11 : REFERENCE_ONLY_IN_XML_10;
}

export function attributeMarkup(name: string, value: string): string {
  return ` ${name}="${escapeValue(value)}"`;
}

export function commentMarkup(text: string): string {
  return `<!--${text}-->`;
}

export function instructionMarkup(target: string, data: string): string {
  return `<?${target}${data && ` ${data}`}?>`;
}

export class MarkupWriter {
  /** Of what has been written and not yet taken. */
  length = 0;
  private pieces: string[] = [];
  /** No mark lies past this piece, so those from here on may be joined when they grow many. */
  private firstLoose = 0;
  /** The last start tag still lacks its `>`, because its end may come next and make it `/>`. */
  private isTagOpen = false;
  /** While a CDATA section awaits its next piece, the brackets that it ends with, which are not written yet. */
  private heldBrackets: string | null = null;

  /** `attributes` are made by `attributeMarkup`. */
  start(name: string, attributes: string): void {
    this.add(`<${name}${attributes}`);
    this.isTagOpen = true;
  }

  end(name: string): void {
    const markup = this.isTagOpen ? '/>' : `</${name}>`;
    this.isTagOpen = false;
    this.add(markup);
  }

  /** With `more`, the next call may continue the section. It is left and entered again around what it cannot hold. */
  cdata(text: string, more: boolean, xml11: boolean): void {
    const opening = this.heldBrackets === null ? '<![CDATA[' : '';
    const content = (this.heldBrackets ?? '') + text;
    const held = !more ? '' : content.endsWith(']]') ? ']]' : content.endsWith(']') ? ']' : '';
    const unended = replaceEach(content.slice(0, content.length - held.length), /]]>/g, () => ']]]]><![CDATA[>');
    const markup = replaceEach(
      unended,
      referenceOnlyCharacters(xml11),
      (character) => `]]>${escapeText(character)}<![CDATA[`,
    );
    this.heldBrackets = null;
    this.add(`${opening}${markup}${more ? '' : ']]>'}`);
    this.heldBrackets = more ? held : null;
  }

  /** Adds escaped text or finished markup, after ending any open start tag or section. */
  add(markup: string): void {
    if (this.isTagOpen) this.push('>');
    if (this.heldBrackets !== null) this.push(`${this.heldBrackets}]]>`);
    this.isTagOpen = false;
    this.heldBrackets = null;
    this.push(markup);
  }

  /** Notes the place at hand, for `since`. */
  mark(): number {
    this.firstLoose = this.pieces.length;
    return this.firstLoose;
  }

  since(mark: number): string {
    return this.pieces.slice(mark).join('');
  }

  take(): string {
    const text = this.pieces.join('');
    this.pieces = [];
    this.length = this.firstLoose = 0;
    return text;
  }

  private push(piece: string): void {
    const { pieces, firstLoose } = this;
    if (pieces.push(piece) - firstLoose > MOST_PIECES)
      this.firstLoose = pieces.push(pieces.splice(firstLoose).join(''));
    this.length += piece.length;
  }
}
