/** Random documents, and random paths and shapes, each with the XPath that must mean the same. */
import fc, { type Arbitrary } from 'fast-check';

export type Path = { text: string; xpath: string };
export type Item =
  | { kind: 'text' | 'number' | 'xml'; path: Path }
  | { kind: 'one' | 'many'; path: Path; item: Item }
  | { kind: 'object'; members: Item[] };

/** The documents bind `p` and `q` to either URI, and never use `x`. */
export const PREFIXES: Record<string, string> = { x: 'urn:one' };

const uris: Arbitrary<string> = fc.constantFrom('urn:one', 'urn:two');
const attributes: Arbitrary<string> = fc
  .tuple(
    fc.uniqueArray(fc.tuple(fc.constantFrom('k', 'j', 'p:k'), fc.constantFrom('1', '2', '&#49;', '', 'é&lt;\n')), {
      selector: ([name]: [string, string]) => name,
    }),
    fc.option(fc.tuple(fc.constantFrom('xmlns', 'xmlns:p', 'xmlns:q'), uris), { freq: 2 }),
  )
  .map(([plain, declaration]) => [...plain, ...(declaration ? [declaration] : [])])
  .map((pairs) => pairs.map(([name, value]) => ` ${name}="${value}"`).join(''));
const texts: Arbitrary<string> = fc.constantFrom('1', '2.5', ' ', '\r\n', 'é😀', '&amp;', '<![CDATA[<]]>', '<!--c-->');

function content(depth: number): Arbitrary<string> {
  if (depth === 0) return texts;
  const element = fc
    .tuple(fc.constantFrom('a', 'a', 'b', 'b', 'p:a', 'q:a'), attributes, content(depth - 1))
    .map(([name, attributeText, inner]) => `<${name}${attributeText}>${inner}</${name}>`);
  return fc.array(fc.oneof(texts, element, element), { maxLength: 4 }).map((parts) => parts.join(''));
}

export const documents: Arbitrary<string> = fc
  .tuple(content(4), content(3))
  .map(([first, second]) => `<a xmlns:p="urn:one" xmlns:q="urn:two" k="1">${first}<b>${second}</b></a>`);

function join(...parts: (Path | string)[]): Path {
  const paths = parts.map((part) => (typeof part === 'string' ? { text: part, xpath: part } : part));
  return { text: paths.map((path) => path.text).join(''), xpath: paths.map((path) => path.xpath).join('') };
}

function nameTest(text: string): Path {
  const [prefix, localName] = text.split(':');
  if (text === '*') return join('*');
  if (prefix === '*') return { text, xpath: `*[local-name()="${localName}"]` };
  if (prefix === 'x') return { text, xpath: `*[local-name()="${localName}"][namespace-uri()="${PREFIXES.x}"]` };
  return { text, xpath: `*[name()="${text}"]` };
}

function union(branches: Arbitrary<Path>): Arbitrary<Path> {
  return fc.oneof(
    branches,
    fc.tuple(branches, branches).map(([one, other]) => join(one, '|', other)),
  );
}

const slash: Arbitrary<string> = fc.constantFrom('/', '//');
const attribute: Arbitrary<Path> = fc
  .constantFrom('k', 'j', 'p:k', '*:k', 'x:k')
  .map((name) => join('@', nameTest(name)));
const predicate: Arbitrary<Path> = fc
  .tuple(attribute, fc.constantFrom('', '="1"', "=''", '="é< "'))
  .map(([test, comparison]) => join('[', test, comparison, ']'));
const step: Arbitrary<Path> = fc
  .tuple(
    fc.constantFrom('a', 'b', '*', '*', '*:a', 'p:a', 'x:a').map(nameTest),
    fc.oneof(fc.constant([]), fc.array(predicate, { maxLength: 2 })),
  )
  .map(([test, predicates]) => join(test, ...predicates));
const steps: Arbitrary<Path> = fc
  .tuple(step, fc.oneof(fc.constant([]), fc.array(fc.tuple(slash, step), { maxLength: 2 })))
  .map(([first, rest]) => join(first, ...rest.flat()));

export const patterns: Arbitrary<Path> = union(
  fc
    .tuple(fc.constantFrom<Path | string>('/', '//', { text: '', xpath: '//' }), steps)
    .map(([start, rest]) => join(start, rest)),
);

const toElements: Arbitrary<Path> = fc.tuple(fc.constantFrom('', './', './/'), steps).map((parts) => join(...parts));
const toAnything: Arbitrary<Path> = union(
  fc.oneof(
    { arbitrary: toElements, weight: 4 },
    { arbitrary: fc.constant(join('.')), weight: 2 },
    { arbitrary: fc.tuple(toElements, slash, attribute).map((parts) => join(...parts)), weight: 2 },
    {
      arbitrary: fc.tuple(fc.constantFrom('', './', './/', '../', '../../'), attribute).map((parts) => join(...parts)),
      weight: 3,
    },
  ),
);

function items(depth: number): Arbitrary<Item> {
  const value = fc.record({ kind: fc.constantFrom('text', 'text', 'number'), path: toAnything });
  const markup = fc.record({ kind: fc.constant('xml'), path: union(toElements) });
  if (depth === 0) return fc.oneof(value, value, markup);
  const scope = fc.record({ kind: fc.constantFrom('one', 'many', 'many'), path: toAnything, item: items(depth - 1) });
  return fc.oneof(value, markup, scope, scope, objects(depth - 1));
}

export function objects(depth: number): Arbitrary<Item> {
  return fc.record({ kind: fc.constant('object'), members: fc.array(items(depth), { minLength: 1, maxLength: 3 }) });
}
