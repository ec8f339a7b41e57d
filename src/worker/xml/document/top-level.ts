/** What may stand outside the root: the declaration, the DOCTYPE, further documents, and stray text. */
import { shorten } from '../../../common/model/errors.ts';
import type { Declaration } from '../../../common/model/events.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import { LESS_THAN } from '../../memory/ascii.ts';
import type { Context } from '../context.ts';
import { type Doctype, parseDoctype } from '../dtd/doctype.ts';
import type { WrittenTag } from '../elements/tag-syntax.ts';
import { Dtd } from '../entities/dtd.ts';
import type { Entities } from '../entities/entities.ts';
import { type Cursor, END_OF_INPUT } from '../grammar/cursor.ts';
import { atDeclaration, parseDeclaration } from '../grammar/declaration.ts';
import { describeCharacter } from '../grammar/stray-characters.ts';
import { OFX_ADVICE } from '../reporter.ts';
import { describeForeignInput, describeOtherFormat } from './not-xml.ts';

const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const MISPLACED_DECLARATION = 'An XML declaration may only stand at the very start';
const CONTROL_Z = 0x1a;
const QUOTED_BYTES = 120;

/** What must start afresh between documents, and only the parser can reach. */
export type Restarts = {
  /** The DTD that applied to the known tags changes. */
  forgetTags(): void;
  /** The way of counting places changes: works out those still owed, then restarts the window. */
  restartPlaces(markBytes: number): void;
};

export class TopLevel {
  /** Whether the scanner's tokens can be taken as they come while no element is open. */
  takesTokens = false;
  /** In a slice, text outside any element is content, unless a prolog shows that this is the start of a document. */
  keepsText: boolean;
  hasAnyRoot = false;
  private readonly context: Context;
  private readonly entities: Entities;
  private readonly parser: Restarts;
  // Of the current document.
  hasRoot = false;
  private hasDeclaration = false;
  private hasDoctype = false;
  private hasMarkup = false;
  /** The stray text or padding at hand has had its warning. */
  private skipping: 'text' | 'padding' | null = null;
  /** What the input seemed to be before recover mode read on. */
  private resemblance: string | null = null;

  constructor(context: Context, entities: Entities, parser: Restarts) {
    this.context = context;
    this.parser = parser;
    this.entities = entities;
    this.keepsText = context.settings.structure === 'slice';
  }

  /** The current file begins with text, and has had no element. */
  get hasOnlyText(): boolean {
    return this.resemblance !== null && !this.hasAnyRoot;
  }

  /** What stands before the current root changes how it is read. */
  get hasLastingProlog(): boolean {
    return this.hasDoctype || this.context.xml11;
  }

  /** The next input is a file of its own. */
  beginFile(): void {
    this.forgetDocument();
    this.keepsText = this.context.settings.structure === 'slice';
    this.hasAnyRoot = this.context.reporter.looksLikeHtml = false;
    this.skipping = this.resemblance = null;
    this.context.isNotice = this.context.settings.mode === 'recover';
  }

  /** Reads a file's byte-order mark and declaration. */
  parseOpening(cursor: Cursor): Declaration | null {
    if (cursor.startsWith(BYTE_ORDER_MARK) && this.context.window.placeOf(cursor.position).offset === 0)
      this.skipMark(cursor);
    while (cursor.startsWith(BYTE_ORDER_MARK)) {
      const problem = 'Expected one byte-order mark at most, but found another';
      this.context.reporter.tolerate('text-outside-root', problem, cursor.position, 'It was skipped.');
      this.skipMark(cursor);
      // A mark that was skipped is not read again, so its warning must not be taken back.
      this.context.reporter.commit();
    }
    const start = cursor.position;
    while (isSpace(cursor.peek())) cursor.position++;
    if (!atDeclaration(cursor)) {
      cursor.position = start;
      return null;
    }
    if (cursor.position > start) {
      const problem = 'Expected the XML declaration at the very start, but whitespace comes before it';
      this.context.reporter.tolerate('misplaced-declaration', problem, cursor.position, 'The whitespace was skipped.');
    }
    return this.adopt(parseDeclaration(cursor));
  }

