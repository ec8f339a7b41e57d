/** The types of the options of `records`, and of the fields and results that go with them. Checked by the compiler and never run. */
import { expectTypeOf } from 'vitest';
import {
  extract,
  field,
  type Infer,
  type InvalidValue,
  parse,
  type RecordFeed,
  type RecordOptions,
  type Shape,
  type XmlElement,
} from '../index.ts';

declare const element: XmlElement;
const reader = parse('');

const shape = {
  id: '@id',
  amount: field.required(field.number('amount')),
  sent: field.date('sent'),
  day: field.day('day'),
  isPaid: field.exists('paid'),
  tags: field.many('tag'),
  price: { net: field.number('net') },
  owner: field.one('owner', { name: '.' }),
  lines: field.many('line', { count: field.number('@count'), notes: field.many('note') }),
} satisfies Shape;

type Row = Infer<typeof shape>;
type Conditions = NonNullable<RecordOptions<typeof shape>['where']>;

// Conditions
expectTypeOf<keyof Conditions>().toEqualTypeOf<keyof typeof shape>();
expectTypeOf<keyof NonNullable<Conditions['lines']>>().toEqualTypeOf<'count' | 'notes'>();
const filtered = reader.records('a', shape, {
  where: {
    id: { startsWith: 'a', ignoreCase: true, in: ['ab', null] },
    amount: { gte: 100, lt: undefined },
    sent: { lt: new Date() },
    day: { lte: '2024-03' },
    isPaid: true,
    tags: { ne: 'draft' },
    price: { net: null },
    owner: { name: 'Ada' },
    lines: { count: { gt: 1 }, notes: { contains: 'late' } },
  },
  search: 'tea',
  nested: true,
  skip: 1,
  onInvalid: (value) => expectTypeOf(value).toEqualTypeOf<InvalidValue>(),
});
expectTypeOf(filtered).toEqualTypeOf<RecordFeed<Row>>();
reader.records('a', { n: field.number('n') }, { where: { n: 1 } });

// @ts-expect-error A string is no number.
reader.records('a', shape, { where: { amount: '100' } });
// @ts-expect-error Nor is it as an operand.
reader.records('a', shape, { where: { amount: { gte: '100' } } });
// @ts-expect-error Nor in a list of operands.
reader.records('a', shape, { where: { amount: { in: [1, '2'] } } });
// @ts-expect-error Nor for a shape that is written in place.
reader.records('a', { n: field.number('n') }, { where: { n: '1' } });
// @ts-expect-error A number is no text.
reader.records('a', shape, { where: { id: 7 } });
// @ts-expect-error An instant is compared with a Date.
reader.records('a', shape, { where: { sent: { gte: '2024-03-01' } } });
// @ts-expect-error A day is compared with a string.
reader.records('a', shape, { where: { day: { gte: new Date() } } });
// @ts-expect-error Only text contains anything.
reader.records('a', shape, { where: { amount: { contains: '1' } } });
// @ts-expect-error null has no order.
reader.records('a', shape, { where: { amount: { gt: null } } });
// @ts-expect-error There is no such condition.
reader.records('a', shape, { where: { amount: { over: 1 } } });
// @ts-expect-error The shape has no such key.
reader.records('a', shape, { where: { id: 'a', total: 1 } });
// @ts-expect-error Nor has the nested object.
reader.records('a', shape, { where: { price: { net: 1, gross: 1 } } });
// @ts-expect-error An object takes conditions by its keys.
reader.records('a', shape, { where: { owner: 'Ada' } });
// @ts-expect-error A list takes the conditions of its items.
reader.records('a', shape, { where: { tags: ['a'] } });
// @ts-expect-error The items' values keep their types.
reader.records('a', shape, { where: { lines: { count: '1' } } });
// @ts-expect-error Without a shape there are no values to filter.
reader.records('a', undefined, { where: {} });

// Kinds
const kinds = reader.records(
  {
    offer: ['offer', { price: field.number('price') }, { where: { price: { gt: 1 } }, nested: true }],
    group: ['group', { names: field.many('name') }, { nulls: ['-'], onInvalid: ({ key }) => key.length }],
    shop: ['shop', { names: field.many('name') }],
  },
  { skip: 1 },
);
for await (const { kind, record } of kinds) {
  if (kind === 'offer') expectTypeOf(record).toEqualTypeOf<{ price: number | null }>();
  else if (kind === 'group') expectTypeOf(record).toEqualTypeOf<{ names: (string | null)[] }>();
  else expectTypeOf(record).toEqualTypeOf<{ names: string[] }>();
}
declare const maybeNulls: string[] | undefined;
for await (const { record } of reader.records({ a: ['a', { names: field.many('name') }, { nulls: maybeNulls }] })) {
  expectTypeOf(record).toEqualTypeOf<{ names: (string | null)[] }>();
}

