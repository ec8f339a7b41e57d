/**
 * Reads one construct at a time by XML's full grammar. The scanner takes the regular bulk of a document; this takes
 * whatever it stops at: the prolog, entities, instructions, and every fault with its message and its repair. It could
 * read a whole document alone, and a test holds the two ways to the same result.
 */
import type { XmlCommentEvent, XmlInstructionEvent } from '../../../common/model/events.ts';
import { isHtmlName } from '../../../common/text/html-names.ts';
import { trimEnd } from '../../../common/text/whitespace.ts';
import { findRootAhead, ROOT_REACH } from '../../input/encoding/root-ahead.ts';
import { AMPERSAND, EXCLAMATION, LESS_THAN, QUESTION, RIGHT_BRACKET, SLASH } from '../../memory/ascii.ts';
import { decodeUtf8, encodeCharacter } from '../../memory/characters.ts';
import { CONTENT, SECTION, SPAN_WORDS } from '../../memory/layout.ts';
import { readReference } from '../../memory/references.ts';
import { escapingOf, type Spans } from '../../memory/spans.ts';
import type { Context } from '../context.ts';
import { atDoctype } from '../dtd/doctype.ts';
import type { Dispatcher } from '../elements/dispatcher.ts';
import { EndTags, expectedEndTag } from '../elements/end-tags.ts';
import type { OpenElements } from '../elements/open-elements.ts';
import { atStartTag, parseEndTag, parseStartTag } from '../elements/tag-syntax.ts';
import type { TagTable } from '../elements/tags.ts';
import type { Entities } from '../entities/entities.ts';
import { parseComment, parseInstruction } from '../grammar/comments-and-instructions.ts';
import { attempt, Cursor, END_OF_INPUT } from '../grammar/cursor.ts';
import { atDeclaration } from '../grammar/declaration.ts';
import { parseReference } from '../grammar/references.ts';
import type { TopLevel } from './top-level.ts';

export const TOO_LONG = 'A tag, comment, instruction or DTD has more bytes than';
/** A server's notice is no longer than this. */
const NOTICE_BYTES = 65_536;
const CDATA_START = '<![CDATA[';
const character: Uint8Array = new Uint8Array(4);

export class GrammarReader {
  /** The document's cursor, or while inside entities, the innermost one's. */
  cursor: Cursor;
  private readonly context: Context;
  private readonly spans: Spans;
  private readonly tags: TagTable;
  private readonly entities: Entities;
  private readonly dispatcher: Dispatcher;
  private readonly elements: OpenElements;
  private readonly topLevel: TopLevel;
  private readonly endTags: EndTags;
  private readonly includesCdata: boolean;
  /** The line on which the open CDATA section began, or 0 outside one. */
  private cdataLine = 0;

  constructor(
    document: Cursor,
    spans: Spans,
    tags: TagTable,
    entities: Entities,
    dispatcher: Dispatcher,
    topLevel: TopLevel,
  ) {
    this.context = document.context;
    this.spans = spans;
    this.tags = tags;
    this.entities = entities;
    this.dispatcher = dispatcher;
    this.elements = dispatcher.elements;
    this.topLevel = topLevel;
    this.cursor = document;
    this.endTags = new EndTags(dispatcher);
    this.includesCdata = this.context.settings.include.includes('cdata');
  }

  /** In an entity or a CDATA section, where the scanner cannot take over. */
  get isMidway(): boolean {
    return this.cdataLine > 0 || this.cursor.origin !== null;
  }

