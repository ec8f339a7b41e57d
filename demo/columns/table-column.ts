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
