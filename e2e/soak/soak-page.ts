/** The two trials of `main.ts`, which run inside the page. */
import type { Source, XmlError, XmlEvent } from '../../src/client/index.ts';
import { count, outcome, ROW, rows, sleep, type WatchedParser, watchedParser } from '../package/page-kit.ts';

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
