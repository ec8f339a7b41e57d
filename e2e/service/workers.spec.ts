/** The pool: when workers start and end, and what happens to parses when one breaks. */
import { expect, test } from '../package/fixtures.ts';

test('workers start on demand, up to the limit, and end when idle', async ({ kitPage }) => {
  const started = await kitPage.evaluate(async () => {
    const { parse, workers } = kit.watchedParser(3);
    globalThis.parse = parse;
    parse('<a/>');
    const unread = workers.length;
    for (let round = 0; round < 5; round++) await parse('<a/>').toArray();
    const inTurn = workers.length;
    await Promise.all(Array.from({ length: 10 }, () => parse('<a/>').toArray()));
    return { unread, inTurn, atOnce: workers.length };
  });
  expect(started).toEqual({ unread: 0, inTurn: 1, atOnce: 3 });
  await expect.poll(() => kitPage.workers().length).toBe(0);
  expect(await kitPage.evaluate(() => parse('<a/>').toArray())).toHaveLength(2);
});

test('many parses share a worker without mixing, past stalled and endless ones', async ({ kitPage }) => {
  const wrong = await kitPage.evaluate(async () => {
    const { parse, close } = kit.watchedParser(1);
    const stalled = parse(kit.rows(Infinity).stream)[Symbol.asyncIterator]();
    await stalled.next();
    kit.outcome(parse(kit.rows(0).stream).toArray());
    kit.outcome(parse(kit.rows(Infinity).stream).fold(kit.count, 0));
    const results = Array.from({ length: 40 }, async (_, id) => {
      const text = `<n${id}>${`<n${id} v="${id}"/>`.repeat(id * 500)}</n${id}>`;
      const events = await parse([text, new Blob([text]), new Response(text)][id % 3]).toArray();
      const isOwn = (event) => event.name === `n${id}` && (event.attributes?.v ?? `${id}`) === `${id}`;
      return events.length === id * 1000 + 2 && events.every(isOwn) ? [] : [id];
    });
    return (await Promise.all(results).finally(close)).flat();
  });
  expect(wrong).toEqual([]);
});

test('a worker that throws rejects its parses, and the next parse gets a new one', async ({ kitPage }) => {
  const result = await kitPage.evaluate(async () => {
    const { parse, crash, workers } = kit.watchedParser(1);
    const sources = [kit.rows(1), kit.rows(Infinity)];
    const failures = sources.map(({ stream }) =>
      parse(stream)
        .fold(kit.count, 0)
        .catch(({ code, message, partial }) => ({ code, message, gathered: typeof partial })),
    );
    await parse('<a/>').toArray();
    crash();
    return {
      failures: await Promise.all(failures),
      next: await parse('<a/>').fold(kit.count, 0),
      cancelled: sources.map(({ cancelled }) => cancelled),
      workers: workers.length,
    };
  });
  const failure = { code: 'worker', message: expect.stringContaining('crashed'), gathered: 'number' };
  expect(result).toEqual({ failures: [failure, failure], next: 2, cancelled: [true, true], workers: 2 });
});

test('a killed, stuck or mute worker is noticed, but a silent source or consumer is not', async ({ kitPage, site }) => {
  const urls = [site.text('/stuck.js', 'for (;;);'), site.text('/mute.js', '')];
  const result = await kitPage.evaluate(async (urls) => {
    const killed = kit.watchedParser(1);
    const broken = [
      killed.parse(kit.rows(Infinity).stream).fold(() => killed.workers[0].terminate(), undefined),
      ...urls.map((url) => xmlfold.createParser({ createWorker: () => new Worker(url) }).listEntries(new Blob())),
    ];
    const noticed = Promise.all(broken.map(kit.outcome));
    const longSilence = noticed.then(() => kit.sleep(2000));
    async function* silent() {
      yield '<a>';
      await longSilence;
      yield '</a>';
    }
    async function stall() {
      let batches = 0;
      for await (const _ of kit.watchedParser(1).parse(kit.rows(100, '</rows>').stream).batches()) {
        if (batches++ === 0) await longSilence;
      }
      return 'finished';
    }
    const healthy = await Promise.all([kit.watchedParser(1).parse(silent()).fold(kit.count, 0), stall()]);
    return { noticed: await noticed, healthy, next: await killed.parse('<a/>').fold(kit.count, 0) };
  }, urls);
  expect(result).toEqual({ noticed: ['worker', 'worker', 'worker'], healthy: [2, 'finished'], next: 2 });
});

test('time that passes while the page is suspended is not silence', async ({ kitPage }) => {
  await kitPage.clock.install();
  await kitPage.evaluate(async () => {
    const { readable, writable } = new TransformStream();
    globalThis.writer = writable.getWriter();
    writer.write('<a>');
    await new Promise((resolve) => {
      globalThis.result = kit.outcome(xmlfold.parse(readable).fold((total) => resolve(null) ?? total + 1, 0));
    });
  });
  // As when a laptop's lid is closed and opened: the clock jumps, and each timer that fell due fires once.
  for (let nap = 0; nap < 3; nap++) await kitPage.clock.fastForward('01:00:00');
  const events = await kitPage.evaluate(() => {
    writer.write('</a>');
    writer.close();
    return result;
  });
  expect(events).toBe(2);
});

test('close settles every pending call, cancels the sources and ends the workers', async ({ kitPage }) => {
  const result = await kitPage.evaluate(async () => {
    const { parse, listEntries, close } = kit.watchedParser(2);
    const sources = [kit.rows(0), kit.rows(Infinity)];
    const pending = sources.map(({ stream }) => parse(stream).fold(kit.count, 0));
    await parse('<a/>').toArray();
    pending.push(parse('<a/>').declaration(), listEntries(new Blob()));
    close();
    return [...(await Promise.all(pending.map(kit.outcome))), ...sources.map(({ cancelled }) => cancelled)];
  });
  expect(result).toEqual(['AbortError', 'AbortError', 'AbortError', 'AbortError', true, true]);
  await expect.poll(() => kitPage.workers().length).toBe(0);
});

test('dropped readers give their worker back, but one whose promise is awaited lives on', async ({ kitPage }) => {
  await kitPage.evaluate(async () => {
    globalThis.sources = [kit.rows(Infinity), kit.rows(Infinity), kit.rows(0), kit.rows(0)];
    const reader = xmlfold.parse(sources[0].stream, { onWarning: () => reader.cancel() });
    await reader.declaration();
    await xmlfold.parse(sources[1].stream).stream().getReader().read();
    await xmlfold.parse(sources[2].stream)[Symbol.asyncIterator]().next();
    xmlfold.parse(sources[3].stream);
  });
  await kitPage.evaluate(() => {
    const released = new Promise((resolve) => {
      globalThis.release = resolve;
    });
    async function* late() {
      yield await released;
    }
    globalThis.awaited = Promise.all([
      xmlfold.parse(late()).declaration(),
      xmlfold.parse(late()).fold(kit.count, 0),
      xmlfold.parse(late())[Symbol.asyncIterator]().next(),
    ]);
  });
  async function collect() {
    await kitPage.requestGC();
    return kitPage.evaluate(() => sources.map(({ cancelled }) => cancelled));
  }
  // The last source was never read, so it is still the caller's.
  await expect.poll(collect).toEqual([true, true, true, false]);
  const awaited = await kitPage.evaluate(() => release('<a/>') ?? globalThis.awaited);
  expect(awaited).toMatchObject([null, 2, { done: false }]);
  await expect.poll(async () => (await collect()) && kitPage.workers().length).toBe(0);
});
