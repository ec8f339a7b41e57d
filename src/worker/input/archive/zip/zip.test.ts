import { crc32, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  blobOf,
  type InputOptions,
  latin1,
  readInput,
  sampleRows,
  split,
  utf16,
} from '../../../../testing/read-input.ts';
import { fields, writeZip, type ZipFile } from '../../../../testing/write-zip.ts';
import { listEntries } from '../unpack.ts';

const text = sampleRows(200);
const data = { name: 'export/data.xml', content: text };
const note = { name: 'note.txt', content: 'Hello' };
const read = (files: ZipFile[], options?: InputOptions) => readInput(blobOf(writeZip(files)), options);

describe.each([
  {},
  { descriptors: true },
  { zip64: true },
  { descriptors: true, zip64: true },
  { comment: `PK\x05\x06${'-'.repeat(30)}` },
])('a zip written with %j', (layout) => {
  test.each([0, 8])('gives its XML entry, packed by method %i, from a Blob or a stream', async (method) => {
    const bytes = writeZip([note, { ...data, method }, { name: 'empty', content: '' }], layout);
    for (const source of [blobOf(bytes), split(bytes, [7])]) {
      expect(await readInput(source)).toMatchObject({ text, warnings: [], error: null, bytesRead: bytes.length });
    }
  });

  test('lists its files', async () => {
    expect(await listEntries(blobOf(writeZip([{ name: 'export/', content: '' }, data, note], layout)))).toEqual([
      { name: data.name, size: Buffer.byteLength(text) },
      { name: note.name, size: 5 },
    ]);
  });

  test.each([0, 8])('gives what it can in recover mode once cut off (method %i)', async (method) => {
    const bytes = writeZip([note, { ...data, method }], layout);
    const withoutDirectory = bytes.subarray(0, bytes.indexOf('PK\x01\x02'));
    expect((await readInput(blobOf(withoutDirectory))).error?.message).toMatch(/cut off.*mode: 'recover'/);
    const all = await readInput(blobOf(withoutDirectory), { mode: 'recover' });
    expect(all).toMatchObject({ text, warnings: ['archive'], error: null });
    const part = await readInput(blobOf(withoutDirectory.subarray(0, -200)), { mode: 'recover' });
    expect(part.error).toBeNull();
    expect(part.text.length).toBeGreaterThan(text.length * 0.8);
    expect(text.startsWith(part.text.slice(0, -1))).toBe(true);
  });

  test('gives its content or an archive error, whichever byte is changed', async () => {
    const bytes = writeZip([{ name: 'a.xml', content: '<a>content</a>' }], layout);
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 4, max: bytes.length - 1 }), fc.nat(255), async (place, byte) => {
        const result = await readInput(blobOf(Buffer.from(bytes).fill(byte, place, place + 1)));
        expect(result.error?.code ?? result.text).toMatch(/^(archive|<a>content<\/a>)$/);
      }),
      { seed: 4, numRuns: 200 },
    );
  });
});

describe('the entry', () => {
  const other = { name: 'other.xml', content: '<other/>' };
  const shadow = { name: '__MACOSX/export/._data.xml', content: '<shadow/>' };

  test('is told by its bytes, outside the housekeeping folders', async () => {
    const files = [
      { name: 'META-INF/container.xml', content: '<container/>' },
      { name: 'index.html', content: '<!DOCTYPE html><p>' },
      { name: 'fake.xml', content: '{}' },
      { name: 'score', content: utf16('\ufeff\n<a/>', 'be') },
    ];
    expect((await read([shadow, ...files])).text).toBe('\ufeff\n<a/>');
  });

  test.each([data.name, /data\.xml$/g])('can be chosen with %s', async (entry) => {
    expect((await read([other, shadow, data], { entry })).text).toBe(text);
  });

  test('matches a name that macOS decomposed', async () => {
    expect((await read([other, { ...data, name: 'e\u0301.xml' }], { entry: 'é.xml' })).text).toBe(text);
  });

  test.each([
    [[data, note, other], null, 'several entries of XML: "export/data.xml", "other.xml". Choose'],
    [[note], null, 'no entry of XML. It holds "note.txt"'],
    [[data], 'data.xml', 'no entry matching "data.xml". It holds "export/data.xml"'],
    [[data, other], /xml/, 'several entries matching /xml/'],
    [Array(30).fill(other), null, 'and more'],
    [[], null, 'no files'],
    [[{ ...data, flags: 1 }, note], null, '"export/data.xml" is encrypted'],
    [[{ ...data, flags: 1 }, other], null, 'several entries'],
    [[{ ...data, method: 14 }], null, 'compressed with LZMA'],
  ])('is refused with its cause (%#)', async (files, entry, message) => {
    const error = { code: 'archive', message: expect.stringContaining(message) };
    expect(await read(files, { entry })).toMatchObject({ text: '', error });
  });

  test('has its checksum verified, after its content is delivered', async () => {
    const content = Buffer.from(text);
    const file = { ...data, method: 0, packed: { data: content, size: content.length, crc: 1 } };
    expect(await read([file])).toMatchObject({ text, error: { message: expect.stringMatching('checksum') } });
    expect(await read([file], { mode: 'recover' })).toMatchObject({ text, warnings: ['archive'], error: null });
  });

  test('is not subject to the charset of the response that the zip came in', async () => {
    expect(await read([data], { charset: 'ISO-8859-1' })).toMatchObject({ text, warnings: [] });
  });
});

