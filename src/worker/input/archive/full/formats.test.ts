import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as main from '../../../../client/direct.ts';
import { parse, XmlError } from '../../../../client/full-direct.ts';
import {
  blobOf,
  type InputOptions,
  readInput,
  requestFor,
  sampleRows,
  sourceOf,
  split,
} from '../../../../testing/read-input.ts';
import { archive, compress, hasPrograms } from '../../../../testing/real-archives.ts';
import { openInput } from '../../open-input.ts';
import { RARER_FORMATS as formats } from './formats.ts';

const large = sampleRows(10_000);
const small = sampleRows(400);

const pack = (command: string, text: string | Uint8Array) =>
  /^(7z|tar)/.test(command) ? archive(command, { 'rows.xml': text }) : compress(command, text);
const read = (source: Parameters<typeof readInput>[0], options?: InputOptions) =>
  readInput(source, { ...options, formats });

const ZIP = '7z a -tzip -mm=';

for (const command of [
  'bzip2 -1',
  'bzip2 -9',
  'xz -0',
  'xz -6 --check=crc32',
  'xz -9e',
  'xz -T2 --block-size=100000 --check=none',
  'zstd --fast=5',
  'zstd -3 --no-check',
  'zstd -19',
  'zstd --long=27',
  `${ZIP}Deflate64 -mx=1`,
  `${ZIP}Deflate64 -mx=7`,
  `${ZIP}BZip2 -mx=1`,
  `${ZIP}XZ -mx=1`,
  `${ZIP}Deflate -mx=5`,
  '7z a -txz -mx=3',
  '7z a -tbzip2 -mx=3',
  '7z a -ttar',
  'tar -cf',
  'tar -czf',
]) {
  test.skipIf(!hasPrograms(command))(`what \`${command}\` makes gives the plain file`, async () => {
    const bytes = pack(command, large);
    for (const source of [blobOf(bytes), split(bytes, [1, 700, 90_000])]) {
      const { text, ...rest } = await read(source);
      expect(rest).toMatchObject({ warnings: [], error: null, bytesRead: bytes.length });
      expect(text === large).toBe(true);
    }
  });
}

for (const command of ['bzip2', 'xz', 'zstd']) {
  describe.skipIf(!hasPrograms(command))(command, () => {
    test('streams in a row are joined, even empty ones', async () => {
      const bytes = Buffer.concat(
        ['', small.slice(0, 999), '', small.slice(999)].map((part) => compress(command, part)),
      );
      for (const source of [blobOf(bytes), split(bytes, [1]), blobOf(Buffer.concat([bytes, Buffer.alloc(512)]))]) {
        expect(await read(source)).toMatchObject({ text: small, warnings: [], error: null });
      }
    });

    test('a wrong checksum is an error after all the content', async () => {
      const bytes = compress(command, small);
      // An xz block's check lies before the index and the footer.
      bytes[bytes.length - (command === 'xz' ? 26 : 2)] ^= 1;
      expect(await read(blobOf(bytes))).toMatchObject({
        text: small,
        error: { message: expect.stringMatching('checksum') },
      });
      expect(await read(blobOf(bytes), { mode: 'recover' })).toMatchObject({
        text: small,
        warnings: ['archive'],
        error: null,
      });
    });

    test('is unpacked only as far as it is read, and gives all that it has while the source is silent', async () => {
      const part = compress(command, '<'.repeat(3_000_000));
      const input = openInput(requestFor(sourceOf([part, part], () => new Promise(() => {}))), formats);
      let length = (await input.read())?.length ?? 0;
      expect(input.bytesRead).toBe(part.length);
      while (length < 6_000_000) length += (await input.read())?.length ?? 0;
      expect(length).toBe(6_000_000);
      input.cancel();
    });

    test('parses that run at once, or are given up, do not disturb each other', async () => {
      const texts = [large, small, large.toUpperCase()];
      const blobs = texts.map((text) => blobOf(compress(`${command} -1`, text)));
      for await (const _ of parse(blobs[0])) break;
      const results = await Promise.all(blobs.map((blob) => read(blob)));
      expect(results.map(({ text }, index) => text === texts[index])).toEqual([true, true, true]);
    });

    test('the main entry names this one', async () => {
      await expect(main.parse(compress(command, small)).toArray()).rejects.toThrow("'xmlfold/full'");
    });
  });
}

