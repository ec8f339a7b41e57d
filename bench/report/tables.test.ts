import { expect, test } from 'vitest';
import { median } from '../results.ts';
import { headline } from './publish.ts';
import { report } from './tables.ts';

const resultsOf = (races) => ({ browsers: [], runs: 3, races, longestTasks: {}, scale: [] });
const rowsOf = (races) => report(resultsOf(races)).replace(/ +/g, ' ').split('\n');
const race = (shape, times) => ({ heat: 'main', shape, megabytes: 100, fields: 7, times, trials: [] });

const RACES = [
  race('a', { events: [1000, 900, 1100], rows: [500], csv: [250], saxes: [1000], reading: [100] }),
  race('b', { events: [125], rows: [250], csv: [125], easysax: [2000], reading: [100] }),
];

test('a median is the middle value, or the mean of the middle two', () => {
  expect([median([100, 9, 20]), median([4, 1, 2, 10])]).toEqual([20, 3]);
});

test('a ratio is to the fastest peer on each shape, and never to a yardstick', () => {
  expect(rowsOf(RACES)).toContain('| Geometric mean | | 4.0× | 4.0× | 8.0× | 14.1× |');
  expect(headline(resultsOf(RACES)).replace(/\s+/g, ' ')).toContain(
    'events come 4.0 times, rows 4.0 times and CSV 8.0',
  );
});

test('a speed has its spread, if there were several runs', () => {
  expect(rowsOf(RACES)).toContain('| a | saxes | 100 | 100 ±10% | 200 | 400 | 1,000 |');
});

test('a first parse is held against an empty worker', () => {
  const small = { ...race('a', { events: [60], rows: [90], 'empty-worker': [20] }), heat: 'sizes', megabytes: 0.01 };
  expect(rowsOf([small])).toContain('| 10 KB | 3.0× | 4.5× |');
});

test('what was not measured is not shown', () => {
  expect(rowsOf([])).toEqual(['']);
  expect(rowsOf([race('a', { events: [100] })]).join()).not.toMatch(/peer|Rows|NaN/);
});

test('a native parser has a table of its own, and is never the fastest peer', () => {
  const rows = rowsOf([race('a', { events: [1000], csv: [400], saxes: [2000], expat: [500] })]);
  expect(rows).toContain('| Shape | expat, MB/s | Events ÷ expat | CSV ÷ expat |');
  expect(rows).toContain('| a | 200 | 0.50 | 1.25 |');
  expect(rows).toContain('| a | saxes | 50 | 100 | 250 |');
  expect(rowsOf(RACES).join()).not.toMatch('Native');
});

test('a job with a file of its own is measured by the size of that', () => {
  const times = { plain: [500], zip: [1000], easysax: [2000] };
  const rows = rowsOf([{ ...race('track', times), heat: 'changes', ownMegabytes: { zip: 50 } }]);
  expect(rows).toContain('| A zip of 10,000 documents of 5 KB | 50 | 0.25 | 1.0× |');
});
