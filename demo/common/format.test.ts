import { expect, test } from 'vitest';
import { countOf, formatBytes, formatDuration, shorten } from './format.ts';

test('counts have commas', () => {
  expect([countOf(1, 'row'), countOf(1_234_567, 'row')]).toEqual(['1 row', '1,234,567 rows']);
});

test('a value that rounds up to the next unit is written in that unit', () => {
  expect([999, 999_600, 999_900_000].map(formatBytes)).toEqual(['999 bytes', '1 MB', '1 GB']);
  expect([12.4, 999.7, 59_980, 125_000].map(formatDuration)).toEqual(['12 ms', '1.0 s', '1 min 0 s', '2 min 5 s']);
});

test('shortening keeps characters whole', () => {
  expect([shorten('a😀b', 2), shorten('ab', 2)]).toEqual(['a…', 'ab']);
});
