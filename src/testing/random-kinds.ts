/** Random queries whose state outlasts a record, for documents of `<r>` and `<h>` in nested `<g>` under `<all>`. */
import fc from 'fast-check';
import { field } from '../client/records/field.ts';

const path: fc.Arbitrary<string> = fc.oneof(
  fc.constantFrom('r', 'r', '/all/g/r', 'g/g/r', 'g', 'q:r', 'r|h', 'r[a]', 'r[@k > 1]', 'g[@k]//r'),
  fc.constantFrom('r[2]', 'r[position() > 2]', 'g[2]/r', 'r[a][3]', 'r[position() != @k]', '/all[2]//r', 'r[../h = 7]'),
);
/** Each is something that a checkpoint must keep. */
const context: fc.Arbitrary<unknown> = fc.constantFrom(
  ...['../h', '../@k', '../../h/a', '../h[last()]', '../h[2]', '../h[a = 7]/@k', '../r/@k', '../h/text()', '../*'],
  ...['/all/h', '/all/g/h', '//x/a', '/all/g[last()]/@k', 'ancestor::g[1]/@k', 'ancestor::g[h]/@k', '../q:r'],
  ...['../x/following-sibling::h[1]', 'a[../../h]', '../h[last()]/a'],
  ...['.', '..', '../..', '../h'].flatMap((each) => [field.position(each), field.key(each), field.place(each)]),
  field.many('../h'),
  field.many('ancestor::*', { k: '@k', at: field.position() }),
  field.one('..', { h: 'h', x: field.exists('x') }),
  field.xml('../x'),
);
/** It keeps nothing from one record to the next. */
const ownField: fc.Arbitrary<unknown> = fc.constantFrom(
  '@v',
  '.',
  'q:a',
  field.many('.//a'),
  field.xml('.'),
  field.key(),
  field.place(),
);
const kind: fc.Arbitrary<object> = fc.record({
  path,
  shape: fc.record({ c: context, d: context }, { requiredKeys: [], noNullPrototype: true }),
  own: ownField,
  nested: fc.constantFrom(undefined, undefined, true, false),
  rule: fc.constantFrom({}, {}, {}, { where: { k: { ne: '1' } } }, { search: '7' }, { onInvalid: (): void => {} }),
});

export const randomKinds: fc.Arbitrary<object[]> = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(kind) },
  fc.tuple(kind, kind),
);
