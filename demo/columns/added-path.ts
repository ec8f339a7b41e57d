/** A path that a person typed for a new column: whether it can be one, and what it finds in the rows. */
import { type Signal, signal } from '@preact/signals';
import { field, parse } from 'xmlfold/full';
import { Pass } from '../reading/pass.ts';
import type { Query } from '../records/query.ts';
import { splitPath, type TableColumn } from './table-column.ts';

/** The most matches that one row has. It counts as `many` until all rows have been seen, since a list loses nothing. */
export type Matches = 'none' | 'one' | 'many';

/**
 * A path that comes to a row from outside would find the rows before, and so give each row another's value. It is
 * turned into the path from the row itself, and rejected where there is none. So is any other absolute path, which
 * gives every row the first match in the file, whichever parent that belongs to.
 */
export async function toColumnPath(typed: string, recordPath: string): Promise<string> {
  // Any document will do to have the path checked.
  await parse('<a/>').records('a', { column: typed }).toArray();
  const rowNames = splitPath(recordPath, '|').map((branch) => nameIn(splitPath(branch, '/').at(-1) as string));
  return splitPath(typed, '|')
    .map((branch) => fromRow(branch, rowNames))
    .join('|');
}

function fromRow(path: string, rowNames: readonly string[]): string {
  if (!/^(\/|(\.\/)*\.\.|ancestor::)/.test(path)) return path;
  const steps = splitPath(path, '/');
  const row = steps.findLastIndex((step) => rowNames.includes(nameIn(step)));
  const isTested = steps.slice(0, row + 1).some((step) => step.includes('['));
  if (row >= 0 && !isTested) return ['.', ...steps.slice(row + 1)].join('/').replace(/^\.\/(?!\/)/, '');
  if (row < 0 && path.startsWith('//')) return `.${path}`;
  if (row < 0 && steps.every((step) => step !== '' && nameIn(step) !== '*')) return path;
  throw new Error(
    'It could give a row the values of other rows. Start at the row, as in price/@unit, or name a value of its parent, as in ../title.',
  );
}

/** Without prefix and tests. A step such as `ancestor::a` keeps its axis, and so is no row's name. */
function nameIn(step: string): string {
  return step.replace(/\[.*/s, '').replace(/^[^:@]+:(?!:)/, '');
}

/** Reads the rows until one has a second match. */
export class PathCheck {
  readonly matches: Signal<Matches> = signal<Matches>('many');
  readonly pass: Pass;

  constructor({ input, path: recordPath, nested }: Query, path: string) {
    this.pass = new Pass(input, async (reader) => {
      let most = 0;
      const feed = reader.records(recordPath, { found: field.many(path, field.exists('.')) }, { nested });
      for await (const rows of feed.batches()) {
        for (const { found } of rows) most = Math.max(most, found.length);
        if (most > 1) return;
      }
      this.matches.value = most > 0 ? 'one' : 'none';
    });
  }
}

export function addedColumn(path: string, matches: Matches): TableColumn {
  const isList = matches === 'many';
  return {
    version: 1,
    id: path,
    name: path.match(/[\p{L}\p{N}]+/gu)?.join('_') ?? 'value',
    type: 'text',
    options: {},
    lists: isList ? [path] : [],
    path: isList ? '.' : path,
    isList,
    isHidden: false,
    hiddenAs: null,
    isInherited: false,
    isRetyped: false,
    isAdded: true,
    filled: 0,
    samples: [],
  };
}
