import { expect, test } from 'vitest';
import { compilePath, compilePattern } from './compile-path.ts';

const asPattern = (path) => compilePattern(path, {});
const inShape = (path) => compilePath(path, { prefixes: {}, isPattern: false }, [], 0);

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
])('takes the pattern %s', (path) => expect(asPattern(path).steps.at(-1).kind).toBe('self'));

test.each([
  ['', 1],
  ['/', 2],
  ['a/', 3],
  ['a///b', 4],
  ['a|', 3],
  ['a b', 3],
  ['node[tag]', 6],
  ['a[1]', 3],
  ['a[@k', 5],
  ['a[@k=v]', 6],
  ['a[@k="v]', 6],
  ['a[@k!="v"]', 5],
  ['a[@k and @j]', 6],
  ['a/text()', 7],
  ['child::a', 1],
  ['p:*', 1],
  ['a/@k', 3],
  ['.', 1],
  ['.//a', 1],
  ['../a', 1],
  ['(a|b)/c', 1],
  ['😀/$', 3],
])('refuses the pattern %j at column %i', (path, column) => {
  expect(faultOf(asPattern, path)).toMatchObject({ code: 'invalid-path', column });
});

test.each([
  ['/a', 1],
  ['//a', 1],
  ['..', 3],
  ['../a', 4],
  ['..//@k', 3],
  ['a/../@k', 3],
  ['@k/a', 3],
  ['@k[@j]', 3],
  ['@*', 2],
  ['.[@k]', 2],
])('refuses %j in a shape at column %i', (path, column) => {
  expect(faultOf(inShape, path)).toMatchObject({ code: 'invalid-path', column });
});

test('says what was expected, and points at it', () => {
  expect(faultOf(asPattern, 'node[tag]')).toMatchObject({
    message: `Expected '@' at column 6 of the path 'node[tag]', but found 'tag'. A predicate is [@name] or [@name="value"].`,
    excerpt: 'node[tag]\n     ^',
  });
});
