/** The byte-level loops. The SIMD kernel and its portable twin both implement this, and give the same results. */
import type { LineCounter } from '../memory/input-window.ts';

/** Something that the kernel asks of TypeScript during `writeRows`. */
export type Callback = (first: number, second: number, third: number) => number;

/** What only the kernel does. Each function has a general path in TypeScript, which serves the portable scanner. */
export interface Kernel {
  /** Set before `writeRows`, whose tables name them by their index. */
  callbacks: Callback[];
  /** Copies `count` spans from one address to another, and returns the sum of their lengths. */
  copySpans(from: number, count: number, to: number): number;
  /**
   * Writes the events of a run's tokens, those that begin from `from` up to `to`, as words and spans. Returns the next
   * token: it stops at a text of more than `longest` bytes, or one that it cannot trim. All are indexes of `heap.words`.
   */
  packEvents(from: number, to: number, words: number, spans: number, whitespace: number, longest: number): number;
  /** Nonzero if a run has no mixed content and no element of only whitespace, so that no record needs its blanks. */
  areBlanksLayout(from: number, to: number): number;
  /**
   * -1 unless the cache at this address (`pair-layout.ts`) has every tag and text that lies inside a run's elements.
   * Otherwise, how many of those tags have a record's name.
   */
  countKnown(from: number, to: number, pairs: number): number;
  /**
   * Fills and writes the rows of whole plain elements, from the token `from` up to `to` at most, by the tables of
   * `row-layout.ts`. Returns the first token that it did not take.
   */
  writeRows(from: number, to: number, state: number): number;
  /** Decodes a span to `out`, escaped for a style but without quotes around it, and returns the end. */
  copyText(start: number, end: number, escaping: number, style: number, out: number): number;
  /** Writes a span at `out` in one of the styles of a table, and returns the end, or 0 if the text needs the general path. */
  writeText(start: number, end: number, escaping: number, trims: number, style: number, out: number): number;
}

export interface Scanner extends LineCounter {
  /** Absent on the portable scanner. */
  readonly kernel?: Kernel;
  /**
   * The address of the first character that the scanner cannot take: invalid or unfinished UTF-8, a control character,
   * U+FFFE or U+FFFF, and in XML 1.1 its further line ends and restricted characters. `to` if there is none.
   */
  check(from: number, to: number, xml11: boolean): number;
  /**
   * Writes tokens (`layout.ts`) for checked bytes, returns the address after the last, and leaves at `STOP_REASON` why it
   * stopped. Past `farEnough` it goes on only to finish a plain element, and only while its tokens take less than
   * `SCAN_STRETCH` times the bytes asked for. No token ends after `limit`: a text that it cuts gives its first part.
   */
  scan(from: number, farEnough: number, limit: number): number;
  /**
   * Decodes the first `count` span requests into the pools, which must have room, and writes their sizes. No span of
   * `longFrom` bytes or more goes to a JSON pool.
   */
  pack(count: number, longFrom: number): void;
}
