/**
 * Random documents, and random plans for paths and shapes. A plan may ask for what is not allowed where it stands, and
 * `write-paths.ts` then writes the nearest thing that is. So each part shrinks by itself.
 */
import fc, { type Arbitrary } from 'fast-check';

export type Step = { axis: '/' | '//' | '/following-sibling::'; name: string; tests: Test[] };
/** `name` is `text()`, or an attribute's with its `@`. */
export type Leaf = { axis: '/' | '//'; name: string; tests: Test[] };
/** `ancestor::name[before][pick][after]` */
export type Ancestor = { name: string; before: Test[]; pick: number | 'last()' | null; after: Test[] };
/** `up` is the number of leading `..`, or `'root'` for a leading `/`. */
export type Branch = {
  up: number | 'root';
  hasDot: boolean;
  ancestor: Ancestor | null;
  steps: Step[];
  leaf: Leaf | null;
};
export type Constant = { kind: 'constant'; value: string | number; isVariable: boolean };
export type Operand = { kind: 'path' | 'normalized'; branch: Branch };
export type Test =
  | { kind: 'index'; index: number | 'last()' }
  | { kind: 'position'; operator: string; other: number | 'last()' }
  | { kind: 'truth'; operand: Operand }
  | { kind: 'compare'; operator: string; operand: Operand; other: Operand | Constant; isSwapped: boolean }
  | { kind: 'contains' | 'starts-with'; operand: Operand; other: Operand | Constant }
  | { kind: 'not' | 'group'; test: Test }
  | { kind: 'and' | 'or'; left: Test; right: Test };
export type ValueKind = 'text' | 'number' | 'xml' | 'exists' | 'name' | 'position' | 'place';
export type Item<Path = Branch[]> =
  | { kind: ValueKind; path: Path }
  | { kind: 'one' | 'many'; path: Path; item: Item<Path> }
  | { kind: 'object'; members: Item<Path>[] };
export type Kind = { path: Branch[]; shape: Item; nested: boolean | undefined };

/** The documents bind `p` and `q` to either URI, and never use `x`. */
export const PREFIXES: Record<string, string> = { x: 'urn:one' };
/** These elements hold only each other, so none is the ancestor of a record with another name. */
export const HEADERS: string[] = ['h', 'g'];

const uris: Arbitrary<string> = fc.constantFrom('urn:one', 'urn:two');
const attributes: Arbitrary<string> = fc
  .tuple(
    fc.uniqueArray(
      fc.tuple(fc.constantFrom('k', 'j', 'p:k'), fc.constantFrom('1', '2', '&#49;', '', 'é&lt;\n', ' 1.0', 'b')),
      { selector: ([name]: [string, string]) => name },
    ),
    fc.option(fc.tuple(fc.constantFrom('xmlns', 'xmlns:p', 'xmlns:q'), uris), { freq: 2 }),
  )
  .map(([plain, declaration]) => [...plain, ...(declaration ? [declaration] : [])])
  .map((pairs) => pairs.map(([name, value]) => ` ${name}="${value}"`).join(''));
const texts: Arbitrary<string> = fc.constantFrom(
  ...['1', '1', '2', '2.5', '-3', 'b', ' ', '\r\n', 'é😀', '&amp;', '<![CDATA[<]]>', '<!--c-->'],
);

function element(names: string[], inner: Arbitrary<string>): Arbitrary<string> {
  return fc
    .tuple(fc.constantFrom(...names), attributes, inner)
    .map(([name, attributeText, content]) => `<${name}${attributeText}>${content}</${name}>`);
}

function mixed(...parts: Arbitrary<string>[]): Arbitrary<string> {
  return fc.array(fc.oneof(...parts), { maxLength: 4 }).map((each) => each.join(''));
}

const header: Arbitrary<string> = element(HEADERS, fc.oneof(texts, mixed(texts, element(HEADERS, texts))));

function content(depth: number): Arbitrary<string> {
  if (depth === 0) return texts;
  const child = element(['a', 'a', 'b', 'b', 'p:a', 'q:a'], fc.oneof(texts, content(depth - 1), content(depth - 1)));
  return mixed(texts, header, child, child, child);
}

export const documents: Arbitrary<string> = fc
  .tuple(mixed(header), content(4), content(3))
  .map(([head, first, second]) => `<a xmlns:p="urn:one" xmlns:q="urn:two" k="1">${head}${first}<b>${second}</b></a>`);

/** Usually none, because each test that is added makes a match rarer. */
function few<T>(item: Arbitrary<T>): Arbitrary<T[]> {
  return fc.oneof({ arbitrary: fc.constant<T[]>([]), weight: 3 }, some(item), some(item));
}