test.skipIf(!hasPrograms('zstd'))('a frame that is to be skipped may come first', async () => {
  const skipped = Buffer.from('502a4d18040000003c613e21', 'hex');
  expect(await read(split(Buffer.concat([skipped, compress('zstd', small)]), [3]))).toMatchObject({
    text: small,
    error: null,
  });
});

for (const [command, cause] of [
  ['xz --lzma2=dict=96MiB,mf=hc3', 'limit of 64 MiB'],
  ['xz --delta --lzma2', 'filter'],
  ['xz --check=sha256', 'check'],
  ['zstd --long=28', 'limit of 128 MiB'],
]) {
  test.skipIf(!hasPrograms(command))(`what \`${command}\` makes is refused at once, in any mode`, async () => {
    const error = { code: 'archive', message: expect.stringContaining(cause), remedy: null };
    expect(await read(blobOf(compress(command, small)), { mode: 'recover' })).toMatchObject({ text: '', error });
  });
}

for (const command of ['bzip2', 'xz', 'zstd', `${ZIP}Deflate64`, 'tar -czf', 'tar -cf']) {
  describe.skipIf(!hasPrograms(command))(`what \`${command}\` makes`, () => {
    const rowsOf = (bytes: Uint8Array, mode?: 'recover') =>
      parse(bytes, { mode })
        .records('row', { id: '@id', text: '.' })
        .toArray()
        .then(
          (rows) => ({ rows, code: null }),
          (error) => {
            if (!(error instanceof XmlError) || error.code === 'worker') throw error;
            return { rows: error.partial as unknown[], code: error.code };
          },
        );

    test('gives only right rows and then an archive error, wherever it is cut', async () => {
      const bytes = pack(command, small);
      const { rows: all } = await rowsOf(bytes);
      expect(all).toHaveLength(400);
      // A tar is known by its first 262 bytes, and ends with padding.
      const [min, max] = command === 'tar -cf' ? [262, Buffer.byteLength(small) + 512] : [10, bytes.length - 1];
      await fc.assert(
        fc.asyncProperty(fc.integer({ min, max }), async (length) => {
          const { rows, code } = await rowsOf(bytes.subarray(0, length));
          expect(code).toBe('archive');
          expect(rows).toEqual(all.slice(0, rows.length));
          const recovered = await rowsOf(bytes.subarray(0, length), 'recover');
          expect(recovered.rows).toEqual(all.slice(0, Math.max(rows.length, recovered.rows.length)));
        }),
        { seed: 5, numRuns: 60 },
      );
    });

    test('gives every right row or an error, whichever bit is changed', async () => {
      const bytes = pack(command, small);
      const { rows: all } = await rowsOf(bytes);
      // A tar has a checksum of its headers only.
      const max = command === 'tar -cf' ? 511 : bytes.length - 1;
      await fc.assert(
        fc.asyncProperty(fc.nat(max), fc.nat(7), async (place, bit) => {
          const damaged = Buffer.from(bytes);
          damaged[place] ^= 1 << bit;
          const { rows, code } = await rowsOf(damaged);
          if (code === null) expect(rows).toEqual(all);
          await rowsOf(damaged, 'recover');
        }),
        { seed: 6, numRuns: 100 },
      );
    });
  });
}

test.skipIf(!hasPrograms('7z'))("a zip's entries share one decoder", async () => {
  const files = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`${index}.xml`, small]));
  const bytes = archive(`${ZIP}Deflate64`, files);
  const instantiate = vi.spyOn(WebAssembly, 'instantiate');
  onTestFinished(() => instantiate.mockRestore());
  expect(await parse(bytes, { entries: true }).records('row').toArray()).toHaveLength(20 * 400);
  // The scanner may start one too.
  expect(instantiate.mock.calls.length).toBeLessThanOrEqual(2);
});
