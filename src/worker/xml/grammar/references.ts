/** Reads a reference of any kind. */
import { shorten } from '../../../common/model/errors.ts';
import { AMPERSAND } from '../../memory/ascii.ts';
import { decodeUtf8, isLegal, isScalar } from '../../memory/characters.ts';
import { digitValue } from '../../memory/references.ts';
import { checkNoColon } from './comments-and-instructions.ts';
import { type Cursor, END_OF_INPUT } from './cursor.ts';

/**
 * Gives a character's code point, or an entity's name. What cannot be read gives the ampersand alone, so that it all
 * stays as written.
 *
 *     [67] Reference ::= EntityRef | CharRef
 *     [68] EntityRef ::= '&' Name ';'
 *
 * @see https://www.w3.org/TR/xml/#sec-references
 */
export function parseReference(cursor: Cursor): number | string {
  const start = cursor.position;
  let expected = 'a name or "#" after "&"';
  if (cursor.startsWith('&#')) {
    const code = skipCharacterReference(cursor);
    if (code >= 0) return checkCharacter(cursor, code, start);
    expected = 'a character reference such as &#38; or &#x26;';
  } else {
    cursor.position++;
    if (cursor.atNameStart()) {
      const name = cursor.consumeNameCharacters();
      if (cursor.skip(';')) {
        checkNoColon(cursor, name, start);
        return name;
      }
      expected = `";" after &${shorten(name)}`;
    }
  }
  const code = cursor.peek() === END_OF_INPUT && !cursor.origin ? 'unexpected-end' : 'unescaped-character';
  const advice = "Write a plain ampersand as &amp;, or use mode: 'recover' to read on.";
  cursor.repair(code, cursor.expected(expected), start, 'The "&" was kept as text.', advice);
  cursor.position = start + 1;
  return AMPERSAND;
}

/**
 * -1, with the cursor at the fault, if it is malformed.
 *
 *     [66] CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'
 */
function skipCharacterReference(cursor: Cursor): number {
  if (!cursor.skip('&#')) return -1;
  const radix = cursor.skip('x') ? 16 : 10;
  let code = -1;
  for (let digit = digitValue(cursor.peek(), radix); digit >= 0; digit = digitValue(cursor.peek(), radix)) {
    code = Math.min(Math.max(code, 0) * radix + digit, 0x110000);
    cursor.position++;
  }
  return code >= 0 && cursor.skip(';') ? code : -1;
}

function checkCharacter(cursor: Cursor, code: number, start: number): number {
  const { reporter, xml11 } = cursor.context;
  if (isLegal(code) || (xml11 && code > 0 && code < 0x20)) return code;
  const end = cursor.position;
  const written = shorten(decodeUtf8(cursor.bytes, start, end));
  const second = code >> 10 === 0xd800 >> 10 ? skipCharacterReference(cursor) : -1;
  if (second >> 10 === 0xdc00 >> 10) {
    const problem = `${written} and the reference after it are the two halves of one character`;
    reporter.tolerate('invalid-character', problem, cursor.addressOf(start), 'They were joined.');
    return 0x10000 + ((code & 0x3ff) << 10) + (second & 0x3ff);
  }
  const canBeKept = isScalar(code);
  const outcome = canBeKept ? 'The character was kept.' : 'It was kept as written.';
  cursor.repair('invalid-character', `${written} refers to a character that XML does not allow`, start, outcome);
  cursor.position = canBeKept ? end : start + 1;
  return canBeKept ? code : AMPERSAND;
}
