/** What errors about the input say beside their message. */
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { listEntries, type ParseOptions, parse, type XmlError } from '../../client/direct.ts';
import { agreedOutcome, rawBytes, sketch } from '../../testing/outcomes.ts';
import { writeZip } from '../../testing/write-zip.ts';

const faultOf = (source: string | Uint8Array, options: ParseOptions = {}): Promise<XmlError | null> =>
  parse(source, options)
    .toArray()
    .then(
      () => null,
      (error) => error,
    );

test.each<[string | Uint8Array, ParseOptions, ParseOptions]>([
  ['<a>R&D</a>', {}, { mode: 'recover' }],
  ['<a><b>', {}, { mode: 'recover' }],
  ['<a/><b/>', {}, { structure: 'sequence' }],
  ['</a>', {}, { structure: 'slice' }],
  [' <?xml version="1.0"?><a/>', { mode: 'strict' }, { mode: 'tolerant' }],
  [rawBytes('<?xml version="1.0" encoding="UTF-16"?><a/>'), { mode: 'strict' }, { mode: 'tolerant' }],
  [rawBytes('<?xml version="1.0" encoding="Shift_JIS"?><a>\x93</a>'), {}, { mode: 'recover' }],
  [gzipSync('<a/>').subarray(0, -3), {}, { mode: 'recover' }],
  ['<a><b/></a>', { limits: { depth: 1 } }, { limits: { depth: 10 } }],
])('the remedy gets past the fault (%#)', async (source, options, remedy) => {
  expect((await faultOf(source, options))?.remedy).toEqual(remedy);
  expect(await faultOf(source, { ...options, ...remedy })).toBeNull();
});

test.each(['', '{"mode: \'recover\'"}'])('there is no remedy for %j', async (source) => {
  expect(await faultOf(source)).toMatchObject({ code: 'not-xml', remedy: null });
});

test('an error about a declared encoding is placed at its declaration', async () => {
  const unknown = '<?xml version="1.0" encoding="x-none"?><a/>';
  expect((await agreedOutcome(unknown)).error).toMatchObject({
    code: 'unsupported-encoding',
    message: expect.stringContaining('(line 1, column 1)'),
    excerpt: expect.stringContaining('x-none'),
  });
  expect(await sketch(unknown.replace('x-none', 'UTF-16'), { mode: 'strict' })).toBe('!encoding-mismatch@1:1');
  expect(await sketch(`<a/>\n  ${unknown}`, { structure: 'sequence' })).toBe('<a></a> !unsupported-encoding@2:3');
});

test('a second byte-order mark is skipped', async () => {
  const text = '\ufeff\ufeff<?xml version="1.0"?><a/>';
  expect(await sketch(text)).toBe('<a></a> ?text-outside-root@1:1');
  expect(await sketch(Buffer.from(text, 'utf16le'))).toBe('<a></a> ?text-outside-root@1:1');
  expect(await sketch(text, { mode: 'strict' })).toBe('!text-outside-root@1:1');
});

test('surrogates that are encoded one by one are joined, wherever they stand', async () => {
  const pair = '\xed\xa0\xbd\xed\xb8\x80';
  const { events, warnings } = await agreedOutcome(
    rawBytes(`<a${pair} b="${pair}">${pair}<![CDATA[${pair}]]></a${pair}>`),
  );
  expect(events).toMatchObject([{ name: 'a😀', attributes: { b: '😀' } }, { text: '😀😀' }, { name: 'a😀' }]);
  expect(warnings.map(({ code }) => code)).toEqual(Array(5).fill('invalid-bytes'));
  expect(await sketch(rawBytes(`<a>${pair}</a>`), { mode: 'strict' })).toBe('<a> !invalid-bytes@1:4');
  expect(await sketch(rawBytes(`<a>${pair.slice(0, 3)}</a>`))).toBe('<a> !invalid-bytes@1:4');
});

test('listEntries takes bytes, as parse does', async () => {
  const zip = writeZip([{ name: 'a.xml', content: '<a/>' }]);
  for (const bytes of [zip, new Uint8Array(zip).buffer, new DataView(zip.buffer, zip.byteOffset, zip.length)]) {
    expect(await listEntries(bytes)).toEqual([{ name: 'a.xml', size: 4 }]);
  }
});

test.each([
  ['text/xml', 'koi8-r', 'Ñ', ['encoding-mismatch']],
  ['application/rss+xml', 'koi8-r', 'Ñ', ['encoding-mismatch']],
  ['text/plain', 'latin1', 'Ñ', []],
  ['application/octet-stream', 'koi8-r', 'я', []],
  ['application/octet-stream', '', 'Ñ', []],
])('a Latin-1 charset on %s, where "%s" is declared, gives %s', async (type, label, text, warnings) => {
  const body = rawBytes(`<?xml version="1.0"${label && ` encoding="${label}"`}?><a>\xd1</a>`).slice();
  const reader = parse(new Response(body, { headers: { 'content-type': `${type}; charset=ISO-8859-1` } }));
  expect(await reader.records('a', { text: '.' }).toArray()).toEqual([{ text }]);
  expect(reader.warnings.map(({ code }) => code)).toEqual(warnings);
});
