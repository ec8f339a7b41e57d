/** The options that every feed of records or elements takes. */
import type { RowIndex } from '../../common/wire/row-index.ts';
import { type Check, fields, rule } from './check-options.ts';

export type FeedOptions = {
  /** How many records to pass over in the worker, counting only those that pass their tests. */
  skip?: number | undefined;
  /** What `index()` gave for the same file and query, so that the parse starts near row `skip`. It never changes the rows. */
  index?: RowIndex | null | undefined;
};

/** Checks them together with the `more` that a feed takes. */
export function checkFeedOptions(options: FeedOptions, more: Record<string, Check> = {}): void {
  const skip = rule('a whole number, 0 or more', (value) => Number.isInteger(value) && (value as number) >= 0);
  // The worker checks an index, and warns of one that is damaged.
  fields({ skip, index: (): void => {}, ...more })(options, 'options');
}
