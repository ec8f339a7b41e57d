/** Notices UTF-8 in a file that claims an older encoding, where it would be read without a fault but wrongly. */
import { viewOf } from '../bytes.ts';
import type { Decoder } from './decoders/decoder.ts';

/** Text in an older encoding seldom holds even one valid UTF-8 sequence before its first invalid one. */
const CONVINCING_CHARACTERS = 8;

/**
 * Wraps `decode`, and calls `onLikeness` once if the first characters beyond ASCII are all valid UTF-8. If the input
 * ends with fewer than would convince, `fewest` will do.
 */
export function watchForUtf8(decode: Decoder, fewest: number, onLikeness: () => void): Decoder {
  let decided = false;
  let characters = 0;
  let missing = 0;

  function judge(bytes: Uint8Array): void {
    for (let index = 0; index < bytes.length && !decided; index++) {
      const byte = bytes[index];
      if (missing) {
        decided = (byte & 0xc0) !== 0x80;
        if (!decided && !--missing && ++characters === CONVINCING_CHARACTERS) convince();
      } else if (byte > 0x7f) {
        decided = byte < 0xc2 || byte > 0xf4;
        missing = byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
      }
    }
  }

  function convince(): void {
    decided = true;
    onLikeness();
  }

  return (bytes: Uint8Array, last: boolean): Uint8Array => {
    if (!decided && (missing || !isAscii(bytes))) judge(bytes);
    if (last && !decided && !missing && characters >= fewest) convince();
    return decode(bytes, last);
  };
}

/** Four bytes at a step, because a file of nothing but ASCII is watched to its end. */
export function isAscii(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  const { length } = bytes;
  let union = 0;
  let index = 0;
  for (; index + 4 <= length; index += 4) union |= view.getInt32(index, true);
  for (; index < length; index++) union |= bytes[index];
  return !(union & 0x80808080);
}
