/**
 * Checks in Chromium that the built package reads huge archives in flat memory: gzip files that unpack to 2 GB, a zip64
 * entry over 4 GiB, and 1 GB in each of the rarer formats. It takes some minutes, and needs Linux, bzip2, xz, zstd and tar.
 * Usage: npx tsx scripts/checks/large-archives.ts [name…]
 */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { chromium, type Page } from '@playwright/test';
import { peakMemory } from '../../bench/lab/threads.ts';
import { archive, compress } from '../../src/testing/real-archives.ts';
import { fields, writeZip, type ZipFile } from '../../src/testing/write-zip.ts';
import { GZIP_HEADER } from '../../src/worker/input/archive/native-gzip.ts';
import { launchOptions } from '../harness/chromium.ts';
import { entryPath, servePackage, servePage } from '../harness/package-page.ts';
import { type Headers, startSite } from '../harness/site.ts';

type Packed = NonNullable<ZipFile['packed']>;

const MEGABYTE = 1_000_000;
const MEMORY_BUDGET: number = 64 * MEGABYTE;
const PROCESS_BUDGET: number = 400 * MEGABYTE;
const ROWS_PER_BLOCK = 1000;
/** One megabyte. */
const BLOCK: Buffer = Buffer.from(
  Array.from({ length: ROWS_PER_BLOCK }, (_, row) => {
    // No stretch repeats for 258 bytes, the one length that DEFLATE and Deflate64 write differently.
    const text = [1, 2, 3, 4, 5].map((part) => `${row}.${part} `.padEnd(200, 'word ')).join('');
    return `${`<row id="${row}">${text}`.slice(0, 994)}</row>`;
  }).join(''),
);
const DEFLATE64 = 9;

/** By name, how many blocks each gives, and its bytes. Those that are cut off are read in recover mode. */
const ARCHIVES: Record<string, [blocks: number, make: () => Buffer]> = {
  'one-member.gz': [2000, (): Buffer => gzip(pack('<rows>', 2000, '</rows>'))],
  'two-members.gz': [2001, (): Buffer => Buffer.concat([gzip(pack('<rows>', 2000, '')), gzip(pack('', 1, '</rows>'))])],
  'cut-off.gz': [2000, (): Buffer => gzip(pack('<rows>', 2000, '')).subarray(0, -10)],
  'zip64.zip': [4400, (): Buffer => zip(4400, 8)],
  'deflate64.zip': [1000, (): Buffer => zip(1000, DEFLATE64)],
  'streams.bz2': [1000, (): Buffer => inStreams('bzip2', '<rows>', '</rows>')],
  'streams.xz': [1000, (): Buffer => inStreams('xz', '<rows>', '</rows>')],
  'frames.zst': [1000, (): Buffer => inStreams('zstd', '<rows>', '</rows>')],
  'frames.tar.zst': [1000, tarInFrames],
};
// The browser measures a page and its workers together only if the page is isolated.
const ISOLATED: Headers = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

await main();

async function main(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'xmlfold-archives-'));
  const site = await startSite();
  const browser = await chromium.launch(launchOptions(['--enable-blink-features=ForceEagerMeasureMemory']));
  try {
    servePackage(site);
    const url = servePage(site, '/archives.html', [], ISOLATED);
    const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ARCHIVES);
    for (const name of names) {
      const [blocks, make] = ARCHIVES[name];
      writeFileSync(join(folder, name), make());
      const page = await browser.newPage();
      await page.goto(url);
      await page.setInputFiles('input', join(folder, name));
      await check(page, name, blocks, () => peakMemory(browser));
      await page.close();
    }
  } finally {
    await browser.close();
    await site.close();
    rmSync(folder, { recursive: true });
  }
}

/** The browser's measure covers the heaps and buffers of page and worker. The peak of their process covers WebAssembly too. */
async function check(page: Page, name: string, blocks: number, peakOf: () => Promise<number>): Promise<void> {
  const { rows, memory } = await page.evaluate(async (entry) => {
    const meter = performance as unknown as { measureUserAgentSpecificMemory(): Promise<{ bytes: number }> };
    const found = { rows: 0, memory: [] as number[] };
    const file = document.querySelector('input')?.files?.[0] as File;
    const { parse }: typeof import('../../src/client/full.ts') = await import(entry);
    const mode = file.name.startsWith('cut-off') ? 'recover' : 'tolerant';
    for await (const batch of parse(file, { mode }).records('row', { id: '@id' }).batches()) {
      found.rows += batch.length;
      if (found.rows > found.memory.length * 200_000) {
        found.memory.push((await meter.measureUserAgentSpecificMemory()).bytes);
      }
    }
    return found;
  }, entryPath('./full'));
  const peak = await peakOf();
  const passed = rows === blocks * ROWS_PER_BLOCK && Math.max(...memory) < MEMORY_BUDGET && peak < PROCESS_BUDGET;
  const samples = memory.map((bytes) => (bytes / MEGABYTE).toFixed(1)).join(' ');
  console.log(
    `${passed ? 'ok  ' : 'FAIL'} ${name}: ${blocks} MB, ${rows} rows, peak ${(peak / MEGABYTE).toFixed(0)} MB. MB in use, every 200 MB: ${samples}`,
  );
  if (!passed) process.exitCode = 1;
}

/** A flushed DEFLATE stream ends on a byte, so one packed block can be repeated without packing it again. */
function pack(opening: string, blocks: number, closing: string): Packed {
  const flushed = { finishFlush: constants.Z_FULL_FLUSH };
  const repeated = Array<Buffer>(blocks).fill(deflateRawSync(BLOCK, flushed));
  let crc = crc32(opening);
  for (let block = 0; block < blocks; block++) crc = crc32(BLOCK, crc);
  return {
    data: Buffer.concat([deflateRawSync(opening, flushed), ...repeated, deflateRawSync(closing)]),
    size: opening.length + blocks * BLOCK.length + closing.length,
    crc: closing ? crc32(closing, crc) : crc,
  };
}

function gzip({ data, size, crc }: Packed): Buffer {
  return Buffer.concat([Buffer.from(GZIP_HEADER), data, fields('44', crc, size)]);
}

function zip(blocks: number, method: number): Buffer {
  const entry = { name: 'rows.xml', content: '', method, packed: pack('<rows>', blocks, '</rows>') };
  return writeZip([entry], { zip64: true, descriptors: true });
}

/** A thousand blocks, ten to a stream, which is packed only once. */
function inStreams(command: string, opening: string | Buffer, closing: string): Buffer {
  const repeated = Array<Buffer>(100).fill(compress(command, Buffer.concat(Array(10).fill(BLOCK))));
  return Buffer.concat([compress(command, opening), ...repeated, compress(command, closing)]);
}

/** The header of an empty file, with another size written in and its checksum to match. */
function tarInFrames(): Buffer {
  const header = archive('tar -cf', { 'rows.xml': '' }).subarray(0, 512);
  const size = 1000 * BLOCK.length + '<rows></rows>'.length;
  header.write(size.toString(8).padStart(11, '0'), 124);
  const sum = header.fill(' ', 148, 156).reduce((total, byte) => total + byte, 0);
  header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  return inStreams('zstd', Buffer.concat([header, Buffer.from('<rows>')]), '</rows>'.padEnd(2048, '\0'));
}