  /** Reads a declaration if it begins a later document, and returns whether it did. */
  skipLaterDeclaration(cursor: Cursor, followsNotice: boolean): boolean {
    const isFirstOfDocument = this.hasRoot || (this.hasAnyRoot && !this.hasMarkup);
    if (!(isFirstOfDocument || followsNotice) || !atDeclaration(cursor)) return false;
    const start = cursor.position;
    const declaration = parseDeclaration(cursor);
    if (!isFirstOfDocument) {
      cursor.repair('misplaced-declaration', MISPLACED_DECLARATION, start, 'The document was taken to begin here.');
    }
    this.beginLaterDocument(cursor, 'an XML declaration', start);
    this.context.input.redeclare(this.adopt(declaration).encoding);
    return true;
  }

  parseDoctype(cursor: Cursor): Doctype {
    const start = cursor.position;
    // This takes effect at once, and the attempt to read the DTD may be repeated, so its warning must stay.
    this.beginLaterDocument(cursor, 'a DOCTYPE', start);
    this.context.reporter.commit();
    if (this.hasDoctype)
      cursor.repair('invalid-doctype', 'A document may have only one DOCTYPE', start, 'The last stands.');
    if (this.entities.dtd.attributeLists.size) this.parser.forgetTags();
    const doctype = parseDoctype(cursor, this.entities);
    if (this.entities.dtd.attributeLists.size) this.parser.forgetTags();
    this.hasDoctype = true;
    this.keepsText = this.takesTokens = false;
    return doctype;
  }

  /** Any markup was read while no element was open. */
  noteMarkup(): void {
    this.hasMarkup = true;
    this.skipping = null;
  }

  /** Before a root's start tag is read, since the last document's DTD and version do not apply to it. */
  expectRoot(): void {
    if (this.hasRoot && this.context.settings.structure === 'sequence') this.forgetDocument();
  }

  beginRoot(cursor: Cursor, { name, attributeNames }: WrittenTag, start: number): void {
    const { settings, reporter } = this.context;
    if (this.hasRoot && settings.structure === 'document')
      this.reportSecond(cursor, `the element <${shorten(name)}>`, start);
    if (!this.hasAnyRoot) reporter.looksLikeHtml = name.toLowerCase() === 'html' && !attributeNames.includes('xmlns');
    this.hasRoot = this.hasAnyRoot = true;
    this.noteMarkup();
    const hasNothingToForget = !this.hasDeclaration && !this.hasDoctype;
    this.takesTokens = settings.structure === 'slice' || (settings.structure === 'sequence' && hasNothingToForget);
  }

  /** Passes whitespace, padding, a mark or stray text. Returns false, without moving, if this is a slice's text instead. */
  skipOutsideRoot(cursor: Cursor): boolean {
    const { reporter, settings } = this.context;
    const start = cursor.position;
    const byte = cursor.peek();
    if (this.skipping === 'text') {
      do cursor.position++;
      while (cursor.position < cursor.end && cursor.peek() !== LESS_THAN);
    } else if (cursor.atSpace()) {
      do cursor.consumeSpaceCharacter();
      while (cursor.position < cursor.end && isSpace(cursor.peek()));
    } else if (this.hasRoot && cursor.startsWith(BYTE_ORDER_MARK)) {
      this.beginLaterDocument(cursor, 'a byte-order mark', start);
      this.skipMark(cursor);
    } else if (this.hasRoot && (byte === 0 || byte === CONTROL_Z)) {
      const problem = `Expected nothing after the root element, but found ${byte ? 'Ctrl-Z' : 'NUL'} characters`;
      if (!this.skipping) reporter.tolerate('text-outside-root', problem, start, 'They were skipped.');
      this.beginSkipping('padding');
      while (cursor.position < cursor.end && cursor.peek() === byte) cursor.position++;
    } else if (settings.structure === 'slice') {
      this.keepsText = true;
      return false;
    } else {
      this.reportStrayText(cursor);
      this.beginSkipping('text');
    }
    return true;
  }

