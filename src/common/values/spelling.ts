/** A spelling is one way to write a date: a pattern, and which part of the date each of its groups holds. */

/** Unicode's letters for the year, month, day, hour, minute, second, fraction, AM or PM, and zone. */
export const PARTS = 'yMdHmsSaX';

/** For each of the `PARTS`, `groups` has the number of its group, or 0. */
export type Spelling = { pattern: RegExp; groups: number[] };

/** The ways to write a zone. The first three are for a text in capitals. */
export type ZoneSpellings = {
  /** By name, the hours ahead of UTC. */
  abbreviations: Record<string, number>;
  /** Its groups are the sign, the hours and the minutes. */
  offset: RegExp;
  /** Its group is the hours. */
  bracketed: RegExp;
  /** Its group is the zone, without the remark that follows it. */
  annotated: RegExp;
  /** What is clearly a zone, though its offset is not known. */
  unknown: RegExp;
};

export const MONTH_NAME =
  '(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)';

/** `letters` names the groups of `source` in their order. */
export function createSpelling(source: string, letters: string): Spelling {
  return { pattern: new RegExp(`^${source}$`, 'is'), groups: [...PARTS].map((part) => letters.indexOf(part) + 1) };
}

/** The number of a month that is given in digits, or by a name that `MONTH_NAME` matches. */
export function monthOf(text: string): number {
  return text < 'A'
    ? Number(text)
    : 'janfebmaraprmayjunjulaugsepoctnovdec'.indexOf(text.slice(0, 3).toLowerCase()) / 3 + 1;
}

export function isUnixFormat(format: string | undefined): boolean {
  return format === 'unix' || format === 'unix-ms';
}
