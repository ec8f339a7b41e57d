/** Strings to UTF-8, without the U+FFFD that `TextEncoder` silently puts for a lone surrogate. */
import { UNDECODABLE } from '../../document-input.ts';
import { type Decoder, reusedBuffer } from './decoder.ts';

const LONE_SURROGATE: RegExp = /\p{Cs}/u;

export function createStringDecoder(): Decoder<string> {
  const encoder = new TextEncoder();
  const reserve = reusedBuffer();
  let held = '';
  return (chunk: string, last: boolean): Uint8Array => {
    let text: string & { isWellFormed?(): boolean } = held + chunk;
    const endsInsidePair = !last && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    held = endsInsidePair ? text.slice(-1) : '';
    if (held) text = text.slice(0, -1);
    const output = reserve(text.length * 3);
    let length = 0;
    for (const [index, part] of (text.isWellFormed?.() ? [text] : text.split(LONE_SURROGATE)).entries()) {
      if (index) output[length++] = UNDECODABLE;
      length += encoder.encodeInto(part, output.subarray(length)).written;
    }
    return output.subarray(0, length);
  };
}
