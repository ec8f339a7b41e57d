/** The types of `toCsv`. Checked by the compiler and never run. */
import { expectTypeOf } from 'vitest';
import { field, parse, toCsv } from '../index.ts';

const feed = parse('').records('e', { id: '@id', price: { amount: field.number('n') } });
expectTypeOf(toCsv(feed, { columns: ['price', 'id'], decimal: ',' })).toEqualTypeOf(feed.csv({ decimal: ',' }));

interface Book {
  title: string;
  2024?: number;
}
declare const books: ReadonlySet<Book>;
const columns = ['title', '2024'] as const;
toCsv(books, { columns });

declare const mixed: AsyncGenerator<{ a: 1 } | { b: 2 }>;
toCsv(mixed, { columns: ['a', 'b'] });

declare const names: string[];
declare const loose: Record<string, unknown>[];
declare const objects: object[];
toCsv(loose, { columns: names });
toCsv(objects, { columns: names });
toCsv([], { columns: names });

// @ts-expect-error A column is a key of the rows.
toCsv(books, { columns: ['author'] });
// @ts-expect-error Only a key at the top names columns.
toCsv(feed, { columns: ['price.amount'] });
// @ts-expect-error Rows are objects.
toCsv(names);
// @ts-expect-error A promise must be awaited first.
toCsv(feed.toArray());
// @ts-expect-error There are two decimal signs.
feed.csv({ decimal: ';' });