/** One, and now and then up to `maxLength`. */
function some<T>(item: Arbitrary<T>, maxLength: number = 2): Arbitrary<T[]> {
  return fc.oneof(fc.tuple(item), fc.array(item, { minLength: 1, maxLength }));
}

const operator: Arbitrary<string> = fc.constantFrom('=', '=', '!=', '<', '<=', '>', '>=');
const index: Arbitrary<number | 'last()'> = fc.constantFrom<(number | 'last()')[]>(1, 1, 2, 3, 'last()', 'last()');
const constant: Arbitrary<Constant> = fc.record({
  kind: fc.constant('constant'),
  value: fc.constantFrom('1', '1', '2', '', 'b', 'é< ', ' 1.0', '2.5', 1, 2, 2.5, -3),
  isVariable: fc.constantFrom(false, false, true),
});

/** `nesting` is how many tests may lie inside each other. */
function testsOf(nesting: number): Arbitrary<Test[]> {
  if (nesting === 0) return fc.constant([]);
  const operand = fc.record({
    kind: fc.constantFrom('path', 'path', 'path', 'normalized'),
    branch: branches(nesting - 1),
  });
  const other = fc.oneof(constant, constant, constant, operand);
  const compare = fc.record({ kind: fc.constant('compare'), operator, operand, other, isSwapped: fc.boolean() });
  const simple: Arbitrary<Test> = fc.oneof(
    fc.record({ kind: fc.constant('index'), index }),
    fc.record({ kind: fc.constant('position'), operator, other: index }),
    fc.record({ kind: fc.constant('truth'), operand }),
    { arbitrary: compare, weight: 3 },
    fc.record({ kind: fc.constantFrom('contains', 'starts-with'), operand, other }),
  );
  const combined = (test: Arbitrary<Test>): Arbitrary<Test> =>
    fc.oneof(
      { arbitrary: simple, weight: 4 },
      fc.record({ kind: fc.constantFrom('not', 'not', 'group'), test }),
      fc.record({ kind: fc.constantFrom('or', 'and'), left: test, right: test }),
    );
  return few(combined(combined(simple)));
}

function branches(nesting: number): Arbitrary<Branch> {
  const tests = testsOf(nesting);
  const step = fc.record({
    axis: fc.constantFrom('/', '/', '/', '//', '/following-sibling::'),
    name: fc.constantFrom('a', 'b', '*', '*', '*', '*:a', 'p:a', 'x:a', ...HEADERS),
    tests,
  });
  const leaf = fc.record({
    axis: fc.constantFrom('/', '/', '/', '//'),
    name: fc.constantFrom('@k', '@j', '@p:k', '@*:k', '@x:k', '@*', '@*', 'text()', 'text()'),
    tests,
  });
  const ancestor = fc.record({
    name: fc.constantFrom('a', 'a', 'b', '*', '*', '*', '*:a', 'x:a'),
    before: tests,
    pick: fc.oneof(fc.constant(null), index),
    after: fc.oneof(fc.constant<Test[]>([]), tests),
  });
  return fc.record({
    up: fc.constantFrom<Branch['up'][]>(0, 0, 0, 0, 0, 1, 1, 2, 3, 'root'),
    hasDot: fc.boolean(),
    ancestor: fc.oneof(fc.constant(null), fc.constant(null), ancestor),
    steps: fc.oneof(fc.constant<Step[]>([]), some(step, 3), some(step)),
    leaf: fc.oneof(fc.constant(null), leaf),
  });
}

const paths: Arbitrary<Branch[]> = some(branches(2));

/** Few items are read at all, so some of them get a path that is sure to go up. */
const ofAncestors: Arbitrary<Item> = fc.record({
  kind: fc.constantFrom('text', 'name', 'position'),
  path: branches(0)
    .filter(({ ancestor }) => ancestor !== null)
    .map((branch) => [{ ...branch, steps: [] }]),
});

function items(depth: number): Arbitrary<Item> {
  const kind = fc.constantFrom('text', 'text', 'text', 'number', 'xml', 'exists', 'name', 'position', 'place');
  const value = fc.record({ kind, path: paths });
  if (depth === 0) return value;
  const scope = fc.record({
    kind: fc.constantFrom('one', 'many', 'many'),
    path: paths,
    item: fc.oneof(items(depth - 1), items(depth - 1), ofAncestors),
  });
  return fc.oneof(value, value, scope, scope, objects(depth - 1));
}

function objects(depth: number): Arbitrary<Item> {
  return fc.record({ kind: fc.constant('object'), members: fc.array(items(depth), { minLength: 1, maxLength: 3 }) });
}

export const kinds: Arbitrary<Kind[]> = some(
  fc.record({ path: paths, shape: objects(2), nested: fc.constantFrom(true, true, false, undefined, undefined) }),
);
