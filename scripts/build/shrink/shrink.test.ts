import { runInNewContext } from 'node:vm';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { groupByLikeness } from './order.ts';
import { shortenPrivateMembers } from './private-members.ts';
import { shortenProperties } from './properties.ts';

const run = (script, globals = {}) => runInNewContext(transformSync(script, { loader: 'ts' }).code, globals);

test('shortens an internal property alike in every script', () => {
  const scripts = shortenProperties(
    [
      'var total = 2, sum = { total, double() { return 2 * this.total; } };',
      'var { total: n } = sum; n + sum.double()',
    ],
    new Set(),
  );
  expect(scripts.join('')).not.toMatch(/double|\.total/);
  expect(run(scripts.join(''))).toBe(6);
});

test.each([
  ['known outside', 'var a = { shared: 1 }; a.shared + look(a)'],
  ['named by a string', 'var a = { first: 1 }; a.first + ("first" in a)'],
  ['a key of a table', 'var table = { first: 1 }; ({ first: 1 }).first + table[key]'],
  ['a key of a table in a member', 'var a = {}; a.table = { first: 1 }; ({ first: 1 }).first + a.table[key]'],
  ['listed', 'var a = { first: 1 }; a.first + (Object.keys(a)[0] === key)'],
  ['only read', 'given.first + 1'],
  ['only written', 'look({ first: 2 })'],
])('keeps a property that is %s', (_name, script) => {
  const globals = { key: 'first', given: { first: 1 }, look: (value) => value.shared ?? value.first };
  expect(run(shortenProperties([script], new Set(['shared', 'keys']))[0], globals)).toBe(2);
});

test('shortens private members, but not what may belong to another object', () => {
  const script = shortenPrivateMembers(
    'a.ts',
    `class Counter {
      private count = 1;
      #step = 2;
      private size = 3;
      private inner = 4;
      private get double() { return this.count * 2; }
      private set double(value) { this.count = value / 2; }
      add(other: Counter) {
        this.double = 10;
        const { count } = this;
        const object = { inner: 100, read() { return this.inner; } };
        return [count + this.double, this.#step + other.#step, this.size + other.size, this.inner + object.read()];
      }
    }
    class Child extends Counter { private own = 5; read() { return this.own; } }
    [...new Child().add(new Counter()), new Child().read()].join();`,
  );
  expect(script).not.toMatch(/\.count|step|double/);
  expect(run(script)).toBe('15,4,6,104,5');
});

test('moves functions and classes ahead of the statements that run code, which keep their order', () => {
  const script = groupByLikeness(
    '(function(){var n=1;var A=class{get(){return n}};n++;var B=class extends A{};var C=class{static m=n};' +
      'function f(){return new B().get()+C.m}return f()})()',
  );
  expect(script).toMatch(/var f=\(\)=>.*var n=/);
  expect(run(script)).toBe(4);
});

test('keeps a function that an arrow cannot stand in for', () => {
  const script = groupByLikeness(
    '(function(){function a(){return this.n}function b(){return arguments[0]}function C(){}function*d(){yield 4}' +
      'return a.call({n:1})+b(2)+(new C instanceof C)+d().next().value})()',
  );
  expect(run(script)).toBe(8);
});