  /** Reads one construct, or one piece of text. Nothing reaches the output before all of it has been read. */
  step(): void {
    const { cursor, elements, topLevel } = this;
    const start = cursor.position;
    const byte = cursor.peek();
    const isOutside = elements.depth === 0 && !cursor.origin && !topLevel.keepsText;
    if (byte === END_OF_INPUT) {
      this.leaveEntity();
    } else if (this.cdataLine) {
      if (cursor.skip(']]>')) this.endCdata();
      else this.readCharacters(RIGHT_BRACKET, RIGHT_BRACKET);
    } else if (byte === LESS_THAN && this.readMarkup(isOutside)) {
      if (elements.depth === 0) topLevel.noteMarkup();
    } else if (isOutside && topLevel.skipOutsideRoot(cursor)) {
      return;
    } else if (byte === AMPERSAND) {
      this.readReference();
    } else {
      if (cursor.startsWith(']]>')) {
        const advice = "Write it as ]]&gt;, or use mode: 'recover' to read on.";
        cursor.repair('unescaped-character', 'Text may not hold "]]>"', start, 'It was kept.', advice);
      }
      this.readCharacters(LESS_THAN, AMPERSAND);
    }
  }

  /** At the end of the input. */
  finish(): void {
    const { cursor, context, elements, topLevel } = this;
    if (this.cdataLine) this.endUnclosedCdata();
    this.dispatcher.repairer?.splitRecords?.();
    if (elements.depth === 0) {
      topLevel.finish(cursor);
    } else if (context.settings.structure !== 'slice') {
      this.cutOff('the end of the input');
    }
  }

  /**
   * Whether a declaration at this address, with a root of this name after it, begins a new document in recover mode. Documents
   * get pasted inside elements, so it does only if the open root comes again, or after a server's notice.
   */
  restartsFor(root: string, at: number): boolean {
    const { context, elements } = this;
    if (elements.depth > 0 && elements.tags[0].name === root) return true;
    return (
      context.isNotice &&
      (elements.depth === 0 || !isHtmlName(root)) &&
      context.window.placeOf(at).offset < NOTICE_BYTES
    );
  }

  private cutOff(found: string): void {
    const { cursor, dispatcher, elements } = this;
    const at = cursor.position;
    const problem = this.context.reporter.isMuted('unexpected-end')
      ? ''
      : `${expectedEndTag(elements)}, but found ${found}`;
    const advice = "If the file was cut off, use mode: 'recover' to keep what is there.";
    cursor.repair('unexpected-end', problem, at, 'All open elements were closed.', advice);
    dispatcher.cutOff(at);
  }

  /** Whether the cursor is at a declaration for which `restartsFor` holds. */
  private atRestart(): boolean {
    const { cursor, context } = this;
    const isPossible =
      context.settings.mode === 'recover' && !cursor.origin && (context.isNotice || this.elements.depth > 0);
    if (!isPossible || !atDeclaration(cursor)) return false;
    const reach = Math.min(ROOT_REACH, context.settings.limits.tokenBytes);
    const root = findRootAhead(cursor.bytes.subarray(cursor.position, Math.min(cursor.end, cursor.position + reach)));
    // Waits for more input, if there is any.
    if (root === null) cursor.peek(reach - 1);
    return !!root && this.restartsFor(root, cursor.position);
  }

  /** At a "<". Returns false, and leaves the cursor there, if no markup begins. */
  private readMarkup(isOutside: boolean): boolean {
    const { cursor, context, elements, topLevel } = this;
    const start = cursor.position;
    const second = cursor.peek(1);
    const isTopLevel = elements.depth === 0 && !cursor.origin;
    if (second === SLASH) {
      attempt(() => this.readEndTag());
    } else if (second === QUESTION) {
      const restarts = this.atRestart();
      if (restarts && !isTopLevel) {
        // The next step reads the declaration, once the output has finished with this document.
        this.dispatcher.repairer?.splitRecords?.();
        if (elements.depth > 0) this.cutOff('the start of another document');
      } else if (!isTopLevel || !topLevel.skipLaterDeclaration(cursor, restarts)) {
        this.readNode(parseInstruction);
      }
    } else if (cursor.startsWith('<!--')) {
      this.readNode(parseComment);
    } else if (cursor.startsWith(CDATA_START)) {
      if (isOutside && context.settings.structure !== 'slice') return false;
      cursor.position += CDATA_START.length;
      this.cdataLine = context.window.placeOf(cursor.addressOf(start)).line;
      if (this.includesCdata) this.dispatcher.cdata(true, cursor.addressOf(start));
    } else if (isTopLevel && atDoctype(cursor)) {
      const { event, instructions } = topLevel.parseDoctype(cursor);
      this.checkLength(start);
      if (context.settings.include.includes('doctype')) this.dispatcher.node(event, start);
      for (const instruction of instructions) this.dispatcher.node(instruction.event, instruction.at);
    } else if (atStartTag(cursor)) {
      attempt(() => this.readStartTag());
    } else {
      return this.reportStrayLessThan(isOutside);
    }
    return true;
  }

