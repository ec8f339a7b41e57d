import { expect, test } from 'vitest';
import { LineCounter } from './line-counter.ts';

test.each([
  ['CSV', true, 'a,b\r\n"x\n""y""\n",é\r\n"",1\r\nunfinished', 3],
  ['JSON Lines', false, '{"a":"\\""}\n{"a":1}\n', 2],
])('counts the rows of %s wherever its chunks are cut', (_, skipsQuoted, text, count) => {
  const bytes = new TextEncoder().encode(text);
  for (let cut = 0; cut <= bytes.length; cut++) {
    const lines = new LineCounter(skipsQuoted);
    lines.add(bytes.subarray(0, cut));
    expect(lines.add(bytes.subarray(cut))).toBe(count);
  }
});
