import { expect, test } from 'vitest';
import { Tally } from './tally.ts';

function tallyOf(cells) {
  const tally = new Tally();
  for (const cell of cells) tally.add(cell);
  return tally;
}

test.each([
  [[0.1, 0.2], 0.3, true],
  [[0.1, 0.2, -0.3], 0, true],
  [[7.2e-5, 1], 1.000072, true],
  [Array(100_000).fill(19.99), 1_999_000, true],
  [[27.900000000000002, 0.1], 28, false],
  [[2 ** 60, 1], 1.15292150461e18, false],
  [[Infinity, 1], Infinity, true],
])('sum %# has no noise, and says whether it is exact', (cells, value, isExact) => {
  expect(tallyOf(cells).sum).toEqual({ value, isExact });
});

test('a row has a value if any item of its list has', () => {
  const tally = tallyOf([[null, 'a', ['a']], [], [' '], null, false]);
  expect([tally.rows, tally.filled, tally.commonest(1)]).toEqual([5, 2, [['a', 2]]]);
});

test('a common value that comes late among very many is found, in bounded memory', () => {
  const tally = tallyOf(Array.from({ length: 60_000 }, (_, n) => (n > 30_000 && n % 10 === 0 ? 'common' : `v${n}`)));
  const [[value, count]] = tally.commonest(1);
  expect([value, tally.isPruned]).toEqual(['common', true]);
  expect(count).toBeLessThanOrEqual(2999);
  expect(tally.counts.size).toBeLessThanOrEqual(5000);
});
