/** Applies `search`, `nulls`, `field.first` and `where` to a filled row. `common/paths/read-row.ts` has their meaning. */
import { MEETS, NOT_EXCLUDED, PASSES } from '../../../../common/wire/verdicts';
import {
  ALL_TRIMS,
  COMPARISON_BYTES,
  DAY_PART,
  EXCLUDES,
  HOLDS_OBJECT,
  IF_ABSENT,
  IF_PRESENT,
  IS_ALTERNATIVE,
  IS_CHOICE,
  IS_EXISTS,
  IS_REQUIRED,
  IS_WHOLE,
  ITEMS_PART,
  KIND_CHOICES,
  KIND_NEEDLE,
  KIND_NULLS,
  KIND_SEARCH,
  KIND_WHERE,
  NULLABLE,
  OR_NEXT,
  RULE_BYTES,
  RULE_CALLBACK,
  RULE_FLAGS,
  RULE_LIST,
  RULE_SLOT,
  SLOT_TRIMS,
  TEXT_PART,
  UNDECIDED,
} from '../../../memory/row-layout';
import { callBack } from '../host';
import { compareRaw, holdsForNumber, holdsForText, mayContain, readText, setText, textEnd, textStart } from './compare';
import { DAY_LENGTH, parseValue } from './parse';
import { trim, trimmedEnd, trimmedStart } from './text';

/** 1 if the row is kept, 0 if it is dropped, or `UNDECIDED`. */
export function applyRules(kind: i32, block: i32): i32 {
  if (load<i32>(kind, KIND_SEARCH))
    if (!search(load<i32>(kind, KIND_SEARCH), block, load<i32>(kind, KIND_NEEDLE))) return 0;
  if (load<i32>(kind, KIND_CHOICES))
    if (choose(load<i32>(kind, KIND_CHOICES), block, load<i32>(kind, KIND_NULLS)) === UNDECIDED) return UNDECIDED;
  return i32(!load<i32>(kind, KIND_WHERE) || verdictOnBlock(load<i32>(kind, KIND_WHERE), block) === PASSES);
}

function search(rules: i32, block: i32, needle: i32): bool {
  for (let rule = rules; load<i32>(rule); rule += RULE_BYTES) {
    const slot = block + load<i32>(rule, RULE_SLOT);
    if (load<i32>(rule) === ITEMS_PART) {
      for (let item = load<i32>(slot); item; item = load<i32>(item))
        if (search(load<i32>(rule, RULE_LIST), item, needle)) return true;
    } else if (load<i32>(slot) && mayContain(slot, needle)) {
      const isRead = readText(slot, 0, load<i32>(rule, RULE_FLAGS));
      if (isRead ? holdsForText(needle) : askHost(rule, slot)) return true;
    }
  }
  return false;
}

/**
 * Empties the slots that hold one of the `nulls`, and those of the alternatives that are not chosen. Returns 1 if the
 * last field, or any alternative, has a value.
 */
function choose(rules: i32, block: i32, nulls: i32): i32 {
  let hasValue = 0;
  for (let rule = rules; load<i32>(rule); rule += RULE_BYTES) {
    const slot = block + load<i32>(rule, RULE_SLOT);
    const flags = load<i32>(rule, RULE_FLAGS);
    const first = load<i32>(slot);
    if (flags & IS_ALTERNATIVE && hasValue) {
      store<i32>(slot, 0);
      continue;
    }
    hasValue = i32((flags & IS_EXISTS) !== 0);
    if (load<i32>(rule) === ITEMS_PART) {
      for (let item = first; item; item = load<i32>(item)) {
        hasValue = choose(load<i32>(rule, RULE_LIST), item, nulls);
        if (hasValue === UNDECIDED) return UNDECIDED;
        if (flags & IS_WHOLE) hasValue = 1;
      }
      if (!hasValue && flags & (IS_CHOICE | IS_ALTERNATIVE)) store<i32>(slot, 0);
    } else if (first) {
      if (!trim(first, load<i32>(slot, 4), ALL_TRIMS | load<i32>(slot, SLOT_TRIMS * 4))) return UNDECIDED;
      for (let text = nulls; flags & NULLABLE && load<i32>(text); text += COMPARISON_BYTES) {
        const isNull = inline.always(compareRaw(trimmedStart, trimmedEnd, load<i32>(text, 4)));
        if (isNull === UNDECIDED) return UNDECIDED;
        if (isNull) store<i32>(slot, 0);
      }
      hasValue = i32(load<i32>(slot) !== 0 && trimmedStart < trimmedEnd);
    }
    if (flags & IS_REQUIRED && !hasValue) return UNDECIDED;
  }
  return hasValue;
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
  if (!isRead || !comparison) return askHost(rule, slot);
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

function askHost(rule: i32, slot: i32): i32 {
  return <i32>callBack(load<i32>(rule, RULE_CALLBACK), slot, 0, 0);
}
