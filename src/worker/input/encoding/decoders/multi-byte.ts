/** The Chinese, Japanese and Korean encodings, through `TextDecoder`, with its faults marked and its quirks undone. */
import { concat, NO_BYTES } from '../../bytes.ts';
import type { Decoder } from './decoder.ts';
import { createStringDecoder } from './strings.ts';

/** A lone surrogate, which no decoder gives and the string decoder marks as undecodable. */
const FAULT = '\udc00';

/** U+FFFD in GB18030, the only one of these encodings that can hold it. */
const GENUINE_REPLACEMENT = 0x8431a437 | 0;

/** Safari's decoder throws once it has seen 2 GiB, so a fresh one takes over after a tag once past this. */
const RENEWAL_BYTES = 2 ** 30;

/**
 * Node's decoder throws when a call of fewer bytes shows that those pending from the last call were invalid. So a stretch
 * is at least this long, or follows a `>`, which leaves none pending. No event waits for the bytes held back.
 */
const SHORTEST_STRETCH = 4;

export function isMultiByte(name: string): boolean {
  return /^(gb|big5|euc|shift|iso-2022)/.test(name);
}

export function createMultiByteDecoder(name: string, renewalBytes: number = RENEWAL_BYTES): Decoder {
  // The standard has one decoder for GBK and GB18030. Node has two, and its GBK lacks the four-byte sequences.
  const isGb = name.startsWith('gb');
  const label = isGb ? 'gb18030' : name;
  // Node reads the pairs that it lacks as C1 controls or private-use characters, which these encodings do not have.
  const faults = /^(big5|euc)/.test(name) ? /[\x80-\x9f\ue000-\uf8ff\ufffd]/g : /\ufffd/g;
  const restoreControls = controlRestorer(label);
  const encode = createStringDecoder();
  let decoder = new TextDecoder(label);
  let held = NO_BYTES;
  let seen = 0;
  let lastFour = 0;

  function decode(bytes: Uint8Array, stream = true): string {
    return restoreControls(decoder.decode(bytes, { stream }).replace(faults, FAULT));
  }

  /** Decodes the last byte of each seeming U+FFFD by itself, to learn whether it completes one. */
  function decodeGb(bytes: Uint8Array): string {
    let text = '';
    let start = 0;
    let recent = lastFour;
    for (let index = 0; index < bytes.length; index++) {
      recent = (recent << 8) | bytes[index];
      if (recent !== GENUINE_REPLACEMENT) continue;
      text += decode(bytes.subarray(start, index));
      const completed = decode(bytes.subarray(index, index + 1));
      text += completed === FAULT ? '\ufffd' : completed;
      start = index + 1;
    }
    lastFour = recent;
    return text + decode(bytes.subarray(start));
  }

  return (chunk: Uint8Array, last: boolean): Uint8Array => {
    const bytes = held.length ? concat(held, chunk) : chunk;
    const afterTag = bytes.lastIndexOf(0x3e) + 1;
    const isWorn = seen > renewalBytes && afterTag > 0;
    const afterFullStretch = bytes.length < 2 * SHORTEST_STRETCH || isWorn ? 0 : bytes.length - SHORTEST_STRETCH;
    const stretch = last ? bytes : bytes.subarray(0, Math.max(afterTag, afterFullStretch));
    held = concat(bytes.subarray(stretch.length));
    seen += stretch.length;
    const text = (isGb ? decodeGb(stretch) : decode(stretch)) + (last ? decode(NO_BYTES, false) : '');
    // In ISO-2022-JP the byte may be half of another character, and then the decoder has a state to keep.
    if (isWorn && text.endsWith('>') && !stretch.includes(0x1b, -4)) {
      decoder = new TextDecoder(label);
      seen = 0;
    }
    return encode(text, last);
  };
}

/** Node's Shift_JIS swaps three control characters, as IBM's did. Ctrl-Z and DEL are among them. */
function controlRestorer(label: string): (text: string) => string {
  const controls = '\x1a\x1c\x7f';
  const read = new TextDecoder(label).decode(new TextEncoder().encode(controls));
  if (read === controls) return (text: string): string => text;
  const pattern = new RegExp(`[${controls}]`, 'g');
  return (text: string): string => text.replace(pattern, (control) => controls[read.indexOf(control)]);
}
