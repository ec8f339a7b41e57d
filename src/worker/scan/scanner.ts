/** The byte-level loops. The SIMD kernel and its portable twin both implement this, and give the same results. */
import type { LineCounter } from '../memory/input-window.ts';

export interface Scanner extends LineCounter {
  /**
   * The address of the first character that is not plainly allowed: invalid or unfinished UTF-8, a control character,
   * U+FFFE or U+FFFF, and in XML 1.1 its further line ends and restricted characters. `to` if there is none.
   */
  check(from: number, to: number, xml11: boolean): number;
  /**
   * Writes tokens (`layout.ts`) for checked bytes, and returns the address after the last one. No token starts at or
   * after `farEnough`, and none ends after `limit`. Text that the limit cuts gives a token for its first part.
   */
  scan(from: number, farEnough: number, limit: number): number;
  /**
   * Decodes the first `count` span requests into the pools, which must have room, and writes their sizes. No span of
   * `longFrom` bytes or more goes to a JSON pool.
   */
  pack(count: number, longFrom: number): void;
}
