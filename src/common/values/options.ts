import type { Spelling, ZoneSpellings } from './spelling.ts';

/** A field's options for converting its text. The client has checked them, and they cross to the worker as plain data. */
export type ValueOptions = {
  decimal?: string;
  /** Longest first, so that `mm` is tried before `m`. */
  unit?: string[];
  /** Further words for each boolean, in lower case. */
  true?: string[];
  false?: string[];
  format?: string;
  /** Those of the format, or else the default ones. The client makes them, so that only an app with dates ships them. */
  spellings?: Spelling[];
  zoneSpellings?: ZoneSpellings;
  zone?: string;
  /** For an invalid value, the first whose pattern matches it. The client makes these too. */
  explanations?: Explanation[];
  /** For a number that a double cannot hold. */
  tooLarge?: Explanation;
};

/** The pattern matches a whole text, and `advice` may refer to its groups. */
export type Explanation = [pattern: RegExp, expected: string, advice: string];