  /** At the end of the input, with no element open. */
  finish(cursor: Cursor): void {
    const { settings, reporter } = this.context;
    const hasProlog = this.hasDeclaration || this.hasDoctype;
    if (this.hasRoot || settings.structure === 'slice') return;
    const problem = cursor.expected('a root element');
    if (this.hasAnyRoot) {
      if (hasProlog) cursor.repair('unexpected-end', problem, cursor.position, 'The last document is empty.');
    } else if (this.resemblance) {
      reporter.fail('not-xml', `The input holds no element, and looks like ${this.resemblance}`, null);
    } else if (hasProlog || (this.hasMarkup && settings.structure === 'document')) {
      reporter.fail('unexpected-end', problem, cursor.position);
    } else if (settings.structure === 'document') {
      reporter.fail('not-xml', 'Expected XML, but the input is empty', null);
    }
  }

  /** The scanner is not used while skipping, so that the markup that ends it is noticed. */
  private beginSkipping(what: 'text' | 'padding'): void {
    this.skipping = what;
    this.takesTokens = false;
  }

  private reportStrayText(cursor: Cursor): void {
    const { reporter } = this.context;
    const start = cursor.position;
    if (!this.hasMarkup && !this.hasAnyRoot) {
      const resemblance = describeForeignInput(cursor);
      const refused = reporter.mode === 'recover' ? describeOtherFormat(cursor) : resemblance;
      if (refused) reporter.fail('not-xml', `Expected XML, but the input looks like ${refused}`, start);
      this.resemblance = resemblance ?? 'plain text';
    }
    // An error has its excerpt, and should not wait for more input.
    const first = cursor.peek() === LESS_THAN ? 'a CDATA section' : describeCharacter(cursor.peekCharacter());
    const found = reporter.mode === 'recover' ? `"${quoteText(cursor)}"` : first;
    const problem = `Expected only markup and whitespace ${this.hasRoot ? 'after' : 'before'} the root element, but found ${found}`;
    const advice = cursor.startsWith('OFXHEADER') ? OFX_ADVICE : undefined;
    cursor.repair('text-outside-root', problem, start, 'The text was skipped.', advice);
  }

  private adopt(declaration: Declaration): Declaration {
    this.setVersion(declaration.version === '1.1');
    this.context.standalone = declaration.standalone === true;
    this.context.isNotice = false;
    this.hasDeclaration = this.hasMarkup = true;
    this.keepsText = this.takesTokens = false;
    return declaration;
  }

  private beginLaterDocument(cursor: Cursor, what: string, start: number): void {
    if (!this.hasRoot) return;
    if (this.context.settings.structure === 'document') this.reportSecond(cursor, what, start);
    this.forgetDocument();
  }

  private reportSecond(cursor: Cursor, what: string, start: number): void {
    const advice = "Use structure: 'sequence' for several elements or documents in a row, or mode: 'recover'.";
    const problem = `Expected nothing after the root element, but found ${what}`;
    const outcome = 'The input was read on as a sequence.';
    cursor.repair('multiple-roots', problem, start, outcome, advice, { structure: 'sequence' });
  }

  private forgetDocument(): void {
    if (this.entities.dtd.attributeLists.size) this.parser.forgetTags();
    if (this.hasDoctype) this.entities.dtd = new Dtd();
    this.setVersion(false);
    this.context.standalone = false;
    this.hasRoot = this.hasDeclaration = this.hasDoctype = this.hasMarkup = this.takesTokens = false;
  }

  /** The versions differ in what ends a line. */
  private setVersion(xml11: boolean): void {
    const { context } = this;
    if (xml11 !== context.xml11) this.parser.restartPlaces(0);
    context.xml11 = xml11;
    // What recover mode skips, it skips without looking for them.
    context.window.hasXml11LineEnds ||= xml11 && context.reporter.mode === 'recover';
  }

  private skipMark(cursor: Cursor): void {
    this.parser.restartPlaces(BYTE_ORDER_MARK.length);
    cursor.position += BYTE_ORDER_MARK.length;
  }
}

/** The start of the text at the cursor, up to any markup. */
function quoteText(cursor: Cursor): string {
  let length = 1;
  while (length < QUOTED_BYTES && cursor.peek(length) !== LESS_THAN && cursor.peek(length) !== END_OF_INPUT) length++;
  const text = new TextDecoder().decode(cursor.bytes.subarray(cursor.position, cursor.position + length));
  return shorten(text.replace(/[\s\p{Cc}]+/gu, ' ').trim(), 100);
}
