/**
 * Makes strings out of a batch's UTF-8.
 *
 * In Chromium, what a `TextDecoder` returns lies outside the JavaScript heap until the next full garbage collection, so
 * a long parse keeps taking fresh pages from the system. WebAssembly's string builtins make short-lived strings on
 * the heap instead, and a call costs much less.
 */
import binary from './make-string.wat';

/** From the bytes between two indexes, which must be whole characters. */
export type MakeString = (start: number, end: number) => string;

type Builtins = { memory: Uint8Array; makeString: MakeString };
type ModuleWithBuiltins = new (bytes: BufferSource, options: { builtins: string[] }) => WebAssembly.Module;

/** The module reads this far past a string's end. */
const OVERRUN = 8;
/** At the end of its memory, the module notes where it found recent strings. Other bytes make that untrue. */
const NOTE_BYTES = 2048;

let builtins: Builtins | null | undefined;
let inMemory: Uint8Array | undefined;

export function hasStringBuiltins(): boolean {
  if (builtins === undefined) builtins = load();
  return builtins !== null;
}

/** The result holds only until a call with other bytes, because all parses share one memory. */
export function stringMaker(bytes: Uint8Array, usesBuiltins: boolean): MakeString {
  if (usesBuiltins && builtins && bytes.length + OVERRUN + NOTE_BYTES <= builtins.memory.length) {
    if (inMemory !== bytes) builtins.memory.fill(0, -NOTE_BYTES).set(bytes);
    inMemory = bytes;
    return builtins.makeString;
  }
  // One for each batch, because Safari throws once a decoder has seen 2 GiB.
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return (start: number, end: number): string => (start < end ? decoder.decode(bytes.subarray(start, end)) : '');
}

/** `null` in an engine without the builtins, or on a page whose policy forbids WebAssembly. */
function load(): Builtins | null {
  try {
    const module = new (WebAssembly.Module as ModuleWithBuiltins)(new Uint8Array(binary), { builtins: ['js-string'] });
    // Firefox throws for want of an object of imports. That is as well: in its profile, the builtins took longer than decoding.
    const { memory, makeString } = new WebAssembly.Instance(module).exports;
    return { memory: new Uint8Array((memory as WebAssembly.Memory).buffer), makeString: makeString as MakeString };
  } catch {
    return null;
  }
}
