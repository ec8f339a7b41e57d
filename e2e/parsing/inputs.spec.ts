/** Archives and encodings in the browser, whose decompressor and decoders are not Node's. */
import { mkdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import type { ParseOptions, XmlError } from '../../src/client/index.ts';
import { latin1, sampleRows } from '../../src/testing/read-input.ts';
import { writeZip } from '../../src/testing/write-zip.ts';
import { expect, test } from '../support/fixtures.ts';

const ROWS = 20_000;
const rows = Buffer.from(sampleRows(ROWS));
const gzip = gzipSync(rows);

/** Parses the bytes as a picked file. */
async function parseFile(page: Page, buffer: Buffer, options: ParseOptions = {}) {
  await page.setInputFiles('input', { name: 'upload', mimeType: 'application/octet-stream', buffer });
  return page.evaluate(async (options) => {
    const reader = xmlfold.parse(document.querySelector('input')?.files?.[0] as File, options);
    const texts: string[] = [];
    let error = null;
    try {
      for await (const event of reader) if (event.type === 'text') texts.push(event.text);
    } catch (thrown) {
      error = (thrown as XmlError).message;
    }
    return { text: texts.join(), error, warnings: reader.warnings.map(({ code }) => code) };
  }, options);
}

const textOfRows = (count: number) => Array.from({ length: count }, (_, row) => `é${row}`).join();
const sound = { text: textOfRows(ROWS), error: null, warnings: [] };

for (const [name, bytes] of Object.entries({
  'a gzip': gzip,
  'a padded gzip': Buffer.concat([gzip, Buffer.alloc(512)]),
  'a gzip of two members': Buffer.concat([gzipSync(rows.subarray(0, 400_000)), gzipSync(rows.subarray(400_000))]),
  'a streamed zip64': writeZip([{ name: 'rows.xml', content: rows }], { descriptors: true, zip64: true }),
})) {
  test(`${name} gives each row once`, async ({ packagePage }) => {
    expect(await parseFile(packagePage, bytes)).toEqual(sound);
  });
}

test('lookAhead reads a picked gzip and a string twice, and warns once', async ({ packagePage }) => {
  const options = { mode: 'recover', lookAhead: true } as const;
  const damaged = rows.toString().replace('</row>', '');
  expect(await parseFile(packagePage, gzipSync(damaged), options)).toEqual({ ...sound, warnings: ['mismatched-tag'] });
  const counts = await packagePage.evaluate(
    async ([text, options]) => (await xmlfold.parse(text, options).outline()).elements.map(({ count }) => count),
    [damaged, options] as const,
  );
  expect(counts).toEqual([1, ROWS]);
});

test('bytes after a gzip warn', async ({ packagePage }) => {
  const bytes = Buffer.concat([gzip, latin1('more')]);
  expect(await parseFile(packagePage, bytes)).toEqual({ ...sound, warnings: ['archive'] });
});

test('a wrong checksum is an error after every row', async ({ packagePage }) => {
  const packed = { data: gzip.subarray(10, -8), size: rows.length, crc: 1 };
  for (const bytes of [Buffer.from(gzip).fill(0, gzip.length - 8), writeZip([{ name: 'a', content: '', packed }])]) {
    expect(await parseFile(packagePage, bytes)).toEqual({ ...sound, error: expect.stringMatching('checksum') });
  }
});

test('a gzip that is cut off gives every whole row', async ({ packagePage }) => {
  const cut = gzip.subarray(0, 100_000);
  const count = gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }).toString().split('</row>').length - 1;
  const { text, error } = await parseFile(packagePage, cut);
  expect(error).toMatch('cut off');
  expect([textOfRows(count), textOfRows(count + 1)].includes(text)).toBe(true);
});

for (const [label, bytes, text] of [
  ['EUC-KR', '\x8c\x63', '똠'],
  ['ISO-8859-16', '\xaa', 'Ș'],
  ['Big5', '\x87\x40', '䏰'],
  ['GB18030', '\x84\x31\xa4\x37', '\ufffd'],
  ['windows-1252', '\x80', '€'],
]) {
  test(`${label} reads ${text}`, async ({ packagePage }) => {
    const file = latin1(`<?xml version="1.0" encoding="${label}"?><a>${bytes}</a>`);
    expect(await parseFile(packagePage, file)).toEqual({ text, error: null, warnings: [] });
  });
}

test('invalid Shift_JIS is an error with its place', async ({ packagePage }) => {
  const file = latin1('<?xml version="1.0" encoding="Shift_JIS"?>\n<a>\x93\xfa\x93</a>');
  expect((await parseFile(packagePage, file)).error).toMatch('line 2, column 5');
});