  private reportStrayLessThan(isOutside: boolean): boolean {
    const { cursor } = this;
    const start = cursor.position;
    const rest = cursor.isFinal && cursor.end - start < 9 ? decodeUtf8(cursor.bytes, start, cursor.end) : '?';
    if ([CDATA_START, '<!--', '<!DOCTYPE'].some((opening) => opening.startsWith(rest))) {
      cursor.position = cursor.end;
      return !attempt(() =>
        cursor.abandon('syntax', cursor.expected(`more after "${rest}"`), start, 'It was dropped.'),
      );
    }
    if (isOutside && cursor.context.reporter.mode === 'recover') return false;
    const outcome = 'The "<" was kept as text.';
    if (atDoctype(cursor)) {
      cursor.repair('invalid-doctype', 'A DOCTYPE may stand only before the root element', start, outcome);
    } else if (cursor.peek(1) === EXCLAMATION) {
      const problem = `Expected "<!--" or "${isOutside ? '<!DOCTYPE' : CDATA_START}", but found "${peekOpening(cursor)}"`;
      cursor.repair('syntax', problem, start, outcome);
    } else {
      cursor.position++;
      const problem = cursor.atNameStart() ? 'What follows "<" is no tag' : cursor.expectedName('a name after "<"');
      const advice = `Write a plain "<" as &lt;, or use mode: 'recover' to read on.`;
      cursor.repair('unescaped-character', problem, start, outcome, advice);
      cursor.position--;
    }
    return false;
  }

  private readStartTag(): void {
    const { cursor, spans, tags, entities, elements, topLevel } = this;
    const start = cursor.position;
    const at = cursor.addressOf(start);
    if (elements.depth === 0) topLevel.expectRoot();
    const written = parseStartTag(cursor, entities);
    this.checkLength(start);
    if (elements.depth === 0) topLevel.beginRoot(cursor, written, start);
    const { bytes } = written.values;
    const escaping = escapingOf(bytes);
    const stored = spans.store(bytes);
    const values = spans.allocateValues(written.valueEnds.length);
    written.valueEnds.forEach((end, index, ends) => {
      spans.heap.words.set([stored + (index && ends[index - 1]), stored + end, escaping], values + index * SPAN_WORDS);
    });
    const end = written.isEmpty ? 0 : cursor.addressOf(cursor.position);
    this.dispatcher.start(tags.get(written.name, written.attributeNames), values, at, end, written.addresses);
    if (written.isEmpty) this.dispatcher.end(at);
  }

  private readEndTag(): void {
    const { cursor, elements } = this;
    const start = cursor.position;
    const name = parseEndTag(cursor);
    this.checkLength(start);
    if (elements.depth === elements.entityDepths.at(-1)) {
      const problem = 'An entity may close only the elements that it opens';
      cursor.repair('mismatched-tag', problem, start, 'It was read anyway.');
    }
    this.endTags.close(cursor, name, start);
  }

  private readNode(parse: (cursor: Cursor) => XmlCommentEvent | XmlInstructionEvent | null): void {
    const { cursor } = this;
    const start = cursor.position;
    const isWhole = attempt(() => {
      const event = parse(cursor);
      this.checkLength(start);
      if (event) this.dispatcher.node(event, cursor.addressOf(start));
    });
    if (isWhole || cursor.origin || this.seemsCutOff()) return;
    cursor.position = start + 1;
    cursor.position += cursor.distanceTo(LESS_THAN);
  }

