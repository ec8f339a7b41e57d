/** Reads an attribute's value, in a tag or as a default in the DTD. */
import { replaceEach } from '../../../common/text/replace.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import { AMPERSAND, APOSTROPHE, EQUALS, GREATER_THAN, LESS_THAN, QUOTE, SLASH, SPACE } from '../../memory/ascii.ts';
import type { ByteBuilder } from '../../memory/byte-builder.ts';
import { decodeUtf8 } from '../../memory/characters.ts';
import { Cursor, END_OF_INPUT } from '../grammar/cursor.ts';
import { parseReference } from '../grammar/references.ts';
import type { Entities } from './entities.ts';

/** How far recover mode looks for the closing quote of a value that holds a "<". */
const QUOTE_REACH = 65_536;
const DELIMITER_REACH = 256;
const DELIMITERS: number[] = [QUOTE, APOSTROPHE, LESS_THAN, GREATER_THAN, END_OF_INPUT];
/** What follows a closing quote: the end of the tag, or another attribute as far as its opening quote. */
const REST_OF_TAG: RegExp = /^(\s*\/?>|\s+[^\s=]+=["'])/;

export function atQuote(cursor: Cursor): boolean {
  return cursor.peek() === QUOTE || cursor.peek() === APOSTROPHE;
}

/**
 * Adds the normalised value to `value`. Stops at the end of the input, which is for the caller to notice. A value
 * with no quotes, which only recover mode reads, ends at whitespace or with its tag. `tagName` is `null` in the DTD.
 *
 *     [10] AttValue ::= '"' ([^<&"] | Reference)* '"' | "'" ([^<&'] | Reference)* "'"
 *
 * @see https://www.w3.org/TR/xml/#AVNormalize
 */
export function parseAttributeValue(
  outer: Cursor,
  entities: Entities,
  value: ByteBuilder,
  tagName: string | null,
): void {
  const start = outer.position;
  const quote = atQuote(outer) ? outer.bytes[outer.position++] : 0;
  const { reporter, settings } = outer.context;
  const recovers = quote !== 0 && reporter.mode === 'recover';
  const closing = recovers && tagName !== null ? findQuoteAfterMarkup(outer, quote, tagName) : -1;
  const unquotedEnd = recovers && closing < 0 ? findUnquotedEnd(outer, quote) : -1;
  const isQuoted = quote !== 0 && unquotedEnd < 0;
  if (unquotedEnd >= 0) {
    const problem = 'An attribute value has no closing quote';
    outer.repair('syntax', problem, start, 'It was ended at the next attribute or with its tag.');
  }
  let cursor = outer;
  for (;;) {
    if (isQuoted || cursor !== outer) addValid(cursor, quote, value);
    if (value.length > settings.limits.tokenBytes) {
      reporter.exceed('tokenBytes', "A tag's values have more bytes than", outer.addressOf(start));
    }
    const at = cursor.position;
    const byte = cursor.peek();
    if (cursor === outer && isQuoted && byte === quote) {
      cursor.position++;
      if (closing < 0 ? !recovers || tagName === null || !comesBeforeDelimiters(cursor, quote) : at === closing) return;
      cursor.repair('unescaped-character', 'An attribute value may not hold its own quote', at, 'It was kept.');
      value.addCharacter(quote);
    } else if (
      cursor === outer &&
      (quote ? (!isQuoted && at >= unquotedEnd) || byte === END_OF_INPUT : endsBareValue(cursor, 0))
    ) {
      return;
    } else if (byte === END_OF_INPUT) {
      cursor = entities.close(cursor);
    } else if (byte === AMPERSAND) {
      const reference = parseReference(cursor);
      const meaning = typeof reference === 'string' ? entities.resolve(cursor, reference, at, true) : reference;
      if (meaning instanceof Cursor) cursor = meaning;
      else if (typeof meaning === 'number') value.addCharacter(meaning);
      else value.addBytes(meaning);
    } else {
      if (byte === LESS_THAN) {
        const advice = "Write it as &lt;, add the closing quote if it is missing, or use mode: 'recover' to read on.";
        cursor.repair('unescaped-character', 'An attribute value may not hold "<"', at, 'It was kept.', advice);
      }
      const code = cursor.consumeCharacter();
      value.addCharacter(isSpace(code) ? SPACE : code);
    }
  }
}

/** The further normalising of a value whose declared type is not CDATA. */
export function normaliseTokens(value: string): string {
  const spaced = replaceEach(value, / {2,}/g, () => ' ');
  return spaced.slice(spaced.startsWith(' ') ? 1 : 0, spaced.endsWith(' ') ? -1 : undefined);
}

function addValid(cursor: Cursor, quote: number, value: ByteBuilder): void {
  const from = value.length;
  cursor.skipValid(value, AMPERSAND, LESS_THAN, quote);
  const { buffer, length } = value;
  for (let at = from; at < length; at++) if (buffer[at] < SPACE) buffer[at] = SPACE;
}

/** In a well-formed tag, "=" or ">" comes between two quotes. In `a="say "hi" now"` neither does. */
function comesBeforeDelimiters(cursor: Cursor, quote: number): boolean {
  return cursor.peek(cursor.distanceTo(quote, EQUALS, GREATER_THAN, LESS_THAN)) === quote;
}

function endsBareValue(cursor: Cursor, ahead: number): boolean {
  const byte = cursor.peek(ahead);
  if (byte === SLASH) return cursor.peek(ahead + 1) === GREATER_THAN;
  return isSpace(byte) || byte === GREATER_THAN || byte === LESS_THAN || byte === END_OF_INPUT;
}

/**
 * For recover mode: the closing quote of a value that holds both markup and its own quote, as in `a="<b c="1">x</b>"`, or
 * else -1. That quote stands outside the inner tags, and the rest of a tag follows it. The search stops at signs that a
 * quote is missing instead: a declaration, or another tag of this one's name.
 */
function findQuoteAfterMarkup(cursor: Cursor, quote: number, tagName: string): number {
  let hasQuote = false;
  let hasMarkup = false;
  let isInTag = false;
  for (let ahead = 0, reach = QUOTE_REACH; ahead < reach; ahead++) {
    const byte = cursor.peek(ahead);
    if (byte === END_OF_INPUT) break;
    if (byte === quote) {
      if (!hasQuote && endsBareValue(cursor, ahead + 1)) break;
      if (hasQuote && !isInTag && REST_OF_TAG.test(peekToDelimiter(cursor, ahead + 1))) {
        return hasMarkup ? cursor.position + ahead : -1;
      }
      hasQuote = true;
    } else if (byte === LESS_THAN) {
      const [name] = peekToDelimiter(cursor, ahead + 1).split(/[\s/>]/);
      if (name === tagName || name === '?xml') break;
      hasMarkup = true;
      isInTag = !isSpace(cursor.peek(ahead + 1));
    } else if (byte === GREATER_THAN) {
      isInTag = false;
      // This more likely ends the tag itself.
      if (!hasMarkup) reach = Math.min(reach, ahead + DELIMITER_REACH);
    }
  }
  return -1;
}

/** The text from `ahead` up to and with the next quote or angle bracket, or the start of a long one. */
function peekToDelimiter(cursor: Cursor, ahead: number): string {
  let end = ahead;
  while (!DELIMITERS.includes(cursor.peek(end)) && end - ahead < DELIMITER_REACH) end++;
  return decodeUtf8(cursor.bytes, cursor.position + ahead, Math.min(cursor.position + end + 1, cursor.end));
}

/**
 * For recover mode: where a value should end if its closing quote is missing, or else -1. In `a="1 < 2"` the next quote
 * closes the value, but in `a="1><b c="2">` and in `a="1 c="2"` it opens another.
 */
function findUnquotedEnd(cursor: Cursor, quote: number): number {
  let tagEnd = -1;
  let lastSpace = -1;
  let holdsLessThan = false;
  for (let ahead = 0; !holdsLessThan || ahead < QUOTE_REACH; ahead++) {
    const byte = cursor.peek(ahead);
    if (byte === END_OF_INPUT) break;
    if (byte === quote) {
      if (endsBareValue(cursor, ahead + 1) && cursor.peek(ahead + 1) !== LESS_THAN) return -1;
      if (!holdsLessThan && cursor.peek(ahead - 1) === EQUALS) return lastSpace;
      break;
    }
    if (isSpace(byte)) lastSpace = cursor.position + ahead;
    holdsLessThan ||= byte === LESS_THAN;
    if (tagEnd < 0 && !isSpace(byte) && endsBareValue(cursor, ahead)) tagEnd = cursor.position + ahead;
  }
  return holdsLessThan ? tagEnd : -1;
}
