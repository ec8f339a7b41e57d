import { gzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { parse } from 'xmlfold/full';
import { readNearbyLines } from './nearby-lines.ts';

const rows = (from, to) => Array.from({ length: to - from }, (_, index) => `\t<r>é${from + index}</r>`);
const text = (end = '\n') => ['<a>', ...rows(0, 5000), '<r>x & y</r>', ...rows(5000, 9000), '</a>'].join(end);
const untabbed = (lines) => lines.map((line) => line.replace('\t', ' '));

async function around(content, options = {}) {
  const file = new Blob([content]);
  const fault = await parse(file, options)
    .outline()
    .catch((error) => error);
  return readNearbyLines({ file, ...options }, fault, new AbortController().signal);
}

test.each([
  ['UTF-8', text()],
  ['a byte-order mark and CRLF', `\ufeff${text('\r\n')}`],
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
  const long = 'x'.repeat(50_000);
  expect(await around(`<a>\n${long}& ${long}\n</a>`)).toEqual({ before: [], after: [] });
});

test('gives nothing where the file does not agree with the excerpt', async () => {
  const fault = { offset: 4, excerpt: 'other\n^' };
  expect(await readNearbyLines({ file: new Blob(['<a>\n&\n</a>']) }, fault, new AbortController().signal)).toBeNull();
});
