/**
 * Writes the four streams of a batch; `src/common/wire/batch.ts` has the layout. Strings and places are only noted here,
 * and worked out thousands at a time by the scanner.
 */
import type { Batch, PlaceBase } from '../../common/wire/batch.ts';
import { LONGEST_SHORT_STRING } from '../../common/wire/string-sizes.ts';
import { LEFT_BRACKET, RIGHT_BRACKET } from '../memory/ascii.ts';
import { encodeUtf8At } from '../memory/characters.ts';
import { type Heap, Region } from '../memory/heap.ts';
import type { InputWindow } from '../memory/input-window.ts';
import {
  MAX_REQUESTS,
  PLACE_REQUESTS,
  POOLS,
  SPAN_END,
  SPAN_ESCAPING,
  SPAN_REQUESTS,
  SPAN_WORDS,
} from '../memory/layout.ts';
import type { Scanner } from '../scan/scanner.ts';

const FIRST_SPAN: number = SPAN_REQUESTS >> 2;
const FIRST_PLACE: number = PLACE_REQUESTS >> 2;
const SPANS_END: number = FIRST_SPAN + MAX_REQUESTS * 3;
/** From this many bytes on, a `TextDecoder` call of its own is cheaper for a string than a JSON pool. */
const LONG_STRING_BYTES = 384;
/** What an extra is taken to weigh, since cloning it costs about as much as this many bytes of anything else. */
const EXTRA_BYTES = 256;
const LONG_POOL = 3;

const float: Float64Array<ArrayBuffer> = new Float64Array(1);
const floatBits: Int32Array = new Int32Array(float.buffer);

/** The two words of a 64-bit float, which hold until the next call. */
export function bitsOf(value: number): Int32Array {
  float[0] = value;
  return floatBits;
}

export class BatchWriter {
  /** From this many bytes on, a string that is not short goes to the long pool. */
  longFrom: number = LONG_STRING_BYTES;
  private readonly scanner: Scanner;
  private readonly heap: Heap;
  private readonly window: InputWindow;
  private words: Int32Array = new Int32Array(256);
  private wordCount = 0;
  private sizes: Int32Array = new Int32Array(0);
  private sizeCount = 0;
  private places: Int32Array = new Int32Array(0);
  private placeBases: PlaceBase[] = [];
  private placeCount = 0;
  private extras: unknown[] = [];
  /** Short, ASCII, wide and long. */
  private readonly pools: Region[];
  private poolSizes: number[] = [0, 0, 0, 0];
  private nextSpan: number = FIRST_SPAN;
  private notedBytes = 0;
  private notedPlaces = 0;
  private lastPlace = 0;

  constructor(scanner: Scanner, window: InputWindow) {
    this.scanner = scanner;
    this.heap = scanner.heap;
    this.window = window;
    this.pools = [256, 768, 768, 512].map((kibibytes) => new Region(this.heap, kibibytes * 1024));
  }

  /** Roughly, in bytes. */
  get size(): number {
    const [short, ascii, wide, long] = this.poolSizes;
    const numbers = (this.wordCount + this.sizeCount + this.placeCount) * 4;
    return numbers + short + ascii + wide + long + this.notedBytes + this.extras.length * EXTRA_BYTES;
  }

  word(word: number): void {
    if (this.wordCount === this.words.length) this.words = withRoom(this.words, this.wordCount + 1);
    this.words[this.wordCount++] = word;
  }

  /** A word for each of `heap.words` from `from` up to `to`. */
  wordsAt(from: number, to: number): void {
    this.words = withRoom(this.words, this.wordCount + to - from);
    this.words.set(this.heap.words.subarray(from, to), this.wordCount);
    this.wordCount += to - from;
  }

  /** A 64-bit float, which takes two words. */
  number(value: number): void {
    const bits = bitsOf(value);
    this.word(bits[0]);
    this.word(bits[1]);
  }

  /** A string, from a span that must hold until `flush`. */
  span(start: number, end: number, escaping: number): void {
    const { words } = this.heap;
    const at = this.nextSpan;
    words[at] = start;
    words[at + 1] = end;
    words[at + 2] = escaping;
    this.notedBytes += end - start;
    this.nextSpan = at + 3;
    if (at + 3 === SPANS_END) this.packStrings();
  }

  /** A string for each of the spans that fill `heap.words` from `from` up to `to`. */
  spansAt(from: number, to: number): void {
    const { kernel } = this.scanner;
    for (let index = from; index < to; ) {
      if (kernel) {
        const length = Math.min(to - index, SPANS_END - this.nextSpan);
        this.notedBytes += kernel.copySpans(index << 2, length / SPAN_WORDS, this.nextSpan << 2);
        this.nextSpan += length;
        index += length;
        if (this.nextSpan === SPANS_END) this.packStrings();
      } else {
        const { words } = this.heap;
        this.span(words[index], words[index + SPAN_END], words[index + SPAN_ESCAPING]);
        index += SPAN_WORDS;
      }
    }
  }

