/** Sums up what an archive unpacks to, for comparison with what it recorded. */
import { viewOf } from '../bytes.ts';
import { crc32 } from './crc32.ts';
import type { Flaw } from './inflate.ts';

export type Checksum = { crc: number; size: number };

/** Passes the chunks on, and ends with their checksum, or with the flaw that stopped them. */
export async function* summing(
  chunks: AsyncGenerator<Uint8Array, unknown>,
): AsyncGenerator<Uint8Array, Checksum | Flaw> {
  const sum: Checksum = { crc: 0, size: 0 };
  try {
    for (;;) {
      const { done, value } = await chunks.next();
      if (done) return (value as Flaw | null | undefined) ?? sum;
      sum.crc = crc32(value, sum.crc);
      sum.size += value.length;
      if (value.length) yield value;
    }
  } finally {
    // A decoder that is left early is then free for the next entry.
    await chunks.return(null);
  }
}

/** The eight bytes that end a gzip member. The size is kept modulo 2^32. */
export function gzipTrailer({ crc, size }: Checksum): Uint8Array<ArrayBuffer> {
  const trailer = new Uint8Array(8);
  viewOf(trailer).setUint32(0, crc, true);
  viewOf(trailer).setUint32(4, size, true);
  return trailer;
}
