import { afterAll, expect, test } from 'vitest';
import { countWork, startCounting, stopCounting } from '../../../testing/count-work.ts';
import { asFile, inChunks } from '../../../testing/data-checks.ts';

await startCounting();
afterAll(stopCounting);
const { createParser } = await import('../../../client/direct.ts');
const { parse } = createParser({ scanner: 'portable' });

const COUNT = 150;
/** Ten if linear, and a hundred if quadratic. */
const MOST_GROWTH = 20;

const list = (count, item) => Array.from({ length: count }, (_, index) => item(1e4 + index)).join('');
const inRoot = (piece) => (count) => `<r>${piece.repeat(count)}</r>`;
/** The closed elements earn the repairs enough looks for every unclosed one to reach the end. */
const unclosedBefore = (piece) => (count) =>
  `<r><e>${'<c/>'.repeat(count * 4)}${list(count / 3, (id) => `<n${id}>`)}${piece.repeat(count)}</e></r>`;

const DAMAGE = [
  ['an unclosed leaf in every record', inRoot('<e><a>1\n<b k="">x<T></b></e>\n')],
  ['every record unclosed', inRoot('<e><a>1</a>\n')],
  ['every record unclosed, past the depth limit', inRoot('<e><a>1</a>\n'), { depth: 20 }],
  ['every other record unclosed, past the byte limit', inRoot('<e><a>1</a><e/>\n'), { tokenBytes: 500 }],
  ['one unclosed record before all the others', (count) => `<r><e>${'<e><a>1</a><?p?></e>\n'.repeat(count)}</r>`],
  [
    'unclosed elements of distinct names',
    (count) => `<r><e>${list(2 * count, (id) => `<n${id} k=""><c/>`)}</e></r>`,
    { depth: 4096 },
  ],
  [
    'unclosed elements before much whitespace',
    (count) => `<r><e>${list(count, (id) => `<n${id}>`)}${' \n'.repeat(100 * count)}</e></r>`,
  ],
  ['unclosed elements before whitespace in many pieces', unclosedBefore('<?p?> '.repeat(20))],
  ['markup in a value of every record', inRoot('<e k="<a h="u">x</a>"/>')],
  ['half a value in every record', inRoot('<e k="x\n<e k="y"/>')],
  ['every document cut off', (count) => '<?xml version="1.0" encoding="latin1"?><r><e/><e>'.repeat(count)],
];

test.each(DAMAGE)('ten times the input takes about ten times the work, with %s', (_, write, limits = {}) =>
  expectLinear(write, inChunks(128), { limits }),
);

test.each(DAMAGE)('so it does with lookAhead, with %s', (_, write, limits = {}) =>
  expectLinear(write, asFile, { limits, lookAhead: true }),
);

async function expectLinear(write, way, options) {
  const work = [];
  for (const count of [COUNT, 10 * COUNT]) {
    const source = way(Buffer.from(write(count)));
    const reader = parse(source, { mode: 'recover', positions: true, ...options });
    work.push(await countWork(() => reader.elements('e').fold(() => null, null)));
    expect(reader.warnings).not.toEqual([]);
  }
  const [small, large] = work;
  expect(large.steps / small.steps).toBeGreaterThan(4);
  expect(large.steps / small.steps).toBeLessThan(MOST_GROWTH);
  expect(large.copied / small.copied).toBeLessThan(MOST_GROWTH);
}
