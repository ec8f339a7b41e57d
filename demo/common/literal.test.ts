import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toLiteral } from './literal.ts';

const pieces = ["'", '"', '\\', '`', '\n', '\u2028', '\ud800', '</script>', '<!--', '__proto__', 'a', '1', 'é', ' '];
const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 4 });

test('a literal evaluates to the data that it was written from, and cannot end an inline script', () => {
  const data = fc.array(fc.tuple(text, fc.oneof(text, fc.array(text), fc.constant(null)))).map(Object.fromEntries);
  fc.assert(
    fc.property(data, (value) => {
      const literal = toLiteral(value);
      expect(runInNewContext(`JSON.stringify(${literal})`)).toBe(JSON.stringify(value));
      expect(literal).not.toMatch(/<\/script|<!--/);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('a literal reads as a person would write it', () => {
  expect(toLiteral({ name: 'tag[@k="name"]/@v', 'a b': {} })).toBe(`{ name: 'tag[@k="name"]/@v', 'a b': {} }`);
});
