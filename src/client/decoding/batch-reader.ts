/** Reads the four streams of a batch. `src/common/wire/batch.ts` has the layout. */

import type { Place } from '../../common/model/events.ts';
import type { Batch, PlaceBase } from '../../common/wire/batch.ts';
import { NUMBER, STRING } from '../../common/wire/row-words.ts';
import { IN_ASCII, IN_LONG, IN_WIDE } from '../../common/wire/string-sizes.ts';
import { type MakeString, stringMaker } from './string-maker.ts';

/** Turns one task's batches into items, a stretch of words at each call. It keeps whatever spans two calls. */
export interface BatchDecoder<T> {
  /** An item stands for all the rows of its batch. */
  readonly isBulk?: boolean;
  /** For each row that gave no item, how many items had been emitted before it. The caller empties it. */
  readonly leftOut?: number[];
  decode(batch: BatchReader, emit: (item: T) => void): void;
}

/** Few enough to take a fraction of a millisecond, and that V8 does not compile a decoder again in mid-loop. */
const WORDS_PER_STRETCH = 256;
/** As one string, the short pool would be a large object, which V8 moves to its old generation at the first collection. */
const SHORT_PIECE_BYTES = 4096;

const floatBits: Int32Array<ArrayBuffer> = new Int32Array(2);
const float: Float64Array = new Float64Array(floatBits.buffer);

export class BatchReader {
  readonly words: Int32Array;
  nextWord = 0;
  private hasTakenString = false;
  private readonly sizes: Int32Array;
  private readonly places: Int32Array;
  private readonly placeBases: PlaceBase[];
  private readonly shortPoolEnd: number;
  private readonly asciiPool: string[];
  private readonly widePool: string[];
  private readonly extras: unknown[];
  private readonly pools: Uint8Array;
  private readonly usesBuiltins: boolean;
  private makeString: MakeString;
  private stretchEnd = 0;
  private nextSize = 0;
  private nextPlace = 0;
  /** The base of the place at hand, and where its places end. */
  private base = -1;
  private baseEnd = 0;
  /** The part of the short pool that is at hand, and where it starts. `nextShort` counts from there. */
  private shortPiece = '';
  private shortPieceStart = 0;
  private nextShort = 0;
  private nextAscii = 0;
  private nextWide = 0;
  private nextLong = 0;
  private nextExtra = 0;

  constructor({ buffer, ends, placeBases, extras }: Batch, usesBuiltins: boolean) {
    const [wordsEnd, sizesEnd, placesEnd, shortEnd, asciiEnd, wideEnd, longEnd] = ends;
    this.extras = extras;
    this.words = new Int32Array(buffer, 0, wordsEnd / 4);
    this.sizes = new Int32Array(buffer, wordsEnd, (sizesEnd - wordsEnd) / 4);
    this.places = new Int32Array(buffer, sizesEnd, (placesEnd - sizesEnd) / 4);
    this.placeBases = placeBases;
    this.pools = new Uint8Array(buffer, placesEnd, longEnd - placesEnd);
    // A table has no strings, so its bytes need not be copied to where those are made.
    this.usesBuiltins = usesBuiltins && this.sizes.length > 0;
    this.makeString = stringMaker(this.pools, this.usesBuiltins);
    const pool = (start: number, end: number): string => this.makeString(start - placesEnd, end - placesEnd);
    this.shortPoolEnd = shortEnd - placesEnd;
    this.asciiPool = asciiEnd > shortEnd ? JSON.parse(pool(shortEnd, asciiEnd)) : [];
    this.widePool = wideEnd > asciiEnd ? JSON.parse(pool(asciiEnd, wideEnd)) : [];
    this.nextLong = wideEnd - placesEnd;
  }

  get isFinished(): boolean {
    return this.nextWord === this.words.length;
  }

  /** Moves on to the next stretch of words. False at the end of the batch. */
  nextStretch(): boolean {
    this.stretchEnd = Math.min(this.nextWord + WORDS_PER_STRETCH, this.words.length);
    return this.hasWords();
  }

  /** After a pause, in which another parse may have used the string maker. */
  resume(): void {
    this.makeString = stringMaker(this.pools, this.usesBuiltins);
  }

  /** In this stretch. An operation that has begun may read past it. */
  hasWords(): boolean {
    return this.nextWord < this.stretchEnd;
  }

  /** Moves to the end of the stretch, and returns where it was, for a decoder that reads `words` by itself. */
  takeStretch(): number {
    const first = this.nextWord;
    this.nextWord = this.stretchEnd;
    return first;
  }

  word(): number {
    return this.words[this.nextWord++];
  }

  /** Reads the next word of a record, which must exist, only if it is this one for a string, or the same site's for a number. */
  takes(word: number): boolean {
    const next = this.words[this.nextWord];
    if (next !== word && next !== word - STRING + NUMBER) return false;
    this.hasTakenString = next === word;
    this.nextWord++;
    return true;
  }

  /** The value for the word that `takes` has read. */
  taken(): string | number {
    return this.hasTakenString ? this.string() : this.number();
  }

  /** A 64-bit float, which takes two words. */
  number(): number {
    floatBits[0] = this.word();
    floatBits[1] = this.word();
    return float[0];
  }

  string(): string {
    const size = this.sizes[this.nextSize++];
    if (size < IN_ASCII) {
      if (this.nextShort + size > this.shortPiece.length) this.nextShortPiece();
      const start = this.nextShort;
      this.nextShort = start + size;
      return this.shortPiece.slice(start, start + size);
    }
    return size === IN_ASCII ? this.asciiPool[this.nextAscii++] : this.rareString(size);
  }

  /** The three parts of a place are read in this order. */
  line(): number {
    if (this.nextPlace === this.baseEnd) this.baseEnd += this.placeBases[++this.base].count * 3;
    return this.placeBases[this.base].line + this.places[this.nextPlace + 1];
  }

  column(): number {
    const { places, nextPlace } = this;
    return (places[nextPlace + 1] ? 1 : this.placeBases[this.base].column) + places[nextPlace + 2];
  }

  offset(): number {
    this.nextPlace += 3;
    return this.placeBases[this.base].shift + this.places[this.nextPlace - 3];
  }

  place(): Place {
    return { line: this.line(), column: this.column(), offset: this.offset() };
  }

  /** A copy of all the pools, which for a table are its bytes. */
  bytes(): Uint8Array<ArrayBuffer> {
    return this.pools.slice();
  }

  extra<T>(): T {
    return this.extras[this.nextExtra++] as T;
  }

  private nextShortPiece(): void {
    const start = this.shortPieceStart + this.nextShort;
    this.shortPiece = this.makeString(start, Math.min(start + SHORT_PIECE_BYTES, this.shortPoolEnd));
    this.shortPieceStart = start;
    this.nextShort = 0;
  }

  private rareString(size: number): string {
    if (size === IN_WIDE) return this.widePool[this.nextWide++];
    const start = this.nextLong;
    this.nextLong += size - IN_LONG;
    return this.makeString(start, this.nextLong);
  }
}
