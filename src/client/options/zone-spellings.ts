/** How documents write the zone of a date. */
import type { ZoneSpellings } from '../../common/values/spelling.ts';

export const ZONE_SPELLINGS: ZoneSpellings = {
  // Only those with one meaning.
  // biome-ignore format: a table
  abbreviations: {
    PST: -8, PDT: -7, MST: -7, MDT: -6, CST: -6, CDT: -5, EST: -5, EDT: -4,
    Z: 0, UT: 0, UTC: 0, GMT: 0, 'ETC/UTC': 0, 'ETC/GMT': 0, WET: 0,
    WEST: 1, CET: 1, MET: 1, CEST: 2, MEST: 2, EET: 2, EEST: 3, MSK: 3, JST: 9, KST: 9,
  },
  // `+01`, `+0100` or `+01:00`. After `GMT` the hour may have one digit, and Go writes an abbreviation at the end.
  offset: /^(?:(?:GMT|UTC?) ?|(?=.\d\d))([+-])([01]\d|2[0-3]|\d(?!\d))(?::?([0-5]\d))?(?: [A-Z]{3,5})?$/,
  // Bank downloads write `[-5:EST]`.
  bracketed: /^\[([+-]?\d\d?(?:\.\d+)?)(?::\w+)?]$/,
  // With a comment, or with its name as in `+02:00[Europe/Vienna]`.
  annotated: /^([^\s([][^([]*?)\s*(?:\(.*\)|\[!?[a-z].*])$/is,
  unknown: /^(?:[A-Z]{2,5}|\[?[A-Z]\w+\/[\w/+-]+]?)$/,
};
