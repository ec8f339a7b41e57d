import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  createParser,
  type ParseOptions,
  parse,
  type ReadingState,
  type Source,
  serialize,
  type XmlError,
} from '../client/direct.ts';
import { inChunks } from '../testing/data-checks.ts';
import { latin1, utf16 } from '../testing/read-input.ts';
import { writeZip } from '../testing/write-zip.ts';
import { Inflater } from './input/archive/inflater.ts';

type Files = Record<string, string | Uint8Array>;

const asFiles = (files: Files) =>
  Object.entries(files).map(([name, content]) => new File([new Uint8Array(Buffer.from(content))], name));
const asZip = (files: Files) =>
  new Uint8Array(writeZip(Object.entries(files).map(([name, content]) => ({ name, content }))));

async function read(source: Source, options: ParseOptions) {
  const reader = parse(source, options);
  const values = (records: unknown) => (records as { v: string }[]).map(({ v }) => v);
  const { rows, error } = await reader
    .records('v', { v: '.' })
    .toArray()
    .then(
      (rows) => ({ rows, error: null }),
      (error: XmlError) => ({ rows: error.partial, error }),
    );
  return { values: values(rows), error, warnings: reader.warnings };
}

describe.each<[string, (files: Files) => Source]>([
  ['an array of files', asFiles],
  ['a zip in a Blob', (files) => new Blob([asZip(files)])],
  ['a zip in chunks', (files) => inChunks(50)(asZip(files))],
])('%s', (_, pack) => {
  const all = { entries: /./ };

  test('says nothing of the rest of a document that is passed over', async () => {
    const files = { a: '<v>1</v>', b: '{"a": "<?xml version="1.0" encoding="latin1"?><v>é</v>"}', c: '<v>2</v>' };
    expect(await read(pack(files), { ...all, mode: 'recover' })).toMatchObject({
      values: ['1', '2'],
      warnings: [{ code: 'not-xml', entry: 'b' }],
    });
  });

  test('gives each document its own packing, encoding, version and DTD', async () => {
    const files = {
      a: latin1('<?xml version="1.0" encoding="koi8-r"?><!DOCTYPE v [<!ENTITY e "one">]><v>\xd1&e;</v>'),
      b: '<?xml version="1.1"?><v>\x85</v>',
      c: '<v>é\x85</v>',
      d: gzipSync(utf16('\ufeff<!DOCTYPE v [<!ENTITY e "two">]><v>&e;</v>', 'be')),
      e: '\ufeff<v>&e;</v>',
    };
    expect(await read(pack(files), all)).toMatchObject({
      values: ['яone', '\n', 'é\x85', 'two'],
      error: {
        code: 'undefined-entity',
        entry: 'e',
        line: 1,
        column: 4,
        offset: 6,
        excerpt: expect.stringContaining('<v>&e;'),
      },
      warnings: [],
    });
  });

  test.each(['simd', 'portable'] as const)('gives the events of each, with its own places (%s)', async (scanner) => {
    const files = { a: '<a>\n<b c="d"/>text</a>\r', b: `\n<a>${'<b>x</b>\n'.repeat(40_000)}</a>`, c: '<a><b/></a>' };
    const { parse } = createParser({ scanner });
    const each = await Promise.all(Object.values(files).map((text) => parse(text, { positions: true }).toArray()));
    const joined = await parse(pack(files), { ...all, positions: true }).toArray();
    expect(JSON.stringify(joined) === JSON.stringify(each.flat())).toBe(true);
  });

  test('gives what a sequence of the same documents does, for every kind of result', async () => {
    const files = { a: '<?xml version="1.0"?><r><v k="1">x</v></r>', b: '<r><v>y</v><w/></r>' };
    const results = (open: () => ReturnType<typeof parse>) =>
      Promise.all([
        open().tree(),
        open().outline(),
        open().elements('v').toArray(),
        open().records('v').toArray(),
        open().declaration(),
      ]);
    expect(await results(() => parse(pack(files), all))).toEqual(
      await results(() => parse(files.a + files.b, { structure: 'sequence' })),
    );
  });

  test('never lets one document complete another', async () => {
    const files = { 'a.xml': '<r><v>1</v><v>cut', 'b.xml': '<r><v>2</v></r>' };
    expect(await read(pack(files), all)).toMatchObject({
      values: ['1'],
      error: { code: 'unexpected-end', entry: 'a.xml', message: expect.stringMatching(/^In "a.xml": Expected/) },
    });
    const recover = () => parse(pack(files), { ...all, mode: 'recover' });
    const reader = recover();
    expect(await reader.records('v').toArray()).toEqual(['1', '2']);
    expect(reader.warnings[0]).toMatchObject({ code: 'unexpected-end', entry: 'a.xml' });
    expect((await read(pack(files), { ...all, mode: 'recover' })).values).toEqual(['1', '2']);
    expect((await recover().elements('r').toArray()).map((each) => serialize(each))).toEqual([files['b.xml']]);
  });

  test('passes over what cannot be read, in recover mode only', async () => {
    const files = { first: '{}', a: '<v>1</v>', empty: '', rar: 'Rar!\x1a\x07', b: '<v>2</v>', last: '%PDF-1.7' };
    expect(await read(pack(files), all)).toMatchObject({ values: [], error: { code: 'not-xml', entry: 'first' } });
    const { values, error, warnings } = await read(pack(files), { ...all, mode: 'recover' });
    expect({ values, error }).toEqual({ values: ['1', '2'], error: null });
    expect(warnings.filter(({ message }) => message.includes('passed over')).map(({ entry }) => entry)).toEqual([
      'first',
      'empty',
      'rar',
      'last',
    ]);
    expect(await read(pack({ only: 'Rar!\x1a\x07' }), { ...all, mode: 'recover' })).toMatchObject({
      values: [],
      error: null,
    });
  });

  test('warns once if nothing matched, and bounds the bytes of all together', async () => {
    const files = { a: '<a>1234</a>', b: '<b>1234</b>' };
    const { warnings } = await read(pack(files), all);
    expect(warnings.map(({ code, entry }) => [code, entry])).toEqual([['no-match', undefined]]);
    const { error } = await read(pack(files), { ...all, mode: 'recover', limits: { inputBytes: 15 } });
    expect(error).toMatchObject({ code: 'limit', entry: 'b' });
  });
});