  /** For a comment or instruction with no end: whether that is because the input stops, or because it was left out. */
  private seemsCutOff(): boolean {
    const { bytes, end } = this.cursor;
    const { elements, topLevel } = this;
    if (this.context.settings.mode !== 'recover') return true;
    if (elements.depth === 0) return topLevel.hasAnyRoot;
    const lastBytes = decodeUtf8(bytes, Math.max(this.context.window.position, end - 1024), end);
    return !trimEnd(lastBytes).endsWith(`</${elements.tags[0].name}>`);
  }

  private readReference(): void {
    const { cursor, entities, elements } = this;
    const start = cursor.position;
    const reference = parseReference(cursor);
    if (!cursor.origin && (readReference(cursor.bytes, start) & 15) === cursor.position - start) {
      // As the scanner would pass it, so that `limits.tokenBytes` counts the same bytes whichever reads it.
      this.dispatcher.text(start, cursor.position, CONTENT, false, start);
      return;
    }
    const meaning = typeof reference === 'string' ? entities.resolve(cursor, reference, start, false) : reference;
    if (meaning instanceof Cursor) {
      this.cursor = meaning;
      elements.entityDepths.push(elements.depth);
    } else {
      this.emitText(meaning, cursor.addressOf(start));
    }
  }

  private leaveEntity(): void {
    const { cursor, entities, elements } = this;
    if (this.cdataLine) this.endUnclosedCdata();
    if (elements.depth > (elements.entityDepths.pop() as number)) {
      const problem = 'An entity must close every element that it opens';
      cursor.repair('mismatched-tag', problem, cursor.position, 'It was left open.');
    }
    this.cursor = entities.close(cursor);
  }

  /** Reads valid characters up to one of these bytes, or else one character of any kind. */
  private readCharacters(stop: number, secondStop: number): void {
    const { cursor } = this;
    const start = cursor.position;
    const at = cursor.addressOf(start);
    cursor.skipValid(null, stop, secondStop, RIGHT_BRACKET);
    if (cursor.position === start && (cursor.origin || !cursor.skip('\r\n')))
      this.emitText(cursor.consumeCharacter(), at);
    else if (cursor.origin) this.emitText(cursor.bytes.subarray(start, cursor.position), at);
    else this.dispatcher.text(start, cursor.position, SECTION, false, at);
  }

  private emitText(text: number | Uint8Array, at: number): void {
    const bytes = typeof text === 'number' ? character.subarray(0, encodeCharacter(text, character, 0)) : text;
    this.dispatcher.storeText(bytes, at);
  }

  private endUnclosedCdata(): void {
    const { cursor } = this;
    const problem = cursor.expected(`"]]>" to end the CDATA section opened on line ${this.cdataLine}`);
    cursor.repair(cursor.origin ? 'syntax' : 'unexpected-end', problem, cursor.position, 'Its text was kept.');
    this.endCdata();
  }

  private endCdata(): void {
    this.cdataLine = 0;
    if (this.includesCdata) this.dispatcher.cdata(false, this.cursor.addressOf(this.cursor.position));
  }

  private checkLength(start: number): void {
    const { reporter, settings } = this.context;
    if (this.cursor.position - start <= settings.limits.tokenBytes) return;
    reporter.exceed('tokenBytes', TOO_LONG, this.cursor.addressOf(start));
  }
}

/** What stands where a keyword after "<!" should, for a message. */
function peekOpening(cursor: Cursor): string {
  let opening = '<!';
  while (opening.length < CDATA_START.length && !opening.endsWith('>')) {
    const byte = cursor.peek(opening.length);
    if (byte < 0x20 || byte >= 0x7f) break;
    opening += String.fromCharCode(byte);
  }
  return opening;
}
