/** The types of fields beyond text and numbers, of kinds, and of tables. Checked by the compiler and never run. */
import { expectTypeOf } from 'vitest';
import {
  extract,
  type Feed,
  field,
  type Infer,
  parse,
  type Shape,
  select,
  type XmlElement,
  type XmlRecord,
} from '../index.ts';

declare const element: XmlElement;
const reader = parse('', { variables: { least: 100, name: 'Ada' } });

const shape = {
  amount: field.number('n', { decimal: ',', invalid: 'null' }),
  booked: field.date('d', { invalid: 'null' }),
  isSticky: field.exists('sticky'),
  name: field.name(),
  childName: field.name('*'),
  position: field.position(),
  parent: field.position('..'),
  place: field.place(),
  entry: field.entry(),
  id: field.required('@id'),
  price: field.required(field.number('price')),
  owner: field.required(field.one('owner', { name: '.' })),
  days: field.many('d', field.required(field.date('.'))),
  big: field.map('n', BigInt),
  sureBig: field.map(field.required('n'), (text) => BigInt(text)),
  alsoSure: field.required(field.map('n', (text) => text.length)),
  year: field.map(field.date('d'), (date) => date.getUTCFullYear()),
  count: field.map(field.many('a'), (all) => all.length),
  whole: field.map({ a: 'a', b: field.exists('b') }, ({ a, b }) => (b ? a : false)),
} satisfies Shape;

type Expected = {
  amount: number | null;
  booked: Date | null;
  isSticky: boolean;
  name: string | null;
  childName: string | null;
  position: number | null;
  parent: number | null;
  place: { line: number; column: number; offset: number } | null;
  entry: string | null;
  id: string;
  price: number;
  owner: { name: string | null };
  days: Date[];
  big: bigint | null;
  sureBig: bigint;
  alsoSure: number;
  year: number | null;
  count: number;
  whole: string | false | null;
};

expectTypeOf<Infer<typeof shape>>().toEqualTypeOf<Expected>();
expectTypeOf(extract(element, shape, { variables: { a: 1 } })).toEqualTypeOf<Expected>();
expectTypeOf(select(element, 'a[@k=$k]', { variables: { k: 'v' } })).toEqualTypeOf<XmlElement[]>();

const records = reader.records('a', shape, { skip: 10 });
expectTypeOf(records).toExtend<Feed<Expected>>();
expectTypeOf(await records.toArray()).toEqualTypeOf<Expected[]>();
expectTypeOf(records.jsonLines()).toExtend<ReadableStream<Uint8Array>>();
expectTypeOf(records.csv()).toExtend<ReadableStream<Uint8Array>>();
records.csv({ delimiter: ';', header: false, bom: true, join: '|', formulas: 'keep' });
// The streams go where a user will send them.
declare const onDisk: FileSystemWritableFileStream;
await records.csv().pipeTo(onDisk);
await new Response(records.jsonLines().pipeThrough(new CompressionStream('gzip'))).blob();

const plain = reader.records('a');
expectTypeOf(await plain.toArray()).toEqualTypeOf<XmlRecord[]>();
expectTypeOf(plain.jsonLines()).toExtend<ReadableStream<Uint8Array>>();

const kinds = reader.records({
  category: ['category', { name: '.' }],
  offer: ['offer', { price: field.required(field.number('price')) }],
});
expectTypeOf(kinds.jsonLines()).toExtend<ReadableStream<Uint8Array>>();
for await (const { kind, record } of kinds) {
  expectTypeOf(kind).toEqualTypeOf<'category' | 'offer'>();
  if (kind === 'offer') expectTypeOf(record).toEqualTypeOf<{ price: number }>();
  else expectTypeOf(record).toEqualTypeOf<{ name: string | null }>();
}

// @ts-expect-error Kinds have no common columns.
kinds.csv();
// @ts-expect-error Nor have records without a shape.
plain.csv();
// @ts-expect-error There is no such way to treat a formula.
records.csv({ formulas: 'drop' });
// @ts-expect-error A kind has a shape.
reader.records({ offer: ['offer'] });
// @ts-expect-error The count is a number.
reader.records('a', shape, { skip: '10' });
// @ts-expect-error A variable is a string or a number.
parse('', { variables: { isNew: true } });
// @ts-expect-error There are two decimal signs.
field.number('n', { decimal: ';' });
// @ts-expect-error Only a number has one.
field.date('d', { decimal: ',' });
// @ts-expect-error field.exists needs a path.
field.exists();
// @ts-expect-error field.entry takes none.
field.entry('a');
// @ts-expect-error The item gives a number.
field.map(field.number('n'), (text: string) => text);
// @ts-expect-error A number is not an item.
field.required(1);