test('files may be plain or archives, and progress covers them all', async () => {
  const files = asFiles({
    'a.xml': '<v>1</v>',
    'b.zip': asZip({ 'x.xml': '<v>2</v>', 'y.xml': '<v>3</v>' }),
    'c.gz': gzipSync('<v>4</v>'),
  });
  const progress: ReadingState[] = [];
  const { values } = await read(files, { entries: true, onProgress: (each) => progress.push(each) });
  expect(values).toEqual(['1', '2', '3', '4']);
  const size = files.reduce((sum, { size }) => sum + size, 0);
  expect(progress.at(-1)).toEqual({ bytesRead: size, totalBytes: size });
  expect(await read(files, {})).toMatchObject({ values: ['1'], error: { entry: 'b.zip', remedy: { entries: true } } });
});

test('entries: true takes plain and gzipped XML alike, and says what it passes over', async () => {
  const zip = asZip({
    'a.xml': '<v>1</v>',
    'look.xsl': '<v>stylesheet</v>',
    'b.xml.gz': gzipSync('<v>2</v>'),
    'odd.xml': '{}',
    'photo.jpg': '\xff\xd8',
    '__MACOSX/._a.xml': '\0\x05',
    c: '<v>3</v>',
  });
  expect(await read(zip, { entries: true })).toMatchObject({
    values: ['1', '2', '3'],
    warnings: [{ code: 'archive', message: expect.stringContaining('"odd.xml" was passed over') }],
  });
  expect((await read(zip, { entries: /^[ac]/g })).values).toEqual(['1', '3']);
  expect((await read(zip, { entries: /none/ })).error?.message).toMatch('no entry matching /none/');
  expect(() => parse(zip, { entries: true, entry: 'c' })).toThrow(TypeError);
});

test('thousands of small entries share their reads', async () => {
  const names = Array.from({ length: 2000 }, (_, index) => `${index}`);
  const blob = new Blob([asZip(Object.fromEntries(names.map((name) => [name, `<v>${name}</v>`])))]);
  const slice = vi.spyOn(blob, 'slice');
  expect((await read(blob, { entries: true })).values).toEqual(names);
  expect(slice.mock.calls.length).toBeLessThan(20);
});

test('entries: true unpacks each small entry once', async () => {
  const zip = asZip(Object.fromEntries(Array.from({ length: 100 }, (_, index) => [index, `<v>${index}</v>`])));
  const reset = vi.spyOn(Inflater.prototype, 'reset');
  onTestFinished(() => reset.mockRestore());
  expect((await read(zip, { entries: true })).values).toHaveLength(100);
  // The first is looked at before any is chosen.
  expect(reset).toHaveBeenCalledTimes(101);
});