test.describe("the platform's gzip", () => {
  /** Parses in a worker that counts the bytes which each `DecompressionStream` gives before it ends without a fault. */
  async function unpackedByPlatform(page: Page, buffer: Buffer): Promise<number> {
    const spy = `
      const Platform = DecompressionStream;
      const channel = new BroadcastChannel('unpacked');
      DecompressionStream = function (format) {
        const { readable, writable } = new Platform(format);
        let bytes = 0;
        const counter = new TransformStream({
          transform(chunk, output) { bytes += chunk.length; output.enqueue(chunk); },
          flush() { channel.postMessage(bytes); },
        });
        return { writable, readable: readable.pipeThrough(counter) };
      };
      importScripts('${new URL(page.url()).origin}/dist/worker.js');`;
    await page.setInputFiles('input', { name: 'upload', mimeType: 'application/octet-stream', buffer });
    return page.evaluate(async (spy) => {
      let total = 0;
      const channel = new BroadcastChannel('unpacked');
      channel.onmessage = ({ data }) => (total += data);
      const createWorker = () => new Worker(URL.createObjectURL(new Blob([spy], { type: 'text/javascript' })));
      await xmlfold
        .createParser({ createWorker })
        .parse(document.querySelector('input')?.files?.[0] as File)
        .outline();
      await new Promise((resolve) => setTimeout(resolve, 200));
      return total;
    }, spy);
  }

  for (const [name, bytes] of Object.entries({
    'a gzip': gzip,
    'each member of a gzip': Buffer.concat([gzipSync(rows.subarray(0, 400_000)), gzipSync(rows.subarray(400_000))]),
    'a zip entry': writeZip([{ name: 'rows.xml', content: rows }]),
  })) {
    test(`unpacks ${name} to its end`, async ({ packagePage }) => {
      expect(await unpackedByPlatform(packagePage, bytes)).toBe(rows.length);
    });
  }
});

test.describe('a picked file', () => {
  const document = (letter: string) => `<rows>${`<row>${letter.repeat(989)}</row>`.repeat(30_000)}</rows>`;

  async function pick(page: Page, path: string): Promise<void> {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, document('a'));
    utimesSync(path, 1e9, 1e9);
    await page.setInputFiles('input', path);
  }

  /** Calls `meanwhile`, if the page has it, after the first row. */
  const readLetters = (page: Page) =>
    page.evaluate(async () => {
      const letters = new Set<string | undefined>();
      const { meanwhile } = globalThis as { meanwhile?: () => Promise<void> };
      try {
        const file = globalThis.document.querySelector('input')?.files?.[0] as File;
        for await (const { text } of xmlfold.parse(file).records('row', { text: '.' })) {
          if (!letters.size) await meanwhile?.();
          letters.add(text?.at(-1));
        }
        return { letters: [...letters] };
      } catch (error) {
        return { letters: [...letters], code: (error as XmlError).code };
      }
    });

  test('that is rewritten during the parse is a source error, and gives no new rows', async ({ packagePage }, info) => {
    const path = info.outputPath('rows.xml');
    await pick(packagePage, path);
    await packagePage.exposeFunction('meanwhile', () => writeFileSync(path, document('b'), { flag: 'r+' }));
    expect(await readLetters(packagePage)).toEqual({ letters: ['a'], code: 'source' });
    rmSync(path);
  });

  test('that was deleted is a source error', async ({ packagePage }, info) => {
    const path = info.outputPath('rows.xml');
    await pick(packagePage, path);
    rmSync(path);
    expect(await readLetters(packagePage)).toEqual({ letters: [], code: 'source' });
  });
});

test('a FileList gives the documents of all its files, each under its name', async ({ packagePage }) => {
  const zip = writeZip(['x.xml', 'y.xml'].map((name) => ({ name, content: '<a/>' })));
  const files = { 'a.xml': latin1('<a/>'), 'b.json': latin1('{}'), 'c.zip': zip, 'd.gz': gzipSync('<a/>') };
  await packagePage.setInputFiles(
    'input',
    Object.entries(files).map(([name, buffer]) => ({ name, mimeType: 'text/xml', buffer })),
  );
  const result = await packagePage.evaluate(async () => {
    const reader = xmlfold.parse(document.querySelector('input')?.files as FileList, {
      entries: true,
      mode: 'recover',
    });
    const rows = await reader.records('a', { entry: xmlfold.field.entry() }).toArray();
    return { read: rows.map(({ entry }) => entry), passedOver: reader.warnings.at(-1)?.entry };
  });
  expect(result).toEqual({ read: ['a.xml', 'x.xml', 'y.xml', 'd.gz'], passedOver: 'b.json' });
});
