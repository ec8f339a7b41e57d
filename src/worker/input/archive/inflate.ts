/** Unpacks one DEFLATE stream from a reader, to the exact byte where it ends, is cut off or goes wrong. */
import type { ByteReader } from '../byte-reader.ts';
import { INPUT_BYTES, Inflater } from './inflater.ts';

/** Why a stream did not reach its end, in words that follow "is". */
export type Flaw = 'cut off' | 'damaged';

/** Making an inflater costs more than unpacking a small member does. */
let spare: Inflater | null = null;

/** Leaves `reader` just after the stream. */
export async function* inflate(reader: ByteReader): AsyncGenerator<Uint8Array, Flaw | null> {
  const inflater = spare ?? new Inflater();
  spare = null;
  inflater.reset();
  try {
    for (;;) {
      const input = (await reader.peek()).subarray(0, INPUT_BYTES);
      if (!input.length) return 'cut off';
      inflater.add(input);
      do yield inflater.read();
      while (inflater.stop === 'full');
      const { stop, unusedBytes } = inflater;
      reader.advance(stop === 'cut off' ? input.length : input.length - unusedBytes);
      if (stop !== 'cut off') return stop === 'ended' ? null : 'damaged';
    }
  } finally {
    spare = inflater;
  }
}
