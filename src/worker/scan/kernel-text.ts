/** Writes the compiled kernel as text for the worker's script, and reads it back. */

/**
 * The characters that minified code uses most, in that order. gzip gives them its shortest codes, so they stand for the
 * commonest bytes, and the kernel takes a sixth less than in hexadecimal or base64.
 */
const DIGITS = 'etnisr.()=, aholu;cf{}d0:p&1mg2][w+y!?b|3>-65xv4<8kA/TMC97EBID*LSOUz_NFRPWjHqY^KJXVQG';
/**
 * The text begins with this many of the commonest bytes, and after that one digit stands for each of them. Any other byte
 * is one of the last four digits, which says how many times it holds this number, and a digit for the rest.
 */
const BASE = 81;

export function toKernelText(bytes: Uint8Array): string {
  const counts = new Uint32Array(256);
  for (const byte of bytes) counts[byte]++;
  const commonest = [...counts.keys()].sort((a, b) => counts[b] - counts[a]).slice(0, BASE);
  const spell = (byte: number): string => DIGITS[BASE + Math.floor(byte / BASE)] + DIGITS[byte % BASE];
  return [...commonest.map(spell), ...Array.from(bytes, (byte) => DIGITS[commonest.indexOf(byte)] ?? spell(byte))].join(
    '',
  );
}

export function fromKernelText(text: string): Uint8Array<ArrayBuffer> {
  const values = new Uint8Array(128);
  for (let value = 0; value < DIGITS.length; value++) values[DIGITS.charCodeAt(value)] = value;
  // In place and without a call for each byte, because this runs in the interpreter of a worker that has just started.
  const bytes = new TextEncoder().encode(text);
  let length = 0;
  for (let at = 0, end = bytes.length; at < end; ) {
    const value = values[bytes[at++]];
    bytes[length++] = value < BASE ? bytes[value] : (value - BASE) * BASE + values[bytes[at++]];
  }
  return bytes.subarray(BASE, length);
}
