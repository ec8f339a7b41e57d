/** Unpacks one DEFLATE stream with fflate, to the exact byte where it ends, is cut off or goes wrong. */
import { Inflate, inflateSync } from 'fflate';
import type { ByteReader } from '../byte-reader.ts';
import { NO_BYTES, pieces } from '../bytes.ts';

/** DEFLATE expands about a thousandfold at most, so one step gives no more than about 8 MB. */
export const STEP_BYTES = 8192;

/** Why a stream did not reach its end, in words that follow "is". */
export type Flaw = 'cut off' | 'damaged';

/**
 * The private fields of fflate's `Inflate`, which has no public way to tell where a stream ended. The library is
 * bundled, and the tests beside this file fail if an upgrade changes them.
 */
type Internals = {
  /** `f`: the last block has begun. `l`: a compressed block is under way. `p`: bits used of the first pending byte. */
  s: { f?: number; l?: unknown; p?: number };
  /** The pending input. */
  p: Uint8Array;
};

/** Leaves `reader` just after the stream. */
export async function* inflate(reader: ByteReader): AsyncGenerator<Uint8Array, Flaw | null> {
  let output = NO_BYTES;
  const inflater = new Inflate((bytes) => {
    output = bytes;
  });
  const internals = inflater as unknown as Internals;
  for (;;) {
    const step = (await reader.peek()).subarray(0, STEP_BYTES);
    if (!step.length) {
      yield unfinishedStoredBlock(internals);
      return 'cut off';
    }
    const before: Internals = { s: { ...internals.s }, p: internals.p };
    if (!tryPush(inflater, step)) {
      // A push that fails gives no output, so go over it again by single bytes to save all that precedes the damage.
      Object.assign(internals, before);
      for (const byte of pieces(step, 1)) {
        if (!tryPush(inflater, byte)) break;
        reader.advance(1);
        yield output;
      }
      return 'damaged';
    }
    const { s: state, p: pending } = internals;
    const ended = state.f && !state.l;
    reader.advance(step.length - (ended ? pending.length - (state.p ? 1 : 0) : 0));
    yield output;
    if (ended) return null;
  }
}

/** For a small stream whose `size` is known, which spares it a window of 128 KiB. The caller must check the result. */
export function inflateWhole(packed: Uint8Array, size: number): Uint8Array {
  try {
    return inflateSync(packed, { out: new Uint8Array(size) });
  } catch {
    return NO_BYTES;
  }
}

function tryPush(inflater: Inflate, bytes: Uint8Array): boolean {
  try {
    inflater.push(bytes);
    return true;
  } catch {
    return false;
  }
}

/** fflate holds back an uncompressed block until it is whole. Its header is three bits, padding and four bytes. */
function unfinishedStoredBlock({ s: { l: compressed, p: bit = 0 }, p: pending }: Internals): Uint8Array {
  const type = ((pending[0] | (pending[1] << 8)) >> (bit + 1)) & 3;
  return compressed || type ? NO_BYTES : pending.subarray(Math.ceil((bit + 3) / 8) + 4);
}