test('names are read as UTF-8, from the Unicode field, or else as code page 437', async () => {
  const legacy = latin1('\x84\xe1.xml');
  const extra = Buffer.concat([fields('2214', 0x7075, 11, 1, crc32(legacy)), Buffer.from('я.xml')]);
  const zip = writeZip([
    { ...note, name: '表.xml' },
    { ...note, name: legacy, extra },
    { ...note, name: legacy },
  ]);
  expect((await listEntries(blobOf(zip))).map(({ name }) => name)).toEqual(['表.xml', 'я.xml', 'äß.xml']);
});

test('listEntries refuses what is not a zip', async () => {
  await expect(listEntries(new Blob([text]))).rejects.toMatchObject({ code: 'archive' });
});

describe('among other XML', () => {
  const schema = '<?xml version="1.0"?>\n<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"/>';
  const packed = { name: 'feed.xml.gz', content: gzipSync(text) };

  test.each<[string, ZipFile[], string[]]>([
    ['a schema is passed over', [{ name: 'a.xsd', content: schema }, data], []],
    ['a schema named .xml is passed over aloud', [{ name: 'a.xml', content: schema }, data], ['archive']],
    ['a gzipped document goes before a schema', [{ name: 'a.xsd', content: schema }, packed], []],
    ['a gzipped log is no document', [{ name: 'log.gz', content: gzipSync('started') }, packed], []],
    [
      'a plain document goes before a gzipped one, aloud',
      [{ ...packed, content: gzipSync('<b/>') }, data],
      ['archive'],
    ],
  ])('%s', async (_, files, warnings) => {
    expect(await read(files)).toMatchObject({ text, warnings, error: null });
  });

  test('a schema by itself is read', async () => {
    expect((await read([note, { name: 'a.xsd', content: schema }])).text).toBe(schema);
  });
});

test('a name that differs in slashes or letter case is taken if it is the only one', async () => {
  const files = ['Data\\Feed.XML', 'a.xml', 'A.xml'].map((name) => ({ name, content: `<a>${name}</a>` }));
  expect((await read(files, { entry: 'data/feed.xml' })).text).toBe('<a>Data\\Feed.XML</a>');
  expect((await read(files, { entry: 'A.xml' })).text).toBe('<a>A.xml</a>');
  expect((await read(files, { entry: 'a.XML' })).error?.message).toMatch('several entries');
});

describe.each([{}, { zip64: true }])('other bytes before a zip written with %j', (layout) => {
  const zip = writeZip([note, data], layout);

  test.each([
    ['a line break', '\r\n'],
    ['headers', 'HTTP/1.1 200 OK\r\nContent-Type: application/zip\r\n\r\n'],
    ["a server's notice", '<br />\n<b>Notice</b>: oops<br />\n'],
    ['padding', '\0'.repeat(1000)],
    ['a program of 1 MiB', 'MZ\x90\0\x03\0\x04<a'.padEnd(2 ** 20, '\x01<b>')],
  ])('are passed with a warning: %s', async (_, prefix) => {
    const bytes = Buffer.concat([latin1(prefix), zip]);
    for (const source of [blobOf(bytes), split(bytes, [prefix.length > 1000 ? 999 : 1])]) {
      expect(await readInput(source)).toMatchObject({ text, warnings: ['archive'], error: null });
    }
    expect(await listEntries(blobOf(bytes))).toHaveLength(2);
  });

  test('are no reason to read a file that only holds a zip as a part', async () => {
    const bytes = Buffer.concat([latin1('%PDF-\x01\x02'), zip, latin1('%%EOF')]);
    expect((await readInput(split(bytes, [500]))).text).toMatch(/^%PDF.*%%EOF$/s);
  });
});

test('a zip above 4 GiB whose numbers have overflowed, as macOS writes it, is read', async () => {
  const gap = 2 ** 32;
  const video = { name: 'video.mp4', content: '\0'.repeat(100), method: 0 };
  const zip = writeZip([{ name: 'a.xml', content: '<a/>' }, video, data], { descriptors: true });
  // The video is longer than the zip says by 2^32 zeros, which are never held in memory.
  const at = zip.indexOf(video.content) + 50;
  const slice = (start: number, end: number): Blob => {
    const bytes = Buffer.alloc(Math.min(end, zip.length + gap) - start);
    if (start < at) zip.copy(bytes, 0, start, at);
    if (end > at + gap) zip.copy(bytes, Math.max(0, at + gap - start), Math.max(at, start - gap));
    return blobOf(bytes);
  };
  const huge = { size: zip.length + gap, slice } as Blob;
  expect((await listEntries(huge)).map(({ size }) => size)).toEqual([4, gap + 100, Buffer.byteLength(text)]);
  expect(await readInput(huge, { entry: data.name })).toMatchObject({ text, error: null });
  expect(await readInput(huge, { entry: 'a.xml' })).toMatchObject({ text: '<a/>', error: null });
});
