/** How data flows through a real worker: back-pressure, aborts, failing sources, and what stays in memory. */
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from '../package/fixtures.ts';

const MEGABYTE = 1_000_000;

test('a stalled consumer holds the source to under 16 MB, and leaving cancels it', async ({ kitPage }) => {
  const { bytesGiven, cancelled } = await kitPage.evaluate(async () => {
    const source = kit.rows(Infinity);
    for await (const _ of xmlfold.parse(source.stream)) {
      for (let given = -1; given < Math.min(source.bytesGiven, 20e6); await kit.sleep(500)) given = source.bytesGiven;
      break;
    }
    return { bytesGiven: source.bytesGiven, cancelled: source.cancelled };
  });
  expect(bytesGiven).toBeLessThan(16 * MEGABYTE);
  expect(cancelled).toBe(true);
});

test('an abort settles within its own task, on a silent source and while nothing matches', async ({ kitPage }) => {
  const results = await kitPage.evaluate(async () => {
    const results = [];
    for (const source of [kit.rows(0), kit.rows(Infinity)]) {
      const controller = new AbortController();
      let pending: Promise<unknown>;
      await new Promise((onProgress) => {
        pending = kit.outcome(
          xmlfold.parse(source.stream, { signal: controller.signal, onProgress }).records('no').toArray(),
        );
      });
      await kit.sleep(50);
      const nextTask = kit.sleep(0);
      controller.abort();
      results.push(await Promise.race([pending, nextTask]), source.cancelled);
    }
    return results;
  });
  expect(results).toEqual(['AbortError', true, 'AbortError', true]);
});

test('an abort at any step of a parse settles it, and harms no later parse', async ({ kitPage }) => {
  const outcomes = await kitPage.evaluate(async () => {
    const outcomes = new Set();
    const text = `<rows>${kit.ROW.repeat(5000)}</rows>`;
    for (let steps = 0; !outcomes.has(15_002) || steps < 100; steps++) {
      const controller = new AbortController();
      const source = steps % 2 ? text : new Blob([text]);
      const pending = kit.outcome(xmlfold.parse(source, { signal: controller.signal }).fold(kit.count, 0));
      for (let step = 0; step < steps; step++)
        await (step < 30 ? null : Promise.race([pending, scheduler.postTask(() => {})]));
      if (steps > 90) await Promise.race([pending, kit.sleep(steps - 90)]);
      controller.abort();
      outcomes.add(await pending);
    }
    return [...outcomes];
  });
  expect(outcomes).toEqual(['AbortError', 15_002]);
});

test("the caller's buffers are neither detached nor changed", async ({ kitPage }) => {
  const intact = await kitPage.evaluate(async () => {
    const text = `<rows>${kit.ROW.repeat(20_000)}</rows>`;
    const [whole, streamed] = [text, text].map((copy) => new TextEncoder().encode(copy));
    await xmlfold.parse(whole.buffer).fold(kit.count, 0);
    await xmlfold.parse([streamed.subarray(0, 9), streamed.subarray(9)]).fold(kit.count, 0);
    return [whole, streamed].map((bytes) => new TextDecoder().decode(bytes) === text);
  });
  expect(intact).toEqual([true, true]);
});

test("a download that breaks off rejects with the browser's error, after its events", async ({ kitPage, site }) => {
  site.handle('/feed.xml', (_request, response) => {
    response.writeHead(200, { 'Content-Type': 'text/xml' }).write('<a><b/>');
    site.handle('/break', (_request, answer) => {
      response.destroy();
      answer.end();
    });
  });
  const result = await kitPage.evaluate(async () => {
    let events = 0;
    const reader = xmlfold.parse(await fetch('/feed.xml'));
    return [await kit.outcome(reader.fold(() => ++events === 3 && fetch('/break'), null)), events];
  });
  expect(result).toEqual(['TypeError', 3]);
});

test('a file that changes on disk after it was picked is a source error', async ({ kitPage }, { outputDir }) => {
  const path = `${outputDir}/changing.xml`;
  mkdirSync(outputDir, { recursive: true });
  writeFileSync(path, '<a/>');
  // The browser goes by the time of the last change, to the second.
  utimesSync(path, 1e9, 1e9);
  const input = kitPage.locator('input');
  await input.setInputFiles(path);
  const read = () => input.evaluate(({ files }) => kit.outcome(xmlfold.parse(files[0]).fold(kit.count, 0)));
  expect(await read()).toBe(2);
  writeFileSync(path, '<changed/>');
  expect(await read()).toBe('source');
});

test('the page keeps painting under an endless synchronous source, in a worker and without', async ({ kitPage }) => {
  const outcomes = await kitPage.evaluate(async (direct) => {
    function* endless() {
      yield '<rows>';
      for (;;) yield kit.ROW;
    }
    const outcomes = [];
    for (const { parse } of [xmlfold, await import(direct)]) {
      const reader = parse(endless());
      const pending = kit.outcome(reader.fold(kit.count, 0));
      for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
      reader.cancel();
      outcomes.push(await pending);
    }
    return outcomes;
  }, '/dist/direct.js');
  expect(outcomes).toEqual(['AbortError', 'AbortError']);
});

for (const [kind, value] of [
  ['short', 'v'],
  ['ASCII', 'a value of some length'],
  ['non-ASCII', 'значение некоторой длины'],
  ['long', 'long '.repeat(300)],
]) {
  test(`a fold that keeps one ${kind} value in every 70 KB keeps only those alive`, async ({ kitPage, context }) => {
    const session = await context.newCDPSession(kitPage);
    async function heapSize() {
      await kitPage.requestGC();
      const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
      // The second counts strings that the browser made, such as those from a TextDecoder.
      return usedSize + backingStorageSize;
    }
    const before = await heapSize();
    const kept = await kitPage.evaluate(async (value) => {
      function* blocks() {
        const row = `<row v="${value}"/>`;
        const filler = row.repeat(70_000 / row.length);
        yield '<rows>';
        for (let block = 0; block < 700; block++) yield `<keep v="${value}${block}"/>${filler}`;
        yield '</rows>';
      }
      globalThis.values = await xmlfold.parse(blocks()).fold((values, { type, name, attributes }) => {
        if (type === 'start' && name === 'keep') values.push(attributes.v);
        return values;
      }, []);
      return values.length;
    }, value);
    expect(kept).toBe(700);
    // The document is 49 MB.
    expect((await heapSize()) - before).toBeLessThan(3 * MEGABYTE);
  });
}
