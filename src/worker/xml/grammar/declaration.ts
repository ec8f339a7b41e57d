/** Reads the XML declaration, and the text declaration of an external entity. */
import { shorten } from '../../../common/model/errors.ts';
import type { Declaration } from '../../../common/model/events.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import { APOSTROPHE, GREATER_THAN, LESS_THAN, QUESTION, QUOTE } from '../../memory/ascii.ts';
import { attempt, type Cursor, END_OF_INPUT } from './cursor.ts';

/** Far more than any real declaration has. */
const LONGEST_AWAITED = 4096;

export function atDeclaration(cursor: Cursor): boolean {
  return cursor.startsWith('<?xml') && (isSpace(cursor.peek(5)) || cursor.peek(5) === QUESTION);
}

/**
 * In recover mode, a broken declaration gives what was read before the fault.
 *
 *     [23] XMLDecl  ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'
 *     [77] TextDecl ::= '<?xml' VersionInfo? EncodingDecl S? '?>'
 *
 * @see https://www.w3.org/TR/xml/#sec-prolog-dtd
 */
export function parseDeclaration(cursor: Cursor): Declaration {
  const isOfEntity = cursor.origin !== null;
  const declaration: Declaration = { version: '1.0', encoding: null, standalone: null };
  waitForEnd(cursor);
  cursor.skip('<?xml');
  const isWhole = attempt(() => {
    declaration.version = parseSetting(cursor, 'version', !isOfEntity, /^1\.\d+$/, '"1.0" or "1.1"') ?? '1.0';
    declaration.encoding = parseSetting(cursor, 'encoding', isOfEntity, /^[a-z][\w.-]*$/i, 'a name such as "UTF-8"');
    const standalone = isOfEntity ? null : parseSetting(cursor, 'standalone', false, /^(yes|no)$/, '"yes" or "no"');
    declaration.standalone = standalone ? standalone === 'yes' : null;
    skipSpace(cursor);
    const order = isOfEntity ? 'version and encoding' : 'version, encoding and standalone';
    if (!cursor.skip('?>'))
      abandon(cursor, cursor.expected(`"?>" (a declaration has only ${order}, in that order, with spaces between)`));
  });
  if (!isWhole) {
    cursor.position += cursor.distanceTo(GREATER_THAN, LESS_THAN);
    cursor.skip('>');
  }
  return declaration;
}

/**
 * The input stage judges the encoding when the ">" goes by. Waiting for that puts its fault before any in the syntax,
 * wherever the chunks split.
 */
function waitForEnd(cursor: Cursor): void {
  for (let ahead = 0; ahead < LONGEST_AWAITED; ahead++) {
    if (cursor.peek(ahead) === GREATER_THAN || cursor.peek(ahead) === END_OF_INPUT) return;
  }
}

function parseSetting(
  cursor: Cursor,
  name: string,
  isRequired: boolean,
  pattern: RegExp,
  valid: string,
): string | null {
  const before = cursor.position;
  if (!skipSpace(cursor) || !cursor.skip(name)) {
    if (isRequired) abandon(cursor, cursor.expected(`${name}="…" in the XML declaration`));
    cursor.position = before;
    return null;
  }
  skipSpace(cursor);
  if (!cursor.skip('=')) abandon(cursor, cursor.expected(`"=" after ${name} in the XML declaration`));
  skipSpace(cursor);
  const quote = cursor.peek();
  if (quote !== QUOTE && quote !== APOSTROPHE) abandon(cursor, cursor.expected(`the declaration's ${name} in quotes`));
  const start = ++cursor.position;
  const value = cursor.consumeNameCharacters((code) => code >= 0 && !'"\'<>?'.includes(String.fromCodePoint(code)));
  if (cursor.peek() !== quote) abandon(cursor, cursor.expected(`the quote that closes the declaration's ${name}`));
  if (!pattern.test(value)) abandon(cursor, `Expected ${name} to be ${valid}, but found "${shorten(value)}"`, start);
  cursor.position++;
  return value;
}

/** XML 1.1's further line ends are not whitespace here, where the encoding is not yet known. */
function skipSpace(cursor: Cursor): boolean {
  const start = cursor.position;
  while (isSpace(cursor.peek())) cursor.position++;
  return cursor.position > start;
}

function abandon(cursor: Cursor, problem: string, position: number = cursor.position): never {
  cursor.abandon('syntax', problem, position, 'The rest of the declaration was skipped.');
}
