/** `prepare()`: one worker starts early, and the next parse gets it. */
import { expect, test } from '../package/fixtures.ts';

test('a prepared worker waits two minutes for its first parse, and seconds after that', async ({ kitPage }) => {
  await kitPage.clock.install();
  const parseAndCountWorkers = () =>
    kitPage.evaluate(async () => [(await parser.parse('<a/>').toArray()).length, parser.workers.length]);
  await kitPage.evaluate(() => {
    globalThis.parser = kit.watchedParser(3);
    return parser.prepare();
  });
  expect(kitPage.workers()).toHaveLength(1);
  await kitPage.clock.runFor(100_000);
  expect(await parseAndCountWorkers()).toEqual([2, 1]);
  await kitPage.clock.runFor(20_000);
  expect(await parseAndCountWorkers()).toEqual([2, 2]);
  await kitPage.evaluate(() => parser.prepare());
  await kitPage.clock.runFor(140_000);
  expect(await parseAndCountWorkers()).toEqual([2, 3]);
});

test('calls that overlap, and a parse that comes meanwhile, share one worker', async ({ kitPage }) => {
  const result = await kitPage.evaluate(async () => {
    const { prepare, parse, workers } = kit.watchedParser(3);
    const [, , events] = await Promise.all([prepare(), prepare(), parse('<a>b</a>').toArray()]);
    return { events: events.length, workers: workers.length };
  });
  expect(result).toEqual({ events: 3, workers: 1 });
});

test('where no worker starts, or the parser is closed, only the parse fails', async ({ kitPage }) => {
  const outcomes = await kitPage.evaluate(async () => {
    const closed = kit.watchedParser(1);
    const interrupted = closed.prepare();
    closed.close();
    await interrupted;
    const broken = [() => new Worker('/missing.js'), () => new undefined()].map((createWorker) =>
      xmlfold.createParser({ createWorker }),
    );
    const tryOut = ({ prepare, parse }) => prepare().then(() => kit.outcome(parse('<a/>').toArray()));
    return Promise.all([closed, ...broken].map(tryOut));
  });
  expect(outcomes).toEqual(['worker', 'worker', 'worker']);
});
