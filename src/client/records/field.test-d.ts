/** Checked by the compiler and never run. */
import { expectTypeOf } from 'vitest';
import { extract, field, type Infer, parse, type RecordFeed, type Shape, select, type XmlElement } from '../index.ts';

declare const element: XmlElement;
const reader = parse('');

const shape = {
  id: '@id',
  latitude: field.number('@lat', { invalid: 'null' }),
  open: field.boolean('open'),
  markup: field.xml('note'),
  owner: field.one('owner', { name: '.', age: field.number('@age') }),
  names: field.many('name'),
  scores: field.many('score', field.number('.')),
  tags: field.many('tag', { key: '@k', values: field.many('v') }),
  place: { city: 'city' },
} satisfies Shape;

type Expected = {
  id: string | null;
  latitude: number | null;
  open: boolean | null;
  markup: string | null;
  owner: { name: string | null; age: number | null } | null;
  names: string[];
  scores: (number | null)[];
  tags: { key: string | null; values: string[] }[];
  place: { city: string | null };
};

expectTypeOf<Infer<typeof shape>>().toEqualTypeOf<Expected>();
expectTypeOf(reader.records('node', shape)).toEqualTypeOf<RecordFeed<Expected>>();
expectTypeOf(extract(element, shape)).toEqualTypeOf<Expected>();
expectTypeOf(extract(element, { id: '@id' } as const)).toEqualTypeOf<{ id: string | null }>();
expectTypeOf(select(element, 'a')).toEqualTypeOf<XmlElement[]>();

/** A shape that is built at run time still has a type. */
declare const anyShape: Shape;
expectTypeOf(extract(element, anyShape)).toBeObject();

// @ts-expect-error A number is not a path.
reader.records('node', { id: 1 });
// @ts-expect-error Lists come from field.many.
reader.records('node', { names: ['name'] });
// @ts-expect-error The field has not been made.
reader.records('node', { latitude: field.number });
// @ts-expect-error A shape is an object.
reader.records('node', '@id');
// @ts-expect-error A field is only a part of a shape.
reader.records('node', field.number('@lat'));
// @ts-expect-error The same holds at any depth.
reader.records('node', { tags: field.many('tag', { key: null }) });
// @ts-expect-error field.one needs an item.
field.one('owner');
// @ts-expect-error There is no such way to treat an invalid value.
field.number('@lat', { invalid: 'zero' });
// @ts-expect-error The record has only the shape's keys.
extract(element, { id: '@id' }).name;
