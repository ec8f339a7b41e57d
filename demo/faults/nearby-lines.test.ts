import { gzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { parse } from 'xmlfold/full';
import { agreesWith, readNearbyLines } from './nearby-lines.ts';

const rows = (from, to) => Array.from({ length: to - from }, (_, index) => `\t<r>é${from + index}</r>`);
const text = (end = '\n') => ['<a>', ...rows(0, 5000), '<r>x & y</r>', ...rows(5000, 9000), '</a>'].join(end);
const untabbed = (lines) => lines.map((line) => line.replace('\t', ' '));

async function around(content, options = {}) {
  const file = new Blob([content]);
  const fault = await parse(file, options)
    .outline()
    .catch((error) => error);
  const lines = await readNearbyLines({ file, ...options }, fault, new AbortController().signal);
  expect(agreesWith(fault.excerpt, lines)).toBe(true);
  return { before: lines.before, after: lines.after };
}

test.each([
  ['UTF-8', text()],
  ['a byte-order mark and CRLF', `\ufeff${text('\r\n')}`],
  ['lines that end in CR', text('\r')],
  ['UTF-16', Buffer.from(`\ufeff${text()}`, 'utf16le')],
  ['a declared encoding', Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text()}`, 'latin1')],
  ['a chosen encoding', Buffer.from(text(), 'latin1'), { encoding: 'windows-1252' }],
  ['a gzip', gzipSync(Buffer.from(text()))],
  ['a zip', zipSync({ 'a.xml': Buffer.from('<a/>'), 'b.xml': Buffer.from(text()) }), { entry: 'b.xml' }],
])('finds the lines around a fault in %s', async (_, content, options) => {
  expect(await around(content, options)).toEqual({
    before: untabbed(rows(4996, 5000)),
    after: untabbed(rows(5000, 5004)),
  });
});

test('stops at both ends of the file, and at a line too long to see past', async () => {
  expect(await around('<a>\n&\n</a>\n')).toEqual({ before: ['<a>'], after: ['</a>'] });
  const long = 'x😀'.repeat(50_000);
  expect(await around(`<a>\n${long}& ${long}\n</a>`)).toEqual({ before: ['<a>'], after: [] });
});

test('notices a file that does not agree with the excerpt, or lacks the place', async () => {
  const at = (line, column) =>
    readNearbyLines({ file: new Blob(['<a>\n&\n</a>']) }, { line, column }, new AbortController().signal);
  expect(agreesWith('other\n^', await at(2, 1))).toBe(false);
  expect([await at(2, 9), await at(9, 1)]).toEqual([null, null]);
});
