import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { inChunks } from '../../testing/data-checks.ts';
import { outcomeOf, rawBytes } from '../../testing/outcomes.ts';

const BODY = '<!DOCTYPE bill [<!ENTITY to "Zoë">]>\n<bill for="café\nau lait">\n&to; owes 5 €<![CDATA[\n½]]></bill>\n';
const EVENTS = [
  { type: 'start', name: 'bill', attributes: { for: 'café au lait' } },
  { type: 'text', text: '\nZoë owes 5 €\n½' },
  { type: 'end', name: 'bill' },
];

const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const windows1252 = (text) => rawBytes(text.replace('€', '\x80'));

/** How it is saved, what it declares, and the warnings that this earns. */
const ENCODINGS = [
  ['UTF-8', 'UTF-8', (text) => Buffer.from(text), []],
  ['UTF-8 with a mark', 'utf8', (text) => Buffer.from(`\ufeff${text}`), []],
  ['UTF-8', 'UTF-16', (text) => Buffer.from(text), ['encoding-mismatch']],
  ['UTF-8 with a mark', 'ISO-8859-1', (text) => Buffer.from(`\ufeff${text}`), ['encoding-mismatch']],
  ['UTF-16LE with a mark', 'UTF-16', (text) => utf16(`\ufeff${text}`), []],
  ['UTF-16LE with a mark', 'UTF-8', (text) => utf16(`\ufeff${text}`), ['encoding-mismatch']],
  ['UTF-16BE', 'UTF-16BE', (text) => utf16(text).swap16(), []],
  ['UTF-32LE with a mark', 'UTF-32', (text) => utf32(`\ufeff${text}`), []],
  ['windows-1252', 'Cp1252', windows1252, []],
  ['windows-1252', 'ISO-8859-1', windows1252, []],
  ['gzipped windows-1252', 'windows-1252', (text) => gzipSync(windows1252(text)), []],
];

const PADDINGS = [
  ['', '', []],
  ['\n\n', '\n\n', ['misplaced-declaration']],
  ['', '\x1a', ['text-outside-root']],
  ['', '\0\0\0\0', ['text-outside-root']],
];

describe.each(ENCODINGS)('a document saved as %s that declares %s', (_saved, declared, encode, encodingWarnings) => {
  test.each(PADDINGS)('reads the same between %j and %j, with any line ends', async (before, after, more) => {
    for (const lineEnd of ['\n', '\r\n', '\r']) {
      const text = `${before}<?xml version="1.0" encoding="${declared}"?>\n${BODY}${after}`.replaceAll('\n', lineEnd);
      for (const size of [1000, 1]) {
        const { events, warnings, error } = await outcomeOf(
          encode(text),
          { whitespace: 'keep' },
          'simd',
          inChunks(size),
        );
        expect({ events, error }).toEqual({ events: EVENTS, error: null });
        expect(warnings.map(({ code }) => code).sort()).toEqual([...encodingWarnings, ...more]);
      }
    }
  });
});

test.each([
  ['windows-1252 that declares UTF-8', 'UTF-8', windows1252, 'invalid-bytes', []],
  ['UTF-8 that declares windows-1252', 'windows-1252', (text) => Buffer.from(text), undefined, ['encoding-mismatch']],
])('%s is never misread in silence', async (_about, declared, encode, errorCode, warningCodes) => {
  const { warnings, error } = await outcomeOf(encode(`<?xml version="1.0" encoding="${declared}"?>${BODY}`));
  expect([error?.code, warnings.map(({ code }) => code)]).toEqual([errorCode, warningCodes]);
});
