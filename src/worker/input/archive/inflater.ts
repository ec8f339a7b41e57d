/**
 * A DEFLATE decoder that can stop at any byte, and knows where its stream ended or went wrong. It is for what the
 * platform's decoder cannot do: small entries, for which a stream costs too much, and input that may be damaged.
 * It allocates nothing for a stream, which is where the libraries spend much of their time on a small one.
 *
 * @see https://www.rfc-editor.org/rfc/rfc1951
 */
import { CHUNK_BYTES, viewOf } from '../bytes.ts';
import { HuffmanTable } from './huffman.ts';

/** The most that `add` takes. */
export const INPUT_BYTES = 32_768;

/** More than the longest header of a block, and than the longest match. Reads and writes may run this far over. */
const MARGIN = 1024;
/** How far back a match may reach. */
const HISTORY_BYTES = 32_768;

const STORED = 0;
const FIXED = 1;
const DYNAMIC = 2;
const NO_BLOCK = -1;

const END_OF_BLOCK = 256;
const FIRST_LENGTH = 257;
const LAST_LENGTH = 285;
const LAST_DISTANCE = 29;
const CODE_LENGTH_ORDER: readonly number[] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

const LENGTH_RANGES: Int32Array = /* @__PURE__ */ ranges(3, 4).fill(258 << 4, LAST_LENGTH - FIRST_LENGTH);
const DISTANCE_RANGES: Int32Array = /* @__PURE__ */ ranges(1, 2);

/** Why `read` stopped. Only after `full` does it have more to give without more input. */
export type Stop = 'full' | 'cut off' | 'damaged' | 'ended';

export class Inflater {
  stop: Stop | null = null;
  private readonly input: Uint8Array = new Uint8Array(INPUT_BYTES + 2 * MARGIN);
  private readonly inputView: DataView = viewOf(this.input);
  /** Both count bits of the input. */
  private position = 0;
  private limit = 0;
  private readonly output: Uint8Array = new Uint8Array(CHUNK_BYTES + MARGIN);
  private readonly outputView: DataView = viewOf(this.output);
  private end = 0;
  private readonly lengths: Uint8Array = new Uint8Array(MARGIN);
  private readonly literals: HuffmanTable = new HuffmanTable();
  private readonly distances: HuffmanTable = new HuffmanTable();
  /** A stream that is flushed often has a block with the fixed codes for every few bytes. */
  private hasFixedCodes = false;
  private block: number = NO_BLOCK;
  private isLastBlock = false;
  private storedBytes = 0;

  /** The whole bytes of input after the place where the stream ended or went wrong. */
  get unusedBytes(): number {
    return (this.limit - this.position) >> 3;
  }

  /** Before each stream. */
  reset(): void {
    this.position = this.limit = this.end = 0;
    this.block = NO_BLOCK;
    this.isLastBlock = false;
  }

  /** At the start, and whenever the input was `cut off`. */
  add(bytes: Uint8Array): void {
    const used = this.position >> 3;
    const kept = (this.limit >> 3) - used;
    this.input.copyWithin(0, used, used + kept).set(bytes, kept);
    this.position &= 7;
    this.limit = 8 * (kept + bytes.length);
  }

  /** The next output, which is valid until the next call. */
  read(): Uint8Array {
    if (this.end >= CHUNK_BYTES) {
      this.output.copyWithin(0, this.end - HISTORY_BYTES, this.end);
      this.end = HISTORY_BYTES;
    }
    const start = this.end;
    do {
      if (this.block === NO_BLOCK) this.stop = this.isLastBlock ? 'ended' : this.beginBlock();
      else this.stop = this.block === STORED ? this.copyStored() : this.decodeSymbols();
    } while (!this.stop);
    return this.output.subarray(start, this.end);
  }

  /** A header that runs past the input was read from stale bytes, and is read again when there is more. */
  private beginBlock(): Stop | null {
    const start = this.position;
    const isLast = this.take(1) === 1;
    const block = this.take(2);
    const isSound =
      block === STORED
        ? this.readStoredLength()
        : block === FIXED
          ? this.setFixedCodes()
          : block === DYNAMIC && this.readCodes();
    if (this.position > this.limit) {
      this.position = start;
      return 'cut off';
    }
    this.block = block;
    this.isLastBlock = isLast;
    return isSound ? null : 'damaged';
  }

  private readStoredLength(): boolean {
    this.position = (this.position + 7) & ~7;
    this.storedBytes = this.take(16);
    return this.storedBytes + this.take(16) === 0xffff;
  }

  private setFixedCodes(): boolean {
    if (this.hasFixedCodes) return true;
    this.hasFixedCodes = true;
    this.lengths.fill(8, 0, 288).fill(9, 144, 256).fill(7, 256, 280).fill(5, 288, 320);
    return this.buildTables(288, 32);
  }