reader.records({ a: ['a', shape, { where: { sent: { gt: new Date() }, id: { in: ['a'] }, price: { net: 1 } } }] });

// @ts-expect-error A kind's conditions follow its own shape.
reader.records({ offer: ['offer', { price: field.number('price') }, { where: { price: '1' } }] });
// @ts-expect-error The key is another kind's.
reader.records({ a: ['a', { x: 'x' }, { where: { y: '1' } }], b: ['b', { y: 'y' }] });
// @ts-expect-error A known key does not excuse an unknown one.
reader.records({ a: ['a', { x: 'x' }, { where: { x: '1', y: '1' } }] });
// @ts-expect-error The records of all kinds are skipped together.
reader.records({ a: ['a', { x: 'x' }, { nested: true, skip: 1 }] });
// @ts-expect-error Conditions belong to one kind.
reader.records({ a: ['a', { x: 'x' }] }, { where: { x: '1' } });

// Programs that were written when `skip` was the only option
const skipping: RecordOptions = { skip: 1 };
expectTypeOf(reader.records('a', shape, skipping)).toEqualTypeOf<RecordFeed<Row>>();
export function read<S extends Shape>(anyShape: S, options?: RecordOptions): RecordFeed<Infer<S>> {
  return reader.records('a', anyShape, options);
}
export function readKind<S extends Shape>(anyShape: S, options: RecordOptions): Promise<number> {
  reader.records('a', undefined, options);
  return reader.records({ a: ['a', anyShape] }, options).count();
}
expectTypeOf(read(shape, { skip: 1, where: { any: 1 } })).toEqualTypeOf<RecordFeed<Row>>();
expectTypeOf(filtered).toExtend<RecordFeed<unknown>>();
expectTypeOf(filtered).toExtend<RecordFeed<{ id: string | null }>>();
expectTypeOf(filtered).toExtend<RecordFeed<Record<string, unknown>>>();

// nulls
const [withNulls] = await reader.records('a', shape, { nulls: ['N/A'], where: { amount: 1 } }).toArray();
expectTypeOf(withNulls.tags).toEqualTypeOf<(string | null)[]>();
expectTypeOf(withNulls.lines).toEqualTypeOf<{ count: number | null; notes: (string | null)[] }[]>();
expectTypeOf(withNulls.sent).toEqualTypeOf<Date | null>();
expectTypeOf(withNulls.amount).toEqualTypeOf<number>();
const typedOptions = { nulls: ['N/A'] } satisfies RecordOptions<typeof shape>;
expectTypeOf((await reader.records('a', shape, typedOptions).toArray())[0].tags).toEqualTypeOf<(string | null)[]>();

// Fields
const values = extract(element, {
  text: field.first('a', 'b'),
  number: field.first(field.number('a'), field.number('b')),
  mixed: field.first(field.number('a'), 'b', field.many('c')),
  sure: field.required(field.first(field.day('a'), field.day('b'))),
  key: field.key(),
  childKey: field.required(field.key('*')),
});
expectTypeOf(values).toEqualTypeOf<{
  text: string | null;
  number: number | null;
  mixed: number | string | string[] | null;
  sure: string;
  key: number | null;
  childKey: number;
}>();
const chosen = { amount: field.first(field.number('a'), field.number('b')), key: field.key() };
reader.records('a', chosen, { where: { amount: { gt: 1 }, key: { in: [1, 2] } } });
// @ts-expect-error The items give numbers.
reader.records('a', chosen, { where: { amount: '1' } });
// @ts-expect-error A number is not an item.
field.first('a', 1);

// Results
filtered.csv({ columns: ['amount', 'price'], delimiter: ';' });
filtered.jsonLines({ columns: ['id'] });
for (const feed of [filtered, kinds, reader.records('a'), reader.elements('a')]) {
  expectTypeOf(feed.count()).toEqualTypeOf<Promise<number>>();
}
// @ts-expect-error The shape has no such key.
filtered.csv({ columns: ['total'] });
// @ts-expect-error A column is a key at the top of the shape.
filtered.jsonLines({ columns: ['price.net'] });
// @ts-expect-error Kinds have no common columns.
kinds.jsonLines({ columns: ['price'] });
// @ts-expect-error Events are not counted.
reader.count();
