/** A column as the package suggests it, with what the page adds. */
import type { Column } from 'xmlfold/full';

/** It is a list exactly if it has `lists`. */
export type TableColumn = Column & {
  /** Tells it from the others, whatever a person changes, and also once it turns out to be a list. */
  id: string;
  /** A person chose its type, so some values may not fit it. */
  isRetyped: boolean;
  /** A person typed its path. */
  isAdded: boolean;
};

export function fromSuggested(column: Column): TableColumn {
  const { type } = column;
  const id = type === 'entry' ? 'file name' : type === 'key' || type === 'xml' ? `${type} of ${pathOf(column)}` : null;
  return { ...column, id: id ?? pathOf(column), isRetyped: false, isAdded: false };
}

export function pathOf({ lists, path }: Column): string {
  return [...lists, path].filter((step) => step !== '.').join('/') || '.';
}

/** Whether its values are converted from text, which can fail. */
export function isConverted({ type }: Column): boolean {
  return type === 'number' || type === 'boolean' || type === 'day' || type === 'date';
}

/** The column that gives its values as the file writes them. */
export function asText(column: TableColumn): TableColumn {
  return isConverted(column) ? { ...column, type: 'text', options: {} } : column;
}

/** The paths from the record to its values. A bar binds more loosely than a slash, so `a|b` and `c` give `a/c` and `b/c`. */
export function branchesOf({ lists, path }: Column): string[] {
  return [...lists, path].reduce(
    (starts: string[], steps) =>
      starts.flatMap((start) =>
        splitPath(steps, '|').map((step) => (start === '.' ? step : step === '.' ? start : `${start}/${step}`)),
      ),
    ['.'],
  );
}

/** Splits a path at each such sign outside brackets and quotes. */
export function splitPath(path: string, sign: '|' | '/'): string[] {
  const parts = [''];
  let depth = 0;
  for (const [piece] of path.matchAll(/"[^"]*"|'[^']*'|./gs)) {
    depth += Number(piece === '[') - Number(piece === ']');
    if (piece === sign && depth === 0) parts.push('');
    else parts[parts.length - 1] += piece;
  }
  return parts.map((part) => part.trim());
}

/** A person means the day that the file states, which for an instant need not be its day in UTC. */
export function asDay(column: TableColumn): TableColumn {
  const { format } = column.options;
  return column.type === 'date' ? { ...column, type: 'day', options: format ? { format } : {} } : column;
}
