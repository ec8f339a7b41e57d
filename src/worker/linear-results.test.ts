import { afterAll, describe, expect, test } from 'vitest';
import { countWork, startCounting, stopCounting } from '../testing/count-work.ts';
import { inChunks } from '../testing/data-checks.ts';

await startCounting();
afterAll(stopCounting);
const { createParser, field } = await import('../client/direct.ts');
const { parse } = createParser({ scanner: 'portable' });

/** Above the number of attributes that the scanner takes, so that both sizes are read in the same way. */
const COUNT = 300;
/** Ten if linear, and a hundred if quadratic. */
const MOST_GROWTH = 25;

const list = (count, item) => Array.from({ length: count }, (_, index) => item(1e4 + index)).join('');
const shape = {
  id: '@id',
  above: '../@id',
  text: '.',
  markup: field.xml('.'),
  first: './/c',
  numbers: field.many('c', field.number('@n')),
  deep: field.many('.//c', { n: '@n' }),
};

describe.each([
  ['records', (reader) => reader.records('a//r', shape).toArray()],
  ['plain records', (reader) => reader.records('r').toArray()],
  ['elements', (reader) => reader.elements('r').toArray()],
  ['a tree', (reader) => reader.tree()],
  ['an outline', (reader) => reader.outline()],
])('ten times the input takes about ten times the work for %s', (_name, read) => {
  test.each([
    ['many records', (count) => '<r id="1"><c n="2">x</c></r>'.repeat(count)],
    ['many children of one record', (count) => `<r>${'<c n="2">x</c> '.repeat(count)}</r>`],
    ['many distinct children', (count) => `<r>${list(count, (index) => `<e${index} k${index}=""/>`)}</r>`],
    ['many attributes', (count) => `<r${list(count, (index) => ` k${index}="1"`)}/>`],
    ['many pieces of one text', (count) => `<r><c>${'some words &amp; <![CDATA[<]]><!-- -->'.repeat(count)}</c></r>`],
    ['deep nesting in a record', (count) => `<r>${'<c n="1">x'.repeat(count)}${'</c>'.repeat(count)}</r>`],
    ['many records deep down', (count) => `${'<a>'.repeat(count)}${'<r/>'.repeat(count)}${'</a>'.repeat(count)}`],
    ['many prefixes in turn', (count) => list(count, (index) => `<r xmlns:p${index}="u"><p${index}:c/></r>`)],
    ['many missing end tags', (count) => '<r><c n="1">x<d>y</r>'.repeat(count), { mode: 'recover' }],
  ])('with %s', async (_about, write, options) => {
    const work = [];
    for (const count of [COUNT, 10 * COUNT]) {
      const source = inChunks(512)(Buffer.from(`<a id="1">${write(count)}</a>`));
      work.push(
        await countWork(() =>
          read(parse(source, { whitespace: 'trim', namespaces: true, limits: { depth: 20 * COUNT }, ...options })),
        ),
      );
    }
    const [small, large] = work;
    expect(large.steps / small.steps).toBeGreaterThan(3);
    expect(large.steps / small.steps).toBeLessThan(MOST_GROWTH);
    expect(large.copied / small.copied).toBeLessThan(MOST_GROWTH);
  });
});
