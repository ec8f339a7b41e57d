import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { inChunks } from '../../testing/data-checks.ts';
import { createParser, field, parse } from '../direct.ts';

const shape = { bank: '../bank', n: field.number('n') };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const FORMATS = [
  { name: 'csv', head: 'bank,n\r\n', line: (n) => `B,${n}\r\n` },
  { name: 'jsonLines', head: '', line: (n) => `{"bank":"B","n":${n}}\n` },
];

/** A document that never ends, which counts the bytes that are taken from it. */
function endless() {
  const piece = Buffer.from('<row><n>1</n></row>'.repeat(3000));
  const source = { taken: 0, isCancelled: false };
  source.stream = new ReadableStream({
    start: (controller) => controller.enqueue(Buffer.from('<r><bank>B</bank>')),
    pull(controller) {
      source.taken += piece.length;
      controller.enqueue(piece);
    },
    cancel() {
      source.isCancelled = true;
    },
  });
  return source;
}

/** What has been taken once no more is. A source that is never left alone fails the bound. */
async function takenAtRest(source) {
  for (let before = -1; source.taken !== before; await sleep(100)) {
    before = source.taken;
    expect(source.taken).toBeLessThan(32e6);
  }
  return source.taken;
}

describe.each(FORMATS)('$name()', ({ name, head, line }) => {
  test('stalls the source while its reader stalls, and cancels it with the reader', async () => {
    const source = endless();
    const reader = parse(source.stream).records('row', shape)[name]().getReader();
    await reader.read();
    const stalledAt = await takenAtRest(source);
    while (source.taken === stalledAt) expect((await reader.read()).done).toBe(false);
    await takenAtRest(source);
    await reader.cancel();
    await vi.waitUntil(() => source.isCancelled);
  });

  test('gives chunks that later ones leave alone, and reports progress', async () => {
    const file = new Blob([`<r><bank>B</bank>${times(60_000, (n) => `<row><n>${n}</n></row>`)}</r>`]);
    const onProgress = vi.fn();
    const chunks = [];
    for await (const chunk of parse(file, { onProgress }).records('row', shape)[name]()) chunks.push(chunk);
    expect(chunks.length).toBeGreaterThan(2);
    expect(Buffer.concat(chunks).toString() === head + times(60_000, line)).toBe(true);
    expect(onProgress).toHaveBeenLastCalledWith({ bytesRead: file.size, totalBytes: file.size });
  });

  describe.each(['simd', 'portable'])('on the %s scanner', (scanner) => {
    test.each([
      ['mismatched-tag', '<row><n>7</n></wrong></r>'],
      ['unexpected-end', '<row><n>7</n>'],
      ['invalid-value', '<row><n>seven</n></row></r>'],
      ['invalid-bytes', '<row><n>7</n>\xff</row></r>'],
      ['limit', `<row><n>7</n>${'<a>'.repeat(3000)}`],
    ])('fails with %s after all whole rows, and no part of the next', async (code, ending) => {
      for (const [count, chunkSize] of [
        [0, 1e6],
        [3, 1],
        [5000, 1e6],
        [5000, 4099],
      ]) {
        const xml = `<r><bank>B</bank>${times(count, (n) => `<row><n>${n}</n></row>`)}${ending}`;
        const reader = createParser({ scanner }).parse(inChunks(chunkSize)(Buffer.from(xml, 'latin1')));
        const chunks = [];
        // A slow sink lets the fault be found while rows still wait.
        const sink = new WritableStream({ write: (chunk) => sleep(chunks.push(chunk) < 4 ? 5 : 0) });
        await expect(reader.records('row', shape)[name]().pipeTo(sink)).rejects.toMatchObject({ code });
        expect(Buffer.concat(chunks).toString()).toBe(head + times(count, line));
      }
    });
  });
});

describe('a filter that keeps nothing', () => {
  const consumers = {
    records: (reader) => reader.records('row[n > 1]', shape).toArray(),
    'records that are skipped': (reader) => reader.records('row', shape, { skip: 1e12 }).toArray(),
    kinds: (reader) => reader.records({ one: ['row[n > 1]', shape], other: ['r', { bank: 'bank' }] }).toArray(),
    elements: (reader) => reader.elements('row[../bank = "C"]').toArray(),
    csv: (reader) => reader.records('row[n > 1]', shape).csv().pipeTo(new WritableStream()),
    jsonLines: (reader) => reader.records('row[n > 1]').jsonLines().pipeTo(new WritableStream()),
  };

  test.each(Object.keys(consumers))('reports progress and can be cancelled, in %s', async (name) => {
    const source = endless();
    const counts = new Set();
    const reader = parse(source.stream, {
      onProgress({ bytesRead }) {
        if (counts.add(bytesRead).size === 3) reader.cancel();
      },
    });
    await expect(consumers[name](reader)).rejects.toMatchObject({ name: 'AbortError' });
    expect(counts.size).toBe(3);
    await vi.waitUntil(() => source.isCancelled);
  });

  test("ends with its table's stream, while a read waits", async () => {
    const source = endless();
    const reader = parse(source.stream).records('row[n > 1]', shape).jsonLines().getReader();
    const read = reader.read();
    await vi.waitUntil(() => source.taken > 1e6, { timeout: 30_000 });
    await reader.cancel();
    expect(await read).toEqual({ done: true, value: undefined });
    await vi.waitUntil(() => source.isCancelled);
  });
});
