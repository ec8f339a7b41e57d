/** Bytes that are no character, and how to name a character in a message. */
import type { XmlErrorCode } from '../../../common/model/errors.ts';
import { isTail, sequenceLength } from '../../memory/characters.ts';
import type { Context } from '../context.ts';

/** What `strayByte` needs of a cursor, which itself calls `strayByte`. */
type ByteCursor = {
  bytes: Uint8Array;
  position: number;
  end: number;
  origin: object | null;
  context: Context;
  peek(ahead: number): number;
  addressOf(position: number): number;
  repair(code: XmlErrorCode, problem: string, position: number, outcome: string, advice?: string): void;
};

/** Bytes 0x80 to 0x9F in windows-1252. Its other bytes are their own code points. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const REPLACEMENT = 0xfffd;

/** What recover mode makes of the invalid bytes at the cursor, and how many it takes. A warning waits until `isConsumed`. */
export function strayByte(cursor: ByteCursor, isConsumed: boolean): { code: number; width: number } {
  const { bytes, position, end } = cursor;
  const { reporter } = cursor.context;
  const reports = isConsumed || reporter.mode !== 'recover';
  const encoding = cursor.origin ? 'utf-8' : cursor.context.input.encoding;
  const byte = bytes[position];
  const advice = "Name the right one with the encoding option, or use mode: 'recover'.";
  if (encoding !== 'utf-8') {
    const isText = encoding === 'string';
    const problem = isText
      ? 'Found half of a surrogate pair'
      : `Found bytes that are not valid in the encoding ${encoding}`;
    if (reports) cursor.repair('invalid-bytes', problem, position, 'U+FFFD stands in.', isText ? undefined : advice);
    return { code: REPLACEMENT, width: 1 };
  }
  const high = encodedSurrogate(cursor, 0, 0xa0);
  const low = high && encodedSurrogate(cursor, 3, 0xb0);
  if (low) {
    const problem = 'Found a surrogate pair whose halves are encoded one by one (CESU-8)';
    if (isConsumed || reporter.mode === 'strict')
      reporter.tolerate('invalid-bytes', problem, cursor.addressOf(position), 'They were joined.');
    return { code: String.fromCharCode(high, low).codePointAt(0) as number, width: 6 };
  }
  const isCutOff = position + sequenceLength(byte) > end && bytes.subarray(position + 1, end).every(isTail);
  if (isCutOff) {
    if (reports) cursor.repair('unexpected-end', 'The input ends inside a character', position, 'U+FFFD stands in.');
    return { code: REPLACEMENT, width: end - position };
  }
  if (reports) {
    const problem = `Expected the encoding UTF-8, but found the byte 0x${byte.toString(16).toUpperCase()}`;
    cursor.repair('invalid-bytes', problem, position, 'It was read as windows-1252.', advice);
  }
  return { code: byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte, width: 1 };
}

/** The surrogate that three bytes stand for, or 0. The second byte's high bits, `half`, tell which of a pair it is. */
function encodedSurrogate(cursor: ByteCursor, ahead: number, half: number): number {
  const isOne =
    cursor.peek(ahead) === 0xed && (cursor.peek(ahead + 1) & 0xf0) === half && isTail(cursor.peek(ahead + 2));
  return isOne ? 0xd000 | ((cursor.peek(ahead + 1) & 0x3f) << 6) | (cursor.peek(ahead + 2) & 0x3f) : 0;
}

export function describeCharacter(code: number): string {
  if (code === 0x20) return 'a space';
  if (code === 0x0a || code === 0x0d) return 'a line break';
  if (code > 0x20 && code < 0x7f) return code === 0x22 ? `'"'` : `"${String.fromCharCode(code)}"`;
  const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  const character = String.fromCodePoint(code);
  return /[\p{L}\p{N}\p{P}\p{S}]/u.test(character) ? `"${character}" (${number})` : number;
}
