/** Checks the options of the fields that convert their text, and copies them into plain data for the worker. */

import { isDay } from '../../common/values/day.ts';
import type { ValueOptions } from '../../common/values/options.ts';
import { isUnixFormat, type Spelling } from '../../common/values/spelling.ts';
import { createZone, parseOffset } from '../../common/values/zones.ts';
import { tagOf } from '../platform/platform-types.ts';
import { type Check, fields, ofType, oneOf, rule } from './check-options.ts';
import { compileFormat } from './date-format.ts';
import { createDefaultSpellings } from './default-spellings.ts';
import { explainBooleans, explainDates, explainNumbers, explainTooLarge } from './explanations.ts';
import { ZONE_SPELLINGS } from './zone-spellings.ts';

export type ConvertedKind = 'number' | 'boolean' | 'date' | 'day';

let defaultSpellings: Spelling[] | undefined;

export function toValueOptions(kind: ConvertedKind, given: object): ValueOptions {
  const texts = rule('a text that is not blank, or an array of them', (value) =>
    (Array.isArray(value) ? [...value] : [value]).every((each) => typeof each === 'string' && each.trim()),
  );
  const checks: Record<string, Check> =
    kind === 'number'
      ? { decimal: oneOf(',', '.'), unit: texts }
      : kind === 'boolean'
        ? { true: texts, false: texts }
        : { format: formatOf(kind) };
  if (kind === 'date') checks.zone = rule("an IANA zone such as 'Europe/Paris', or an offset such as '+01:00'", isZone);
  fields({ invalid: oneOf('error', 'null'), ...checks })(given, 'options');

  const { decimal, unit, format, zone, true: yes, false: no } = given as ValueOptions;
  if (kind === 'number')
    return {
      decimal,
      unit: unit && listOf(unit).sort((one, other) => other.length - one.length),
      explanations: explainNumbers({ decimal, unit: listOf(unit) }),
      tooLarge: explainTooLarge(),
    };
  if (kind !== 'boolean')
    return {
      format,
      spellings: spellingsOf(format),
      zoneSpellings: ZONE_SPELLINGS,
      zone,
      explanations: explainDates(kind, { format }),
    };
  const [forTrue, forFalse] = [yes, no].map((words) => listOf(words).map((word) => word.toLowerCase()));
  const both = ['true', '1', ...forTrue].find((word) => ['false', '0', ...forFalse].includes(word));
  if (both) throw new TypeError(`The word '${both}' cannot mean both true and false.`);
  return { true: forTrue, false: forFalse, explanations: explainBooleans([...forTrue, ...forFalse]) };
}

/** The check of an operand of `where`, or `undefined` for a kind that gives a text. */
export function operandCheckOf(kind: string): Check | undefined {
  if (kind === 'date') return rule('a valid Date', (value) => tagOf(value) === 'Date' && !Number.isNaN(Number(value)));
  if (kind === 'boolean' || kind === 'exists') return ofType('boolean');
  if (/^(number|position|key|line|column|offset)$/.test(kind))
    return rule('a number', (value) => typeof value === 'number' && !Number.isNaN(value));
  if (kind !== 'day') return undefined;
  return rule('a day as yyyy-MM-dd, yyyy-MM or yyyy', (value) => typeof value === 'string' && isDay(value));
}

function spellingsOf(format: string | undefined): Spelling[] {
  if (format !== undefined) return isUnixFormat(format) ? [] : [compileFormat(format) as Spelling];
  defaultSpellings ??= createDefaultSpellings();
  return defaultSpellings;
}

function listOf(texts: string | string[] = []): string[] {
  return [texts].flat().map((text) => text.trim());
}

function formatOf(kind: ConvertedKind): Check {
  return (format: unknown, name: string): void => {
    ofType('string')(format, name);
    if (isUnixFormat(format as string)) return;
    const spelling = compileFormat(format as string, kind === 'date');
    rule(`'unix', 'unix-ms' or a pattern with ${spelling}`, () => typeof spelling !== 'string')(format, name);
  };
}

function isZone(name: unknown): boolean {
  if (typeof name !== 'string') return false;
  // Some engines take abbreviations that IANA does not have, and put BST in Bangladesh.
  if (/^(?!HS|UC)..T$/i.test(name)) return !Number.isNaN(parseOffset(name, ZONE_SPELLINGS));
  try {
    return Boolean(createZone(name, ZONE_SPELLINGS));
  } catch {
    return false;
  }
}
