/** Short names, each different from the others. */

/** In characters. */
const LONG_NAME = 32;
/** A name is shortened to at most this many steps, or not at all. */
const MOST_STEPS = 12;

type Named = { steps: readonly string[]; isHidden: boolean };

/**
 * A long name loses steps from the front, where names differ least, for as long as no other's ends the same way. A
 * shown column need only differ from the shown. Where two are still the same, a shown column keeps its name before a hidden one does.
 */
export function nameColumns(columns: readonly Named[]): string[] {
  const endings = columns.map(({ steps }) => steps.slice(-MOST_STEPS).map((_, at, last) => last.slice(at).join('_')));
  const ofAll = tally(endings.flat());
  const ofShown = tally(endings.filter((_, index) => !columns[index].isHidden).flat());
  const names = columns.map(({ steps, isHidden }, index) => {
    let name = steps.join('_');
    for (const ending of endings[index]) {
      if (name.length > LONG_NAME && (isHidden ? ofAll : ofShown).get(ending) === 1) name = ending;
    }
    return name;
  });
  const order = [...names.keys()].sort((a, b) => Number(columns[a].isHidden) - Number(columns[b].isHidden));
  const distinct = numberDuplicates(order.map((index) => names[index]));
  for (const [at, index] of order.entries()) names[index] = distinct[at];
  return names;
}

function tally(texts: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return counts;
}

/** The second `id` becomes `id_2`, unless that is another's own name. */
export function numberDuplicates(names: readonly string[]): string[] {
  const taken = new Set(names);
  const lastNumbers = new Map<string, number>();
  return names.map((name) => {
    let number = lastNumbers.get(name);
    lastNumbers.set(name, 1);
    if (number === undefined) return name;
    do number++;
    while (taken.has(`${name}_${number}`));
    lastNumbers.set(name, number);
    taken.add(`${name}_${number}`);
    return `${name}_${number}`;
  });
}
