import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomElement } from '../../testing/random-trees.ts';
import { checkTables } from '../../testing/table-checks.ts';
import { dataPath, dataRows } from '../../testing/test-data.ts';
import { parse, serialize } from '../direct.ts';

const RUNS = Number(process.env.XMLFOLD_SUGGEST_RUNS ?? 60);

describe.skipIf(dataRows('corpus').length === 0)('the corpus', () => {
  // A schema has no one kind of record that a person would come for.
  const isClear = (file) => file !== 'service.wsdl';

  test.each(dataRows('corpus'))('$file has every value in its row', async ({ file, options, record, records }) => {
    const bytes = readFileSync(dataPath('corpus', file));
    const [first] = await checkTables(bytes, options, 2);
    if (!isClear(file)) return;
    expect(first.name).toBe(record.split(/[/:]/).at(-1));
    expect(first.count).toBe(records);
    expect(await parse(bytes, options).records(record, {}, { nested: false }).count()).toBe(records);
  });
});

/** Values of a column mostly come from one of these, so that columns get types, and sometimes from another. */
const FAMILIES = [
  ['1', '-2', '30', '4.50', '7.2e-05', ' 8 ', '1.250', 'NaN', '+6'],
  ['1,5', '1.024,50', '2', '1,000', '3 000,1'],
  ['5 kg', '6.5kg', '$7'],
  ['true', 'FALSE', '1', '0', 'yes', 'no'],
  ['2024-03-09', '2024-02-29', '2011-08', '9 Mar 2024', '2024-03-09T10:00:00Z', '20240309', '2023-02-29'],
  ['03/04/2024', '27/10/2023', '10/27/2023', '1.2.2024 9:15'],
  ['a', 'b', ' a', 'a  b', '01', '1.0', "it's", '&quot;', "'&quot;", '__proto__', ']|//*['],
  ['', ' ', '007', 'two words', '1<!--c-->2', '1<!--c--> <![CDATA[2]]>'],
];
const ELEMENTS = [
  'a',
  'b',
  'item',
  'p:a',
  'q:a',
  'z:a',
  'key',
  'name',
  'value',
  'true',
  'dict',
  'i',
  'and',
  '__proto__',
];
const ATTRIBUTES = ['id', 'k', 'v', 'name', 'p:id', 'z:id', 'xml:space'];

/** A document's elements follow a few templates, as real ones do. */
function randomDocument(next) {
  const pick = (list) => list[next(list.length)];
  const valueFrom = (family) => pick(next(12) ? family : pick(FAMILIES));
  const familyOf = () => pick(FAMILIES).filter((_, index) => index === 0 || next(2));
  const template = (depth) => ({
    name: pick(ELEMENTS),
    attributes: ATTRIBUTES.filter(() => next(5) === 0).map((name) => [name, familyOf()]),
    texts: depth === 0 || next(4) === 0 ? familyOf() : null,
    children: depth === 0 ? [] : Array.from({ length: 1 + next(3) }, () => template(next(depth))),
    most: pick([1, 1, 3]),
    holdsItself: next(8) === 0,
  });
  const write = (made, depth) => {
    const { name, attributes, texts, children, holdsItself } = made;
    const text = () => (texts && next(5) ? valueFrom(texts) : '');
    const value = (key, family) => (key === 'xml:space' ? 'preserve' : valueFrom(family).replace(/<.*/, ''));
    const tag = attributes.filter(() => next(5)).map(([key, family]) => ` ${key}="${value(key, family)}"`);
    const rounds = Array.from({ length: pick([1, 1, 2]) }, () =>
      [...children, ...(holdsItself && depth < 4 ? [made] : [])].flatMap((child) =>
        Array.from({ length: next(6) ? 1 + next(child.most) : 0 }, () => write(child, depth + 1)),
      ),
    );
    return `<${name}${tag.join('')}>${text()}${rounds.flat().slice(0, 6).join('')}${children.length ? text() : ''}</${name}>`;
  };
  const declarations = `xmlns:p="one" xmlns:q="one" xmlns:z="two"${pick(['', ' xmlns="one"'])}`;
  return write(template(3), 0).replace(/^<[^ >]+/, `$& ${declarations}`);
}

test('random records have every value in their rows, and no invalid one', async () => {
  const types = new Set();
  const numbers = fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat(9999))));
  const documents = numbers.map((stream) => randomDocument((bound) => stream.next().value % bound));
  await fc.assert(
    fc.asyncProperty(documents, async (xml) => {
      const tables = await checkTables(xml);
      for (const { type } of tables.flatMap(({ columns }) => columns)) types.add(type);
    }),
    { seed: 24, numRuns: RUNS },
  );
  expect([...types]).toEqual(expect.arrayContaining(['number', 'boolean', 'day', 'key', 'xml', 'name']));
});

test('so have random trees of awkward text', async () => {
  await fc.assert(
    fc.asyncProperty(randomElement(), async (tree) => {
      expect(await checkTables(serialize(tree))).not.toEqual([]);
    }),
    { seed: 24, numRuns: RUNS },
  );
});
