import { mkdtempSync, openAsBlob, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { listEntries, parse } from '../../client/direct.ts';
import { sampleRows } from '../../testing/read-input.ts';
import { writeZip } from '../../testing/write-zip.ts';

const folder = mkdtempSync(join(tmpdir(), 'xmlfold-blob-'));
afterAll(() => rmSync(folder, { recursive: true }));

const ROWS = 20_000;
const text = sampleRows(ROWS);
let count = 0;

/** The rest of the file is a hole, which takes no room on the disk. */
function openLarge(start: string | Uint8Array, size: number): Promise<Blob> {
  const path = join(folder, `${count++}`);
  writeFileSync(path, start);
  truncateSync(path, size);
  return openAsBlob(path);
}

// Windows writes out a file's holes.
describe.skipIf(process.platform === 'win32')("a file of 4 GiB or more from Node's openAsBlob", () => {
  test.each([
    ['plain', 0, text],
    ['plain', 100, text],
    ['plain', 300_000, text],
    // The spaces make the last batch of rows leave before the padding is read.
    ['gzipped', 1000, gzipSync(text + ' '.repeat(3e6))],
  ])('is read past the size that it claims (%s, %i)', async (_, claimed, start) => {
    const blob = await openLarge(start, 2 ** 32 + claimed);
    for (const source of [blob, [new File([blob], 'large')]]) {
      let rows = 0;
      for await (const _ of parse(source).records('row')) if (++rows === ROWS) break;
      expect(rows).toBe(ROWS);
    }
  });

  test.each([100, 2 ** 31 + 100])('is refused with the true cause if it is a zip (%i)', async (claimed) => {
    const blob = await openLarge(writeZip([{ name: 'a.xml', content: text }]), 2 ** 32 + claimed);
    const fault = { code: 'source', message: expect.stringContaining('4 GiB') };
    await expect(parse(blob).toArray()).rejects.toMatchObject(fault);
    await expect(listEntries(blob)).rejects.toMatchObject(fault);
  });

  test('is told from one just below that size', async () => {
    const blob = await openLarge('PK\x03\x04', 2 ** 32 - 1000);
    await expect(listEntries(blob)).rejects.toMatchObject({ code: 'archive' });
  });
});
