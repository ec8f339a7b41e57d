import { expect, test } from 'vitest';
import { median } from '../results.ts';
import { report } from './tables.ts';

function rowsOf(results) {
  return report({ races: [], longestTasks: {}, ...results })
    .split('\n')
    .map((line) => line.replace(/ +/g, ' '));
}

function race(shape, speeds) {
  return { heat: 'plain', shape, megabytes: 30, speeds, feedings: {} };
}

test('a median is the middle value, or the mean of the middle two', () => {
  expect([median([100, 9, 20]), median([4, 1, 2, 10])]).toEqual([20, 3]);
});

test('a ratio is to the fastest peer on each shape, and never to a reference', () => {
  const rows = rowsOf({
    races: [
      race('a', { events: 100, saxes: 100, saxen: 25, xmlwf: 400, reading: 900 }),
      race('b', { events: 1600, saxes: 25, saxen: 100, xmlwf: 400, reading: 900 }),
    ],
  });
  expect(rows).toContain('| Geometric mean | | 400 | 50 | 50 | 4.00× | 400 | 900 |');
  expect(rows).toContain('| Events over the fastest peer, worst shape | ≥ 1.50× | 1.00× | no |');
});

test('an option is judged by the time that it adds', () => {
  const rows = rowsOf({ races: [race('a', { events: 130, namespaces: 100, positions: 125 })] });
  expect(rows).toContain('| Time with `namespaces`, mean | ≤ +25% | +30% | no |');
  expect(rows).toContain('| Time with `positions`, mean | ≤ +25% | +4% | yes |');
});

test('what was not measured is neither shown nor judged', () => {
  expect(rowsOf({})).toEqual(['']);
  expect(rowsOf({ races: [race('a', { events: 100 })] }).join()).not.toMatch(/Targets|peer|NaN/);
});
