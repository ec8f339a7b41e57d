/** Decides whether all of a column's texts are booleans, and with which words. */
import type { BooleanOptions } from '../../records/field.ts';

/** Each word for true is followed by its opposite. The first two pairs need no option. */
// biome-ignore format: a table
const WORDS: readonly string[] = [
  'true', 'false', '1', '0', 'yes', 'no', 'y', 'n', 'on', 'off', 'ja', 'nein', 'oui', 'non', 'wahr', 'falsch',
];
const LONGEST_WORD = 6;
// Bits for places in `WORDS`.
const TRUE_OR_FALSE = 0b11;
const BUILT_IN = 0b1111;
const YES = 0b10000;

export class BooleanEvidence {
  private seen: number = 0;

  /** Returns whether the column may still be one of booleans. */
  add(text: string): boolean {
    if (text.length > LONGEST_WORD) return false;
    let index = WORDS.indexOf(text);
    if (index < 0) index = WORDS.indexOf(text.toLowerCase());
    if (index >= 0) this.seen |= 1 << index;
    return index >= 0;
  }

  merge(other: BooleanEvidence): void {
    this.seen |= other.seen;
  }

  /** `null` if there is doubt. Only ones and zeros may be counts, and `no` or `N` alone may be Norwegian or north. */
  get options(): BooleanOptions | null {
    const others = this.seen & ~BUILT_IN;
    if (!others) return this.seen & TRUE_OR_FALSE ? {} : null;
    const pair = WORDS.findIndex((_, index) => index % 2 === 0 && (others === YES ? YES * 3 : others) === 3 << index);
    return pair < 0 ? null : { true: WORDS[pair], false: WORDS[pair + 1] };
  }
}
