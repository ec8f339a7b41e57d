import { expect, test } from 'vitest';
import { shortenPrivateNames } from './private-names-plugin.ts';

const shorten = (code: string) => shortenPrivateNames(code, 'own.ts').code;

test('gives the private members of each class the same names', () => {
  expect(
    shorten(`class A { private tally = 0; private bump() { this.tally++; } run() { return () => this.bump(); } }
      class B { private size = 0; limit = 1; left() { const { size, limit } = this; return { size, limit }; } }`),
  ).toBe(`class A { private e = 0; private t() { this.e++; } run() { return () => this.t(); } }
      class B { private e = 0; limit = 1; left() { const { e: size, limit } = this; return { size, limit }; } }`);
});

test('avoids a short name that the class has already', () => {
  expect(shorten('class A { private tally = 0; e = 1; }')).toBe('class A { private t = 0; e = 1; }');
});

test.each([
  ['another instance', 'class A { private tally = 0; add(other: A) { this.tally += other.tally; } }'],
  ['a pattern', 'class A { private tally = 0; add({ tally }: A) { this.tally += tally; } }'],
  ['an inner function', 'class A { private tally = 0; view() { return { read() { return this.tally; } }; } }'],
  ['an inner class', 'class A { private tally = 0; kind() { return class { copy = this.tally; }; } }'],
  ['a subclass', 'class A extends B { private tally = 0; }'],
])('keeps a name that it cannot be sure of, in %s', (_, code) => expect(shorten(code)).toBe(code));
