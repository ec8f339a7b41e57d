import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type InputOptions, latin1, readInput, split, utf16, utf32 } from '../../../testing/read-input.ts';

const MARK = '\ufeff';
const BODY = '<a>é € 😀 \ufffd</a>';
const declare = (label: string, version = '1.0') => `<?xml version="${version}" encoding="${label}"?>`;
const utf8 = (text: string) => Buffer.from(text);

/** Reads whole and in chunks of each small size, which must all agree. */
async function read(bytes: Uint8Array, options?: InputOptions) {
  const results = [];
  for (const size of [bytes.length, 1, 2, 3, 5]) {
    const { text, encoding, warnings, error } = await readInput(split(bytes, [size]), options);
    results.push(error ? { error: error.code, message: error.message } : { text, encoding, warnings });
    expect(results.at(-1)).toEqual(results[0]);
  }
  return results[0];
}

describe.each([
  ['utf-16le', 'UTF-16', (text: string) => utf16(text, 'le')],
  ['utf-16be', 'UTF-16', (text: string) => utf16(text, 'be')],
  ['utf-32le', 'UTF-32', (text: string) => utf32(text, 'le')],
  ['utf-32be', 'UTF-32', (text: string) => utf32(text, 'be')],
])('%s', (encoding, family, save) => {
  test.each([MARK, MARK + declare(family), declare(family), declare(encoding)])('is known by %j', async (opening) => {
    const text = opening + BODY;
    expect(await read(save(text), { mode: 'strict' })).toEqual({ text, encoding, warnings: [] });
  });

  test.each(['', MARK + declare('UTF-8'), `\n${declare('latin1')}`])('is tolerated after %j', async (opening) => {
    const text = opening + BODY;
    expect(await read(save(text))).toEqual({ text, encoding, warnings: ['encoding-mismatch'] });
    expect(await read(save(text), { mode: 'strict' })).toMatchObject({ error: 'encoding-mismatch' });
  });

  test('takes its byte order from the bytes where the option gives none', async () => {
    expect(await read(save(BODY), { encoding: family })).toEqual({ text: BODY, encoding, warnings: [] });
  });

  test('marks lone surrogates and an unfinished last character', async () => {
    const bytes = save(`${MARK}<a>\ud83dx\ude00\ud83d😀y`).subarray(0, -1);
    expect((await read(bytes)).text).toBe(`${MARK}<a>¿x¿¿😀¿`);
  });

  test('gives any text back, wherever the chunks split', async () => {
    const runs = fc.array(fc.oneof(fc.string({ maxLength: 30 }), fc.string({ unit: 'binary' })));
    const sizes = fc.array(fc.integer({ min: 1, max: 70 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(runs, sizes, async (parts, chunkSizes) => {
        const text = `${MARK}<a>${parts.join('')}`;
        expect((await readInput(split(save(text), chunkSizes))).text).toBe(text);
      }),
      { seed: 16, numRuns: 100 },
    );
  });
});

describe('a declared encoding', () => {
  test.each([
    ['ISO-8859-1', '\xe9 \x80\x93', 'é €“'],
    ['US-ASCII', '\xe9', 'é'],
    ['ISO-8859-15', '\xa4', '€'],
    ['windows-1251', '\xe4\xe0', 'да'],
    ['ISO-8859-7', '\xe1\xff\xe2', 'α¿β'],
    ['Shift_JIS', '\x93\xfa\x96\x7b\x1a\x7f', '日本\x1a\x7f'],
    ['Shift_JIS', 'a\x93', 'a¿'],
    ['EUC-JP', '\xc6\xfc\xcb\xdc', '日本'],
    ['ISO-2022-JP', '\x1b$BF|K\\\x1b(B', '日本'],
    ['Big5', '\xa4\xa4\xa4\xe5', '中文'],
    ['EUC-KR', '\xc7\xd1\xb1\xdb', '한글'],
    ['GBK', '\xd6\xd0\x94\x39\xfc\x36', '中😀'],
    ['GB18030', '\x84\x31\xa4\x37\xff\x84\x31\xa4\x37', '\ufffd¿\ufffd'],
  ])('%s reads %j', async (label, bytes, text) => {
    const opening = `${declare(label)}<a>`;
    expect(await read(latin1(opening + bytes))).toMatchObject({ text: opening + text, warnings: [] });
  });

  test('is refused, not garbled, where the platform lacks a pair', async () => {
    expect((await read(latin1(`${declare('EUC-KR')}\x8c\x63`))).text).toMatch(/>(똠|¿c?)$/);
  });

  test.each([
    ['strict', '1.0'],
    ['tolerant', '1.1'],
  ] as const)('means exactly ISO-8859-1 or ASCII in %s mode and XML %s', async (mode, version) => {
    expect((await read(latin1(`${declare('ISO-8859-1', version)}\x85\xe9`), { mode })).text).toMatch(/>\x85é$/);
    expect((await read(latin1(`${declare('ASCII', version)}\xe9`), { mode })).text).toMatch(/>¿$/);
  });

  test.each([
    `<?xml\r\n version = '1.0'${' '.repeat(2000)}encoding\t=\n'latin1' ?>`,
    '<?xml encoding=latin1?>',
    ` \r\n${declare('latin1')}`,
  ])('is found in odd declaration %#', async (opening) => {
    expect(await read(latin1(`${opening}é`))).toMatchObject({ text: `${opening}é` });
  });

  test.each(['<?xml-model encoding="latin1"?>', '<?xml version="1.0"?><a encoding="latin1">', declare('a/b')])(
    'is not taken from %j',
    async (text) => {
      expect(await read(utf8(text))).toEqual({ text, encoding: 'utf-8', warnings: [] });
    },
  );

  test.each([declare('UTF-16'), MARK + declare('latin1')])('gives way to the bytes in %j', async (opening) => {
    const text = opening + BODY;
    expect(await read(utf8(text))).toEqual({ text, encoding: 'utf-8', warnings: ['encoding-mismatch'] });
    expect(await read(utf8(text), { mode: 'strict' })).toMatchObject({ error: 'encoding-mismatch' });
  });

  test('that is unknown is refused by name, and ignored in recover mode', async () => {
    const text = declare('x-mine') + BODY;
    expect(await read(utf8(text))).toEqual({ error: 'unsupported-encoding', message: expect.stringMatching('x-mine') });
    expect(await read(utf8(text), { mode: 'recover' })).toMatchObject({ text, warnings: ['unsupported-encoding'] });
  });

  test.each([
    ['latin1', utf8('é'), ['encoding-mismatch']],
    ['windows-1251', utf8('длинное слово'), ['encoding-mismatch']],
    ['GBK', utf8('这是一段足够长的中文'), ['encoding-mismatch']],
    ['windows-1252', latin1('gro\xdf\x93 und gr\xfcn'), []],
    ['GBK', latin1('\xc2\xb7'), []],
  ])('%s warns only if the text looks like UTF-8 (%#)', async (label, bytes, warnings) => {
    expect((await read(Buffer.concat([latin1(declare(label)), bytes]))).warnings).toEqual(warnings);
  });
});

describe('the order of evidence', () => {
  const cyrillic = latin1(`${declare('latin1')}\xe4`);

  test('puts the option before the mark, the charset and the declaration', async () => {
    const bytes = Buffer.concat([utf8(MARK), cyrillic]);
    const result = await read(bytes, { encoding: 'cp1251', charset: 'koi8-r', mode: 'strict' });
    expect(result).toEqual({ text: `${MARK}${declare('latin1')}д`, encoding: 'windows-1251', warnings: [] });
  });

  test('puts the mark before the charset', async () => {
    expect(await read(utf8(MARK + BODY), { charset: 'latin1' })).toMatchObject({ encoding: 'utf-8', warnings: [] });
  });

  test('puts the charset before the declaration, unless it is unknown', async () => {
    expect(await read(cyrillic, { charset: 'cp1251' })).toMatchObject({
      encoding: 'windows-1251',
      warnings: ['encoding-mismatch'],
    });
    expect(await read(cyrillic, { charset: 'binary' })).toMatchObject({
      encoding: 'windows-1252',
      warnings: ['unsupported-encoding'],
    });
  });
});

test('an unknown encoding option and EBCDIC are refused by name', async () => {
  expect((await read(utf8(BODY), { encoding: 'x-mine' })).message).toMatch('encoding option names "x-mine"');
  expect((await read(latin1('\x4c\x6f\xa7\x94\x93\x40'))).message).toMatch('EBCDIC');
});

test.each(['latin1', 'sjis', 'euc-jp', 'euc-kr', 'big5', 'gb18030', 'iso-2022-jp', 'utf-16', 'utf-32le'])(
  'any bytes read the same as %s, wherever the chunks split',
  async (encoding) => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x1b, 0x24, 0x28, 0x31, 0x37, 0x42, 0x84, 0x8f, 0xa4, 0xd8));
    await fc.assert(
      fc.asyncProperty(fc.array(byte, { maxLength: 40, size: 'max' }), async (bytes) => {
        expect(await read(Uint8Array.from([0x3c, ...bytes]), { encoding })).toHaveProperty('text');
      }),
      { seed: 8, numRuns: 150 },
    );
  },
);
