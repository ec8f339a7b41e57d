/** Which rows a table has: all that it takes to read them, apart from a shape. */
import type { Input } from '../reading/input.ts';

/** `path` has the filter's test in it, and the input's options have its variables. */
export type Selection = { input: Input; path: string; options: { nested?: true }; isFiltered: boolean };
