import { describe, expect, test } from 'vitest';
import { blobOf, latin1, readInput, sampleRows, split } from '../../../testing/read-input.ts';
import { writeZip } from '../../../testing/write-zip.ts';
import { pieces } from '../bytes.ts';

const text = sampleRows(600);

function definite(tag: number, ...parts: Uint8Array[]): Buffer {
  const content = Buffer.concat(parts);
  const { length } = content;
  return Buffer.concat([Buffer.from(length < 128 ? [tag, length] : [tag, 0x82, length >> 8, length]), content]);
}

function open(tag: number, ...parts: Uint8Array[]): Buffer {
  return Buffer.concat([Buffer.from([tag, 0x80]), ...parts, Buffer.alloc(2)]);
}

const identifier = (last: string) => definite(6, latin1(`*\x86H\x86\xf7\r\x01\x07${last}`));

function sign(content: Uint8Array | null, value = definite): Buffer {
  const inPieces = (bytes: Uint8Array) => value(0x24, ...[...pieces(bytes, 1000)].map((piece) => definite(4, piece)));
  const held = content ? [value(0xa0, value === open ? inPieces(content) : definite(4, content))] : [];
  const certificates = definite(0xa0, definite(0x30, definite(4, latin1('<not the document/>'))));
  const algorithms = definite(0x31, definite(0x30, definite(6, latin1('`\x86H\x01e\x03\x04\x02\x01')), definite(5)));
  const signed = value(
    0x30,
    definite(2, latin1('\x01')),
    algorithms,
    value(0x30, identifier('\x01'), ...held),
    certificates,
  );
  return value(0x30, identifier('\x02'), value(0xa0, signed));
}

test.each([
  ['in one piece', sign(Buffer.from(text)), 1],
  ['in many pieces', sign(Buffer.from(text), open), 1],
  ['signed twice', sign(sign(Buffer.from(text)), open), 2],
  [
    'in a zip',
    writeZip([
      { name: 'a.xml.p7m', content: sign(Buffer.from(text)) },
      { name: 'b.p7s', content: sign(null) },
    ]),
    1,
  ],
])('a document %s is unwrapped, with a warning', async (_, bytes, envelopes) => {
  for (const source of [blobOf(bytes), split(bytes, [1, 7])]) {
    expect(await readInput(source)).toMatchObject({ text, warnings: Array(envelopes).fill('archive'), error: null });
  }
});

test('an envelope whose length holds the byte of "<" is recognised', async () => {
  const bytes = sign(Buffer.from(`<a>${'x'.repeat(0x3c00)}</a>`));
  expect(bytes[2]).toBe(0x3c);
  expect((await readInput(split(bytes, [1]))).text).toMatch(/^<a>x+<\/a>$/);
});

test('a detached signature, and an envelope that is cut off, are errors', async () => {
  expect((await readInput(blobOf(sign(null)))).error?.message).toMatch('holds no document');
  const cut = await readInput(blobOf(sign(Buffer.from(text), open).subarray(0, 5000)));
  expect(cut.error?.message).toMatch('cut off');
  expect(cut.text.slice(0, 4000)).toBe(text.slice(0, 4000));
});

const base64 = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64');
const inLines = (bytes: Uint8Array, end = '\n') => base64(bytes).replace(/.{1,64}/g, `$&${end}`);
const mimeHeaders = [
  'MIME-Version: 1.0',
  'Content-Disposition: attachment; filename="smime.p7m"',
  'Content-Type: application/pkcs7-mime; smime-type=signed-data; name="smime.p7m"',
  'Content-Transfer-Encoding: base64',
];

describe.each<[string, (bytes: Uint8Array) => string]>([
  ['base64 on one line', base64],
  ['base64 in lines, after a mark and a blank line', (bytes) => `\ufeff\r\n${inLines(bytes, '\r\n')}`],
  ['base64 that was encoded block by block', (bytes) => [...pieces(bytes, 1000)].map(base64).join('\n')],
  ['PEM', (bytes) => `-----BEGIN PKCS7-----\n${inLines(bytes)}-----END PKCS7-----\n`],
  ['PEM from Windows', (bytes) => `-----BEGIN CMS-----\r\n${inLines(bytes, '\r\n')}-----END CMS-----`],
  ['S/MIME', (bytes) => `${mimeHeaders.join('\r\n')}\r\n\r\n${inLines(bytes, '\r\n')}`],
])('an envelope in %s', (_, encode) => {
  const save = (bytes: Uint8Array) => Buffer.from(encode(bytes));

  test.each([definite, open])('is unwrapped, alone and in a zip', async (value) => {
    const bytes = save(sign(Buffer.from(text), value));
    for (const source of [blobOf(bytes), split(bytes, [1, 7]), blobOf(writeZip([{ name: 'a', content: bytes }]))]) {
      expect(await readInput(source)).toMatchObject({ text, warnings: ['archive'], error: null });
    }
  });

  test('counts as one layer', async () => {
    const zip = writeZip([{ name: 'a', content: save(sign(save(sign(Buffer.from(text))))) }]);
    expect(await readInput(blobOf(zip))).toMatchObject({ text, error: null });
  });

  test('that is cut off or damaged is an error, after what came before', async () => {
    const bytes = save(sign(Buffer.from(text)));
    for (const broken of [bytes.subarray(0, 5000), Buffer.from(bytes).fill('*', 5000, 5001)]) {
      const read = await readInput(blobOf(broken));
      expect(read.error?.message).toMatch('cut off or damaged');
      expect(read.text.slice(0, 3000)).toBe(text.slice(0, 3000));
    }
  });
});

test.each(['b.xml.p7m', 'B.P7M', 'b.xml.gz', 'more.zip'])('%s is never passed over in silence', async (name) => {
  const zip = writeZip([
    { name: 'a.xml', content: '<a/>' },
    { name, content: 'unknown' },
  ]);
  expect(await readInput(blobOf(zip), { entries: true })).toMatchObject({ text: '<a/>', warnings: ['archive'] });
});
