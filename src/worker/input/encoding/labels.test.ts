import { expect, test } from 'vitest';
import { findEncoding } from './labels.ts';

test.each(
  Object.entries({
    'utf-8': ['UTF8', 'utf_8', 'utf-8-sig', 'cp65001'],
    'utf-16le': ['UTF16', 'utf_16_le', 'UCS2', 'Unicode', 'ISO-10646-UCS-2'],
    'utf-16be': ['UTF16BE', 'unicodeFFFE'],
    'utf-32le': ['UTF-32LE', 'ucs-4le'],
    'utf-32be': ['UTF-32', 'ISO-10646-UCS-4'],
    'windows-1252': ['Latin-1', 'ISO8859_1', '8859-1', 'ISO-Latin-1', 'Cp1252', 'win-1252', 'Windows1252', 'us_ascii'],
    'iso-8859-15': ['latin-9', 'ISO_8859_15'],
    shift_jis: ['cp932', 'ShiftJIS', 'Windows_31J'],
    gbk: ['CP936', 'GB-2312'],
    'euc-kr': ['cp949', 'EUC_KR'],
    big5: ['cp950', 'BIG-5'],
    'koi8-r': ['KOI8R'],
    macintosh: ['MacRoman'],
  }),
)('knows other spellings of %s', (name, labels) => {
  expect(labels.map((label) => findEncoding(label, false)?.name)).toEqual(labels.map(() => name));
});

test.each(['', 'ansi', 'utf-7', 'iso-2022-kr', 'iso-8859-12', 'constructor'])('does not guess at %j', (label) => {
  expect(findEncoding(label, false)).toBeNull();
});

test.each([
  ['latin1', 'iso-8859-1'],
  ['US-ASCII', 'us-ascii'],
  ['ANSI_X3.4-1968', 'us-ascii'],
  ['ISO-8859-9', 'iso-8859-9'],
  ['cp1252', 'windows-1252'],
])('takes %s exactly as %s', (label, name) => {
  expect(findEncoding(label, true)?.name).toBe(name);
});
