/** The columns that a table starts with, and their names. */
import type { StructureNode } from '../structure/structure.ts';
import { type Column, RECORD } from './column.ts';
import { contextColumns } from './context-columns.ts';
import type { Suggestion } from './element-columns.ts';
import { ownColumns } from './own-columns.ts';
import type { Ask } from './questions.ts';

/** Beyond these, the rarest of the record's own start out hidden, and the farthest of its ancestors'. */
const MOST_OWN: number = 200;
const MOST_INHERITED: number = 100;
/** In characters. */
const LONG_NAME: number = 32;
/** A name is shortened to at most this many steps, or not at all. */
const MOST_STEPS: number = 12;

const FILE_COLUMN: Column = { ...RECORD, name: 'file', type: 'entry', shown: true };

export function suggestColumns(record: StructureNode, manyDocuments: boolean, ask: Ask): Column[] {
  const [own, inherited] = [ownColumns(record, ask), contextColumns(record, ask)];
  const isShown = ({ shown }: Column): boolean => shown;
  const commonest = own.filter(isShown).sort((a, b) => b.count - a.count);
  for (const column of [...commonest.slice(MOST_OWN), ...inherited.filter(isShown).slice(MOST_INHERITED)]) {
    column.shown = false;
  }
  return [...(manyDocuments ? [FILE_COLUMN] : []), ...withNames([...own, ...inherited])];
}

/** A long name loses steps from the front, where names differ least, for as long as no other ends the same way. */
function withNames(suggestions: readonly Suggestion[]): Column[] {
  const endings = suggestions.map(({ steps }) =>
    steps.slice(-MOST_STEPS).map((_, at, last) => last.slice(at).join('_')),
  );
  const owners = new Map<string, number>();
  suggestions.forEach(({ shown }, index) => {
    if (shown) for (const ending of endings[index]) owners.set(ending, (owners.get(ending) ?? 0) + 1);
  });
  return suggestions.map(({ steps, count: _count, ...column }, index) => {
    let name = steps.join('_');
    for (const ending of endings[index]) {
      if (name.length > LONG_NAME && (owners.get(ending) ?? 0) <= Number(column.shown)) name = ending;
    }
    return { ...column, name };
  });
}
