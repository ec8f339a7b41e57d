import { parse as readCsv } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inChunks } from '../../testing/data-checks.ts';
import { createParser, extract, field } from '../direct.ts';

const textOf = (stream) => new Response(stream).text();
/** Long values are escaped in slices of this many units. */
const SLICE = 16_384;

/** Reads a joined cell from the left, where a backslash makes the next character plain. */
function unjoin(cell, separator) {
  const values = [''];
  for (let at = 0; at < cell.length; at++) {
    if (cell.startsWith(separator, at)) {
      values.push('');
      at += separator.length - 1;
    } else {
      values[values.length - 1] += cell[at] === '\\' ? cell[++at] : cell[at];
    }
  }
  return values;
}

describe.each(['simd', 'portable'])('with the %s scanner', (scanner) => {
  const { parse } = createParser({ scanner });
  const joined = (values, join) => {
    const xml = `<e>${values.map((value) => `<v>${value}</v>`).join('')}</e>`;
    return textOf(
      parse(xml)
        .records('e', { v: field.many('v') })
        .csv({ join, header: false, formulas: 'keep' }),
    );
  };

  test.each([
    ['1234567890123456768', '1234567890123456768'],
    ['-01234567890123456768.0', '-1234567890123456768'],
    ['1180591620717411303424', '1180591620717411303424'],
    ['1.23456789012345e18', '1234567890123450000'],
    ['6.02e23', '6.02e+23'],
  ])('a table writes the number %s as %s', async (text, written) => {
    // Enough rows for the kernel to take over.
    const xml = `<r><h>${text}</h>${`<e>${text}</e>`.repeat(50)}</r>`;
    const shape = { v: field.number('.'), h: field.number('../h'), all: field.many('.', field.number('.')) };
    for (const toSource of [(bytes) => bytes, inChunks(7)]) {
      const rows = () => parse(toSource(Buffer.from(xml))).records('e', shape);
      expect(await textOf(rows().csv({ header: false }))).toBe(`${written},${written},"[${written}]"\r\n`.repeat(50));
      expect(await textOf(rows().csv({ header: false, join: '|' }))).toBe(
        `${written},${written},${written}\r\n`.repeat(50),
      );
      expect(await textOf(rows().jsonLines())).toBe(`{"v":${written},"h":${written},"all":[${written}]}\n`.repeat(50));
      const number = Number(text);
      expect(await rows().toArray()).toEqual(Array(50).fill({ v: number, h: number, all: [number] }));
    }
    const [root] = await parse(xml).elements('r').toArray();
    expect(extract(root, { v: field.number('e') })).toEqual({ v: Number(text) });
  });

  test('a separator that a value begins and the next separator completes is escaped', async () => {
    expect(await joined(['a|', 'b'], '||')).toBe('a\\|||b\r\n');
    expect(await joined(['a', '|b|'], '||')).toBe('a|||b|\r\n');
  });

  test('a joined list can be split again, wherever the slices of its values end', () => {
    const ends = fc.string({ unit: fc.constantFrom(...'|||;\\"a😀'), maxLength: 5 });
    const values = fc.tuple(fc.constantFrom(0, 0, SLICE - 3), ends).map(([length, end]) => 'x'.repeat(length) + end);
    const lists = fc.array(values, { minLength: 1, maxLength: 3 });
    const splitsAgain = async (list, join) => {
      const [[cell]] = readCsv(await joined(list, join));
      expect(unjoin(cell, join)).toEqual(list);
    };
    const separators = fc.constantFrom('|', '||', '|;|', '|||', '😀😀');
    return fc.assert(fc.asyncProperty(lists, separators, splitsAgain), { seed: 1, numRuns: 100 });
  });

  test.each([
    [' -1', ',1.5', 'e+7 ', ''],
    ['', ' ', '-.5', ''],
    ['-1', ',1.5', '+A1', "'"],
    ['-', '.5', '', "'"],
    ['-1e5', '.5', '', "'"],
    ['', ' ', '=1', "'"],
    ['x', '😀"', '=1', ''],
  ])('writes %j, then %j many times, then %j', async (start, unit, end, guard) => {
    const text = start + unit.repeat(SLICE + 1) + end;
    const read = (...shape) => parse(`<r><e k="é">${text}</e></r>`).records('e', ...shape);
    const shape = { v: '.', all: field.many('.') };
    const cells = readCsv(await textOf(read(shape).csv({ header: false })));
    expect(cells).toEqual([[guard + text, JSON.stringify([text])]]);
    expect(await textOf(read(shape).jsonLines())).toBe(`${JSON.stringify({ v: text, all: [text] })}\n`);
  });

  test('a long record without a shape is the same as JSON Lines and as an object', async () => {
    const xml = `<r><e k="1"><a/><a j="">${'x"😀'.repeat(300_000)}<b>1</b></a><__proto__/></e><e>2</e></r>`;
    const lines = (await parse(xml).records('e').toArray()).map((record) => `${JSON.stringify(record)}\n`);
    expect((await textOf(parse(xml).records('e').jsonLines())) === lines.join('')).toBe(true);
  });

  test('a long run of whitespace inside a trimmed text comes in order, and at its end is dropped', async () => {
    const space = ' \n\t'.repeat(400_000);
    const xml = `<!DOCTYPE r [<!ENTITY s "${space}">]><r>a&s;&s;b&s;c&s;&s;<e/>d</r>`;
    const events = await parse(xml, { whitespace: 'trim', splitText: 65_536 }).toArray();
    const sketch = events.map((event) => (event.type === 'text' ? event.text + (event.more ? '' : '.') : '/')).join('');
    expect(sketch === `/a${space}${space}b${space}c.//d./`).toBe(true);
    expect(Math.max(...events.map(({ text = '' }) => text.length))).toBe(65_536);
  });
});