test('after the first entry of XML, one that is damaged is named, and one that is passed over is named by its zip', async () => {
  const content = Buffer.from('<v>2</v>');
  const zip = writeZip([
    { name: 'a.xml', content: '<v>1</v>' },
    { name: 'odd.xml', content: '{}' },
    {
      name: 'schema',
      content: '<?a b?><!-- <> --><schema xmlns="http://www.w3.org/2001/XMLSchema"><v>no</v></schema>',
    },
    { name: 'b.xml', content, method: 0, packed: { data: content, size: content.length, crc: 1 } },
  ]);
  expect(await read(asFiles({ 'all.zip': zip }), { entries: true })).toMatchObject({
    values: ['1', '2'],
    warnings: [{ entry: 'all.zip', message: expect.stringContaining('"odd.xml" was passed over') }],
    error: { code: 'archive', entry: 'b.xml', message: expect.stringContaining('wrong checksum') },
  });
});

test('small files are read only a little ahead, and one that cannot be read fails in its turn', async () => {
  const files = asFiles(Object.fromEntries(Array.from({ length: 100 }, (_, index) => [index, `<v>${index}</v>`])));
  const reads = files.map((file) => vi.spyOn(file, 'arrayBuffer'));
  reads[2].mockRejectedValue(new Error('gone'));
  vi.spyOn(files[2], 'slice').mockReturnValue(files[2]);
  expect(await read(files, {})).toMatchObject({ values: ['0', '1'], error: { code: 'source', entry: '2' } });
  expect(reads.findLastIndex(({ mock }) => mock.calls.length > 0)).toBe(2 + 15);
});

describe.each(['strict', 'tolerant'] as const)('in %s mode, a file in a list', (mode) => {
  const around = (name: string, content: string | Uint8Array) =>
    asFiles({ first: content, 'a.xml': '<v>1</v>', [name]: content, 'c.xml': '<v>2</v>' });
  const between = (name: string, content: string | Uint8Array) => around(name, content).slice(1);

  test.each<[string, string | Uint8Array]>([
    ['b.pdf', `%PDF-1.7\n<v>no</v>${'x'.repeat(600_000)}`],
    ['b.xml', '{"v": "<v>no</v>"}'],
    ['empty.xml', ''],
    ['photo.jpg', latin1('\xff\xd8\xff\xe0')],
    ['sound.mp3', latin1('\xff\xfb<\x90\0\0')],
    ['.DS_Store', '\0\0\0\x01Bud1'],
    ['notes.txt', 'Write to <me@example.org>'],
    ['page.html', '<!DOCTYPE html><html><head><meta charset="utf-8"></head><v>no</v></html>'],
    ['lower.html', '<!doctype html><html><p>one<br></html>'],
    ['photos.zip', asZip({ 'a.jpg': '\xff\xd8' })],
    ['table.csv.gz', gzipSync('a,b\n1,2\n')],
  ])('that is not XML is passed over with entries: true (%s)', async (name, content) => {
    expect(await read(around(name, content), { mode, entries: true })).toMatchObject({
      values: ['1', '2'],
      error: null,
      warnings: ['first', name].map((entry) => ({ code: 'not-xml', entry })),
    });
    const events = await parse(between(name, content), { mode, entries: true }).toArray();
    const count = (wanted: string) => events.filter(({ type }) => type === wanted).length;
    expect(count('end')).toBe(count('start'));
    expect(await read(between(name, content), { mode })).toMatchObject({ values: ['1'], error: { entry: name } });
  });

  test.each([
    ['b.xml', 'Notice: <v>3</v>', 'text-outside-root'],
    ['b.txt', '<v>3</w>', 'mismatched-tag'],
    ['b.rar', 'Rar!\x1a\x07', 'archive'],
  ])('that may hold XML still ends the parse (%s)', async (name, content, code) => {
    expect((await read(between(name, content), { mode, entries: true })).error).toMatchObject({ code, entry: name });
  });
});

test('the warning that counts the rest says how many of them told of a lost record', async () => {
  const copies = (count: number, content: string) => Array.from({ length: count }, () => new Blob([content]));
  // Each of the first has two warnings, so 50 of their records are listed.
  const files = [...copies(60, '<a><v>1'), ...copies(103, 'Notes')];
  const { warnings } = await read(files, { mode: 'recover' });
  expect(warnings.map(({ message }) => message)).toEqual(
    expect.arrayContaining([
      "20 more 'unexpected-end' warnings were left out. Records cut off among them: 10.",
      "3 more 'not-xml' warnings were left out.",
    ]),
  );
});
