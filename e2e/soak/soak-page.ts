/** The trials of `main.ts`, which run inside the page. */
import type { Source, XmlError, XmlEvent } from '../../src/client/index.ts';
import { count, outcome, ROW, rows, sleep, type WatchedParser, watchedParser } from '../package/page-kit.ts';
import { countInOrder, numberedRows } from '../package/shared-parse.ts';

type Fault = Pick<XmlError, 'code' | 'line' | 'column' | 'offset' | 'partial'>;
type StreamReport = { found: Fault | number; expected: Fault; peakMemory: number; samples: number };
type ParsesReport = { outcomes: Record<string, number>; faults: string[]; memory: number[] };
type Random = (below: number) => number;

const AT_ONCE = 6;
const ROUNDS = 5;
/** Well past the time that it takes to notice a killed worker. */
const HANG_MS = 60_000;
const IDLE_MS = 8000;

/** Reads a stream that ends in a wrong tag, and samples the memory of the page and its worker meanwhile. */
export async function longStream(bytes: number): Promise<StreamReport> {
  const chunks = Math.ceil(bytes / ROW.length / 1000);
  const rowCount = chunks * 1000;
  let found: Fault | number | undefined;
  const parser = watchedParser(1);
  const pending = parser.parse(rows(chunks, '  </wrong>').stream).fold(count, 0);
  pending.then(
    (events) => (found = events),
    ({ code, line, column, offset, partial }: XmlError) => (found = { code, line, column, offset, partial }),
  );
  const memory: number[] = [];
  for (; found === undefined; await sleep(2000)) memory.push(await measureMemory(parser));
  parser.close();
  const offset = '<rows>\n'.length + rowCount * ROW.length + 2;
  return {
    found,
    expected: { code: 'mismatched-tag', line: rowCount + 2, column: 3, offset, partial: 1 + rowCount * 3 },
    peakMemory: Math.max(...memory),
    samples: memory.length,
  };
}

/** With `breakWorkers` it shows what the page keeps of ended workers. Without, what a long-lived worker keeps. */
export async function manyParses(total: number, seed: number, breakWorkers: boolean): Promise<ParsesReport> {
  const report: ParsesReport = { outcomes: {}, faults: [], memory: [] };
  const parser = watchedParser(breakWorkers ? 2 : 1);
  const random = seededRandom(seed);
  const allowed = ['right', 'AbortError', ...(breakWorkers ? ['worker'] : [])];
  let started = 0;

  async function parseUntil(last: number): Promise<void> {
    while (started < last) {
      const id = ++started;
      if (breakWorkers && id % 50 === 0) parser.crash();
      if (breakWorkers && id % 200 === 120) parser.workers.at(-1)?.terminate();
      const result = await Promise.race([parseOne(parser, id, random), sleep(HANG_MS).then(() => 'hang')]);
      report.outcomes[result] = (report.outcomes[result] ?? 0) + 1;
      if (!allowed.includes(result)) report.faults.push(`parse ${id}: ${result}`);
    }
  }

  for (let round = 1; round <= ROUNDS; round++) {
    const collector = setInterval(() => parser.collectGarbage(), 50);
    await Promise.all(Array.from({ length: AT_ONCE }, () => parseUntil((total * round) / ROUNDS)));
    clearInterval(collector);
    if (breakWorkers) {
      await sleep(IDLE_MS);
      parser.workers.length = 0;
    }
    report.memory.push(await measureMemory(parser));
  }
  if (!breakWorkers) parser.close();
  return report;
}

/** Parses that are split among three workers, one at a time. Some are aborted, and some lose a worker, at a random row. */
export async function splitParses(total: number, seed: number): Promise<ParsesReport> {
  const report: ParsesReport = { outcomes: {}, faults: [], memory: [] };
  const inputs = [numberedRows('file'), numberedRows('list')];
  const parser = watchedParser(3);
  const random = seededRandom(seed);
  for (const { source } of inputs) {
    const own = watchedParser(3);
    await countInOrder(own, source);
    own.close();
    if (own.workers.length < 3) report.faults.push(`a parse used only ${own.workers.length} workers`);
  }
  for (let id = 1; id <= total; id++) {
    const { source, rowCount } = inputs[random(2)];
    const controller = new AbortController();
    const victim = (): Worker => parser.workers[Math.max(0, parser.workers.length - 1 - random(3))];
    // A worker that has no segment at the moment, or is no longer needed, may die unnoticed.
    const mishaps: [befall: () => void, allowed: string[]][] = [
      [(): void => parser.collectGarbage(), ['right']],
      [(): void => controller.abort(), ['AbortError']],
      [(): void => victim().postMessage('crash'), ['worker', 'right']],
      [(): void => victim().terminate(), ['worker', 'right']],
    ];
    const [befall, allowed] = mishaps[id % 10 === 5 ? 3 : random(3)];
    const fatefulRow = random(rowCount - 1);
    const counted = countInOrder(
      parser,
      source,
      { signal: controller.signal },
      (row) => row === fatefulRow && befall(),
    );
    const checked = counted.then(
      (found) => (found === rowCount ? 'right' : 'wrong'),
      (error: XmlError) => Promise.reject(Number.isNaN(error.partial) ? new RangeError() : error),
    );
    const result = await Promise.race([outcome(checked), sleep(HANG_MS).then(() => 'hang')]);
    report.outcomes[result] = (report.outcomes[result] ?? 0) + 1;
    if (!allowed.includes(result)) report.faults.push(`parse ${id}: ${result}`);
    // A killed worker that nobody has missed must end as idle, and not be given the next parse.
    if (id % 10 === 5 || id % (total / ROUNDS) === 0) await sleep(IDLE_MS);
    if (id % (total / ROUNDS) !== 0) continue;
    parser.workers.length = 0;
    report.memory.push(await measureMemory(parser));
  }
  return report;
}

async function parseOne({ parse }: WatchedParser, id: number, random: Random): Promise<string> {
  const size = random(20_000);
  const text = `<rows>${Array.from({ length: size }, (_, row) => `<row id="${id}-${row}"/>`).join('')}</rows>`;
  const sources: Source[] = [text, new Blob([text]), new Response(text), new TextEncoder().encode(text)];
  const controller = new AbortController();
  if (random(3) === 0) setTimeout(() => controller.abort(), random(100));
  const reader = parse(sources[random(sources.length)], { signal: controller.signal });

  const nextRow = (row: number, event: XmlEvent): number => {
    if (event.type !== 'start' || event.name === 'rows') return row;
    return event.attributes.id === `${id}-${row}` ? row + 1 : Number.NaN;
  };
  async function loop(events: AsyncIterable<XmlEvent>): Promise<number> {
    let row = 0;
    for await (const event of events) row = nextRow(row, event);
    return row;
  }
  const consumed = random(2) ? reader.fold(nextRow, 0) : loop(random(4) ? reader : reader.stream());
  return outcome(consumed.then((found) => (found === size ? 'right' : 'wrong')));
}

/** Of the page and its workers, after a garbage collection. The browser's own figure leaves WebAssembly out. */
async function measureMemory(parser: WatchedParser): Promise<number> {
  const meter = performance as unknown as { measureUserAgentSpecificMemory(): Promise<{ bytes: number }> };
  return (await meter.measureUserAgentSpecificMemory()).bytes + (await parser.webAssemblyBytes());
}

/** Lehmer's generator. */
function seededRandom(seed: number): Random {
  let state = seed;
  return (below: number): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}
