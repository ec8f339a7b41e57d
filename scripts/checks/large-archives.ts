/**
 * Checks in Chromium that the built package reads huge archives in flat memory: a gzip that unpacks to 2 GB, the same in
 * two members, and a zip64 entry over 4 GiB. It takes a few minutes. Usage: npx tsx scripts/checks/large-archives.ts
 */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { chromium, type Page } from '@playwright/test';
import { fields, writeZip, type ZipFile } from '../../src/testing/write-zip.ts';
import { GZIP_HEADER } from '../../src/worker/input/archive/native-gzip.ts';
import { launchOptions } from '../harness/chromium.ts';
import { servePackage, servePage } from '../harness/package-page.ts';
import { type Headers, startSite } from '../harness/site.ts';

type Packed = NonNullable<ZipFile['packed']>;

const MEGABYTE = 1_000_000;
const MEMORY_BUDGET: number = 64 * MEGABYTE;
const ROWS_PER_BLOCK = 1000;
/** One megabyte. */
const BLOCK: Buffer = Buffer.from(
  Array.from({ length: ROWS_PER_BLOCK }, (_, row) => `<row id="${row}">`.padEnd(994, `word${row} `))
    .map((row) => `${row}</row>`)
    .join(''),
);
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
    const page = await browser.newPage();
    const url = servePage(site, '/archives.html', ['/load.js'], ISOLATED);
    const entry = { name: 'rows.xml', content: '', packed: pack('<rows>', 4400, '</rows>') };
    const archives: [name: string, blocks: number, bytes: Buffer][] = [
      ['one-member.gz', 2000, gzip(pack('<rows>', 2000, '</rows>'))],
      ['two-members.gz', 2000, Buffer.concat([gzip(pack('<rows>', 1, '')), gzip(pack('', 1999, '</rows>'))])],
      ['zip64.zip', 4400, writeZip([entry], { zip64: true, descriptors: true })],
    ];
    for (const [name, blocks, bytes] of archives) {
      writeFileSync(join(folder, name), bytes);
      await page.goto(url);
      await page.setInputFiles('input', join(folder, name));
      await check(page, name, blocks);
    }
  } finally {
    await browser.close();
    await site.close();
    rmSync(folder, { recursive: true });
  }
}

/** The browser's measure covers the heaps and buffers of page and worker. It may leave out WebAssembly's memory. */
async function check(page: Page, name: string, blocks: number): Promise<void> {
  const { rows, memory } = await page.evaluate(async () => {
    const meter = performance as unknown as { measureUserAgentSpecificMemory(): Promise<{ bytes: number }> };
    const found = { rows: 0, memory: [] as number[] };
    const file = document.querySelector('input')?.files?.[0] as File;
    const { parse } = (globalThis as unknown as { xmlfold: typeof import('../../src/client/index.ts') }).xmlfold;
    for await (const batch of parse(file).records('row', { id: '@id' }).batches()) {
      found.rows += batch.length;
      if (found.rows > found.memory.length * 200_000) {
        found.memory.push((await meter.measureUserAgentSpecificMemory()).bytes);
      }
    }
    return found;
  });
  const passed = rows === blocks * ROWS_PER_BLOCK && Math.max(...memory) < MEMORY_BUDGET;
  const samples = memory.map((bytes) => (bytes / MEGABYTE).toFixed(1)).join(' ');
  console.log(`${passed ? 'ok  ' : 'FAIL'} ${name}: ${blocks} MB, ${rows} rows. MB in use, every 200 MB: ${samples}`);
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
