import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../common/model/settings.ts';
import { TextJoiner } from './text-joiner.ts';

// Each is long enough to leave the heap.
const words = '\ufeff😀é'.padEnd(2 ** 24 + 1, 'x');
const spaces = '\n'.padEnd(2 ** 24 + 1);

test.each([
  ['keep', [words, spaces, 'y'], `${words}${spaces}y`],
  ['drop-blank', [spaces, ' '], undefined],
  ['drop-blank', [spaces, words, ' '], `${spaces}${words} `],
  ['trim', [words, spaces, 'y', spaces, ' '], `${words}${spaces}y`],
  ['collapse', [words, spaces, 'y', spaces], `${words} y`],
])('joins a very long text under %s, and the next one apart from it', (whitespace, pieces, expected) => {
  const joiner = new TextJoiner({ whitespace, splitText: Infinity, limits: DEFAULT_LIMITS });
  const texts = [];
  const emit = ({ text }) => texts.push(text);
  for (const text of [pieces, ['next']]) {
    joiner.begin(0, null);
    for (const piece of text) joiner.add(piece, emit);
    joiner.end(emit);
  }
  expect(texts.pop()).toBe('next');
  expect(texts[0] === expected).toBe(true);
});
