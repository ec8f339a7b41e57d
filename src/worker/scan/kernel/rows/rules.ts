/** Applies `search`, `nulls` and `where` to a filled row. `common/paths/read-row.ts` has their meaning. */
import {
  ALL_TRIMS,
  COMPARISON_BYTES,
  DAY_PART,
  EXCLUDES,
  HOLDS_OBJECT,
  IF_ABSENT,
  IF_PRESENT,
  ITEMS_PART,
  OR_NEXT,
  ROW_NEEDLE,
  ROW_NULLABLE,
  ROW_NULLS,
  ROW_SEARCH,
  ROW_WHERE,
  RULE_BYTES,
  RULE_FLAGS,
  RULE_LIST,
  RULE_NUMBER,
  RULE_SLOT,
  SLOT_TRIMS,
  TEXT_PART,
  UNDECIDED,
} from '../../../memory/row-layout';
import { testValue } from '../host';
import { compareRaw, holdsForNumber, holdsForText, mayContain, readText, setText, textEnd, textStart } from './compare';
import { DAY_LENGTH, parseValue } from './parse';
import { trim, trimmedEnd, trimmedStart } from './text';

/** The bits of a verdict, as in `common/values/conditions.ts`. */
const MEETS = 1;
const NOT_EXCLUDED = 2;
const PASSES = 3;

/** 1 if the row is kept, 0 if it is dropped, or `UNDECIDED`. */
export function applyRules(block: i32): i32 {
  if (load<i32>(ROW_SEARCH) && !search(load<i32>(ROW_SEARCH), block)) return 0;
  if (load<i32>(ROW_NULLABLE) && !clearNulls(load<i32>(ROW_NULLABLE), block)) return UNDECIDED;
  return i32(!load<i32>(ROW_WHERE) || verdictOnBlock(load<i32>(ROW_WHERE), block) === PASSES);
}

function search(rules: i32, block: i32): bool {
  const needle = load<i32>(ROW_NEEDLE);
  for (let rule = rules; load<i32>(rule); rule += RULE_BYTES) {
    const slot = block + load<i32>(rule, RULE_SLOT);
    if (load<i32>(rule) === ITEMS_PART) {
      for (let item = load<i32>(slot); item; item = load<i32>(item))
        if (search(load<i32>(rule, RULE_LIST), item)) return true;
    } else if (load<i32>(slot) && inline.always(mayContain(slot, needle))) {
      const isRead = readText(slot, 0, load<i32>(rule, RULE_FLAGS));
      if (isRead ? holdsForText(needle) : testValue(load<i32>(rule, RULE_NUMBER), slot)) return true;
    }
  }
  return false;
}

/** Empties the slots that hold one of the `nulls`. False if a text takes a closer look. */
function clearNulls(rules: i32, block: i32): bool {
  for (let rule = rules; load<i32>(rule); rule += RULE_BYTES) {
    const slot = block + load<i32>(rule, RULE_SLOT);
    if (load<i32>(rule) === ITEMS_PART) {
      for (let item = load<i32>(slot); item; item = load<i32>(item))
        if (!clearNulls(load<i32>(rule, RULE_LIST), item)) return false;
    } else if (load<i32>(slot)) {
      if (!trim(load<i32>(slot), load<i32>(slot, 4), ALL_TRIMS | load<i32>(slot, SLOT_TRIMS * 4))) return false;
      for (let text = load<i32>(ROW_NULLS); load<i32>(text); text += COMPARISON_BYTES) {
        const isNull = compareRaw(trimmedStart, trimmedEnd, load<i32>(text, 4));
        if (isNull === UNDECIDED) return false;
        if (isNull) store<i32>(slot, 0);
      }
    }
  }
  return true;
}

function verdictOnBlock(rules: i32, block: i32): i32 {
  let verdict = PASSES;
  for (let rule = rules; load<i32>(rule) && verdict; rule += RULE_BYTES) {
    const slot = block + load<i32>(rule, RULE_SLOT);
    if (!load<i32>(slot)) {
      verdict &= load<i32>(rule, IF_ABSENT);
    } else if (load<i32>(rule) !== ITEMS_PART) {
      verdict &= verdictOnValue(rule, slot);
    } else {
      let some = 0;
      let every = PASSES;
      for (let item = load<i32>(slot); item; item = load<i32>(item)) {
        let each = load<i32>(rule, IF_PRESENT) & verdictOnBlock(load<i32>(rule, RULE_LIST), item);
        if (each !== PASSES && load<i32>(rule, RULE_FLAGS) & HOLDS_OBJECT) each = NOT_EXCLUDED;
        some |= each;
        every &= each;
      }
      verdict &= (some & MEETS) | (every & NOT_EXCLUDED);
    }
  }
  return verdict;
}

function verdictOnValue(rule: i32, slot: i32): i32 {
  const kind = load<i32>(rule);
  let comparison = load<i32>(rule, RULE_LIST);
  let isRead = readText(slot, ALL_TRIMS, load<i32>(rule, RULE_FLAGS));
  if (isRead && kind !== TEXT_PART) {
    if (textStart === textEnd) return load<i32>(rule, IF_ABSENT);
    isRead = parseValue(kind, textStart, textEnd);
    // A day is compared as text.
    setText(textStart, textStart + DAY_LENGTH);
  }
  if (!isRead || !comparison) return testValue(load<i32>(rule, RULE_NUMBER), slot);
  let verdict = PASSES;
  for (let holds = false; load<i32>(comparison); comparison += COMPARISON_BYTES) {
    const flags = load<i32>(comparison);
    if (!holds) holds = kind === TEXT_PART || kind === DAY_PART ? holdsForText(comparison) : holdsForNumber(comparison);
    if (flags & OR_NEXT) continue;
    if (!holds) verdict &= flags & EXCLUDES ? MEETS : NOT_EXCLUDED;
    holds = false;
  }
  return verdict;
}
