/** The options that every feed of records or elements takes. */
import { type Check, fields, rule } from './check-options.ts';

export type FeedOptions = {
  /** How many records to pass over in the worker, counting only those that pass their tests. */
  skip?: number;
};

/** Checks them together with the `more` that a feed takes, and returns how many records to skip. */
export function checkFeedOptions(options: FeedOptions, more: Record<string, Check> = {}): number {
  const skip = rule('a whole number, 0 or more', (value) => Number.isInteger(value) && (value as number) >= 0);
  fields({ skip, ...more })(options, 'options');
  return options.skip ?? 0;
}
