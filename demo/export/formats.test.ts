import { describe, expect, test } from 'vitest';
import { CSV, JSON_LINES } from './formats.ts';

const cell = (value) => CSV.line({ a: value, b: 'b' }, ['a', 'b']).slice(0, -',b\r\n'.length);

describe('CSV', () => {
  test('starts with a byte-order mark, and guards its header like any other line', () => {
    expect(CSV.header(['né', '@id'])).toBe("\ufeffné,'@id\r\n");
  });

  test.each(['=1+1', '+A1', '-A1', '@SUM(A1)', '-1+1', '-', '  =1', '＝1', '-1e', '-2-3'])(
    'keeps %j as text',
    (text) => {
      expect(cell(text)).toBe(`'${text}`);
    },
  );

  test.each(['\t=1', '\r=1', '\n=1'])('keeps %j as text, in quotes', (text) => {
    expect(cell(text)).toBe(`"'${text}"`);
  });

  test.each(['-1', '-97.7324497', '-.5', '-1.5E-7', '+3', '007', -4.25, -1e21])(
    'leaves the number %j alone',
    (value) => {
      expect(cell(value)).toBe(String(value));
    },
  );

  test('quotes what would end a cell in any locale', () => {
    expect(['a,b', 'a;=1', 'say "hi"', 'a\nb', '-1,5'].map(cell)).toEqual([
      '"a,b"',
      '"a;=1"',
      '"say ""hi"""',
      '"a\nb"',
      '"-1,5"',
    ]);
  });

  test('joins a list, and guards the whole', () => {
    expect([['a', null, 'c'], ['=1', 'b'], [-1, -2], [null, null], null].map(cell)).toEqual([
      'a |  | c',
      "'=1 | b",
      "'-1 | -2",
      '',
      '',
    ]);
  });

  test('never writes a blank line', () => {
    expect(CSV.line({ a: null }, ['a'])).toBe('""\r\n');
  });
});

test('JSON Lines keeps values as they are, a row to a line', () => {
  expect(JSON_LINES.line({ a: '=1\n', b: [1, null] }, ['a', 'b'])).toBe('{"a":"=1\\n","b":[1,null]}\n');
});