  /** The lengths of the block's codes are themselves in a code, whose table borrows that of the distances. */
  private readCodes(): boolean {
    const lengths = this.lengths.fill(0, 0, CODE_LENGTH_ORDER.length);
    const table = this.distances;
    const literalCount = 257 + this.take(5);
    const distanceCount = 1 + this.take(5);
    const stated = 4 + this.take(4);
    this.hasFixedCodes = false;
    for (let index = 0; index < stated; index++) lengths[CODE_LENGTH_ORDER[index]] = this.take(3);
    if (!table.build(lengths, 0, CODE_LENGTH_ORDER.length)) return false;
    let count = 0;
    while (count < literalCount + distanceCount) {
      const entry = table.entries[bitsAt(this.inputView, this.position) & table.mask];
      const symbol = entry >> 4;
      this.position += entry & 15;
      if (symbol > 18 || (symbol === 16 && !count)) return false;
      // 16 repeats the last length, and 17 and 18 are a short and a long series of zeros.
      const length = symbol < 16 ? symbol : symbol === 16 ? lengths[count - 1] : 0;
      let times = symbol < 16 ? 1 : symbol === 18 ? 11 + this.take(7) : 3 + this.take(symbol - 14);
      while (times--) lengths[count++] = length;
    }
    return count === literalCount + distanceCount && this.buildTables(literalCount, distanceCount);
  }

  private buildTables(literalCount: number, distanceCount: number): boolean {
    const lengths = this.lengths;
    return this.literals.build(lengths, 0, literalCount) && this.distances.build(lengths, literalCount, distanceCount);
  }

  private copyStored(): Stop | null {
    const from = this.position >> 3;
    const count = Math.min(this.storedBytes, this.unusedBytes, Math.max(0, CHUNK_BYTES - this.end));
    this.output.set(this.input.subarray(from, from + count), this.end);
    this.position += 8 * count;
    this.end += count;
    this.storedBytes -= count;
    if (this.storedBytes) return this.unusedBytes ? 'full' : 'cut off';
    this.block = NO_BLOCK;
    return null;
  }

  /** The hot loop. A symbol takes effect only once all its bits are known to lie within the input. */
  private decodeSymbols(): Stop | null {
    const input = this.inputView;
    const output = this.outputView;
    const limit = this.limit;
    const { entries: literals, mask: literalMask } = this.literals;
    const { entries: distances, mask: distanceMask } = this.distances;
    let position = this.position;
    let end = this.end;
    let stop: Stop | null = 'full';
    while (end < CHUNK_BYTES) {
      const bits = bitsAt(input, position);
      const entry = literals[bits & literalMask];
      const symbol = entry >> 4;
      let next = position + (entry & 15);
      if (symbol < END_OF_BLOCK && next <= limit) {
        output.setUint8(end++, symbol);
        position = next;
        continue;
      }
      let length = 0;
      let distance = 0;
      if (symbol > END_OF_BLOCK && symbol <= LAST_LENGTH) {
        const lengthRange = LENGTH_RANGES[symbol - FIRST_LENGTH];
        length = valueIn(lengthRange, bits >> (entry & 15));
        next += lengthRange & 15;
        const distanceEntry = distances[bitsAt(input, next) & distanceMask];
        next += distanceEntry & 15;
        if (distanceEntry >> 4 <= LAST_DISTANCE) {
          const distanceRange = DISTANCE_RANGES[distanceEntry >> 4];
          distance = valueIn(distanceRange, bitsAt(input, next));
          next += distanceRange & 15;
        }
      }
      if (next > limit) {
        stop = 'cut off';
        break;
      }
      position = next;
      if (!distance || distance > end) {
        stop = symbol === END_OF_BLOCK ? null : 'damaged';
        break;
      }
      const stopAt = end + length;
      if (distance < 4) for (; end < stopAt; end++) output.setUint8(end, output.getUint8(end - distance));
      else for (; end < stopAt; end += 4) output.setInt32(end, output.getInt32(end - distance, true), true);
      end = stopAt;
    }
    this.position = position;
    this.end = end;
    if (!stop) this.block = NO_BLOCK;
    return stop;
  }

  private take(count: number): number {
    this.position += count;
    return lowBits(bitsAt(this.inputView, this.position - count), count);
  }
}

/**
 * The tables of section 3.2.5: for each symbol its least value times 16, plus how many extra bits follow it. Symbols come
 * in groups with the same number of bits, and the first two groups have none.
 */
function ranges(least: number, groupSize: number): Int32Array {
  return new Int32Array(LAST_DISTANCE + 1).map((_, symbol) => {
    const extraBits = Math.max(0, Math.floor(symbol / groupSize) - 1);
    const range = (least << 4) | extraBits;
    least += 1 << extraBits;
    return range;
  });
}

function valueIn(range: number, extra: number): number {
  return (range >> 4) + lowBits(extra, range & 15);
}

/** The 25 or more bits from a position on. */
function bitsAt(input: DataView, position: number): number {
  return input.getInt32(position >> 3, true) >> (position & 7);
}

function lowBits(bits: number, count: number): number {
  return bits & ((1 << count) - 1);
}