  /** The address of free room at the end of the long pool, which holds until the next string. */
  reserveBytes(size: number): number {
    const used = this.poolSizes[LONG_POOL];
    this.pools[LONG_POOL].reserve(used + size, used);
    return this.pools[LONG_POOL].start + used;
  }

  /** Text as bytes of a table. */
  writeBytes(text: string): void {
    // No UTF-16 unit takes more than three bytes.
    const at = this.reserveBytes(text.length * 3);
    this.commitBytes(encodeUtf8At(text, this.heap.bytes, at));
  }

  /** Keeps what was written there up to this address, as bytes of a table. One word says that a batch has any. */
  commitBytes(end: number): void {
    const size = end - this.pools[LONG_POOL].start;
    if (size > 0 && this.wordCount === 0) this.word(0);
    this.poolSizes[LONG_POOL] = size;
  }

  /** A place, from an address in the window. Cheap while addresses rise. */
  place(at: number): void {
    if (at < this.lastPlace || this.notedPlaces === MAX_REQUESTS) this.locatePlaces();
    this.heap.words[FIRST_PLACE + 3 * this.notedPlaces++] = at;
    this.lastPlace = at;
  }

  /** Any value that can be cloned. It is cloned when the batch leaves, not now. */
  extra(value: unknown): void {
    this.extras.push(value);
  }

  /** Works out all that was only noted. */
  flush(): void {
    this.packStrings();
    this.locatePlaces();
  }

  /** Takes what has been flushed, into `spare` if that is large enough. */
  take(spare: ArrayBuffer | null): Batch {
    const size = this.size + 16;
    const buffer = spare && spare.byteLength >= size ? spare : new ArrayBuffer(Math.ceil(size * 1.5));
    const target = new Uint8Array(buffer);
    const ends: number[] = [];
    let at = 0;
    const add = (source: ArrayBufferLike, start: number, length: number): void => {
      target.set(new Uint8Array(source, start, length), at);
      at += length;
      ends.push(at);
    };
    add(this.words.buffer, 0, this.wordCount * 4);
    add(this.sizes.buffer, 0, this.sizeCount * 4);
    add(this.places.buffer, 0, this.placeCount * 4);
    this.pools.forEach(({ start }, pool) => {
      const { bytes } = this.heap;
      let length = this.poolSizes[pool];
      // The scanner writes a comma before each item of a JSON pool.
      if (length && (pool === 1 || pool === 2)) {
        bytes[start] = LEFT_BRACKET;
        bytes[start + length++] = RIGHT_BRACKET;
      }
      add(bytes.buffer, start, length);
    });
    const batch = { buffer, ends, placeBases: this.placeBases, extras: this.extras };
    this.wordCount = this.sizeCount = this.placeCount = 0;
    this.poolSizes = [0, 0, 0, 0];
    this.placeBases = [];
    this.extras = [];
    return batch;
  }

  private packStrings(): void {
    const count = (this.nextSpan - FIRST_SPAN) / 3;
    if (!count) return;
    // In JSON a character can double, and an item has a comma and two quotes.
    const json = Math.min(this.notedBytes, count * this.longFrom) * 2 + count * 3;
    const needs = [count * LONGEST_SHORT_STRING, json, json, this.notedBytes];
    this.pools.forEach((region, pool) => {
      region.reserve(this.poolSizes[pool] + needs[pool], this.poolSizes[pool]);
      this.heap.words[(POOLS >> 2) + pool] = region.start + this.poolSizes[pool];
    });
    this.scanner.pack(count, this.longFrom);
    const { words } = this.heap;
    this.poolSizes = this.pools.map((region, pool) => words[(POOLS >> 2) + pool] - region.start);
    this.sizes = withRoom(this.sizes, this.sizeCount + count);
    this.sizes.set(words.subarray(FIRST_SPAN, FIRST_SPAN + count), this.sizeCount);
    this.sizeCount += count;
    this.nextSpan = FIRST_SPAN;
    this.notedBytes = 0;
  }

  private locatePlaces(): void {
    if (!this.notedPlaces) return;
    this.places = withRoom(this.places, this.placeCount + this.notedPlaces * 3);
    this.placeBases.push(this.window.locate(PLACE_REQUESTS, this.notedPlaces));
    this.places.set(this.heap.words.subarray(FIRST_PLACE, FIRST_PLACE + this.notedPlaces * 3), this.placeCount);
    this.placeCount += this.notedPlaces * 3;
    this.notedPlaces = 0;
  }
}

function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(length * 2);
  larger.set(array);
  return larger;
}
