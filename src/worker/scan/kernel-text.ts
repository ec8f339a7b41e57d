/** Writes the compiled kernel as text for the worker's script, and reads it back. */

/**
 * The characters that minified code uses most, in that order. gzip gives them its shortest codes, so small bytes, which
 * are most of WebAssembly, take an eighth less than in hexadecimal or base64.
 */
const DIGITS = 'etnisr.()=, aholu;cf{}d0:p&1mg2][w+y!?b|3>-65xv4<8kA/TMC97EBID*LSOUz_NFRPWjHqY^KJXVQG';
/** A byte below this is one digit. Any other begins with one of the last three digits, which says how many times it holds this. */
const BASE = 82;

export function toKernelText(bytes: Uint8Array): string {
  const digitsOf = (byte: number): string =>
    (byte < BASE ? '' : DIGITS[BASE - 1 + Math.floor(byte / BASE)]) + DIGITS[byte % BASE];
  return Array.from(bytes, digitsOf).join('');
}

export function fromKernelText(text: string): Uint8Array<ArrayBuffer> {
  const values = new Uint8Array(128);
  for (let value = 0; value < DIGITS.length; value++) values[DIGITS.charCodeAt(value)] = value;
  // In place and without a call for each byte, because this runs in the interpreter of a worker that has just started.
  const bytes = new TextEncoder().encode(text);
  let length = 0;
  for (let at = 0, end = bytes.length; at < end; ) {
    const value = values[bytes[at++]];
    bytes[length++] = value < BASE ? value : (value - BASE + 1) * BASE + values[bytes[at++]];
  }
  return bytes.subarray(0, length);
}
