import { expect, test } from 'vitest';
import { compileShape } from '../records/compile-shape.ts';
import { compileRecordPath } from './compile-path.ts';

const options = { variables: { v: 'x' } };
const asPattern = (path) => compileRecordPath(path, options);
const inShape = (path) => compileRecordPath('r', options, (paths) => compileShape({ key: path }, paths, []));

function faultOf(compile, path) {
  try {
    compile(path);
  } catch (error) {
    return error;
  }
  throw new Error(`${path} was accepted`);
}

test.each([
  'a',
  '/a/b',
  '//a',
  'a//b',
  '*',
  '*:a',
  'p:a',
  'a|/b',
  'a[@k][@j="]|"]',
  " a [ @k = '' ] ",
  'a.b-c_d',
  '名前',
  'text/not/and/last',
  'a[and and (or or not(not))]',
  'a[2]/b[@k > -.5]/c[d = $v]',
  'a[b[last()] = /r/c]',
])('takes the pattern %s', (path) => expect(asPattern(path).steps.at(-1).kind).toBe('self'));

test.each([
  ['', 1],
  ['/', 2],
  ['a/', 3],
  ['a///b', 4],
  ['a|', 3],
  ['a b', 3],
  ['a[@k', 5],
  ['a[@k="v]', 6],
  ['a[]', 3],
  ['a[b = c = d]', 9],
  ['a[$unknown]', 3],
  ['a[last()]', 3],
  ['a[contains(b)]', 13],
  ['a[following-sibling::b]', 3],
  ['a/following-sibling::b', 3],
  ['a[.. = "x"]', 3],
  ['a/text()', 3],
  ['p:*', 1],
  ['a/@k', 3],
  ['.', 1],
  ['../a', 1],
  ['😀/$', 3],
])('refuses the pattern %j at column %i', (path, column) => {
  expect(faultOf(asPattern, path)).toMatchObject({ code: 'invalid-path', column });
});

test.each([
  ['..', 1],
  ['../text()', 1],
  ['/root', 1],
  ['@k/a', 3],
  ['@k[1]', 4],
  ['text()/a', 7],
  ['.[@k]', 2],
  ['following-sibling::a', 1],
  ['../following-sibling::a', 4],
  ['a//following-sibling::b', 4],
  ['../a[../b]', 6],
  ['../a[position() < last()]', 6],
])('refuses %j in a shape at column %i', (path, column) => {
  const message = expect.stringContaining("of the field 'key'");
  expect(faultOf(inShape, path)).toMatchObject({ code: 'invalid-path', column, message });
});

test.each([
  ['child::a', 1, 'in short'],
  ['a[ancestor-or-self::b]', 3, 'ancestor::a/b|b'],
  ['a/../b', 3, 'write a[b]'],
  ['(a|b)/c', 1, 'a/c|b/c'],
  ['.//a', 1, 'begin it with a name'],
  ['a[b]/c', 3, 'a/c[../b]'],
  ['a[b == 1]', 6, 'The operators are'],
  ['a[b && c]', 5, 'The operators are'],
  ['*[local-name() = "a"]', 3, '*:name'],
  ['a[count(b) > 1]', 3, 'the functions are'],
])('gives the form to write instead of %s', (path, column, advice) => {
  expect(faultOf(asPattern, path)).toMatchObject({ column, message: expect.stringContaining(advice) });
});

test('says what was expected, and points at it', () => {
  expect(faultOf(asPattern, 'node[tag')).toMatchObject({
    message: `Expected ']' at column 9 of the path 'node[tag', but found its end.`,
    excerpt: 'node[tag\n        ^',
  });
});

test('bounds length and nesting', () => {
  const nested = (levels, open, close) => `a${open.repeat(levels)}b${close.repeat(levels)}`;
  expect(asPattern(nested(32, '[b', ']')).targets.length).toBeGreaterThan(32);
  expect(asPattern(`a[${Array(5000).fill('@k = "v"').join(' or ')}]`).starts).toHaveLength(1);
  for (const path of [nested(33, '[b', ']'), `a[${'('.repeat(30_000)}]`, `a[${'not('.repeat(10_000)}]`]) {
    expect(faultOf(asPattern, path).message).toContain('nest deeper than the limit of 32');
  }
  expect(faultOf(asPattern, 'a/'.repeat(40_000)).message).toContain('limit of 65,536');
});
