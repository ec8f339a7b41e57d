/** Measures what a user feels: the main thread's longest task, and the wait for a first result. */
import type { Shape } from './inputs/shape.ts';
import { inTab, type Lab, PLAIN_WORK } from './lab.ts';
import { median, type Results } from './results.ts';

/** Times are in microseconds. */
type TraceEvent = { name: string; pid: number; tid: number; ts: number; dur?: number };

const LATENCY_RUNS = 9;
/** After it opens a tab, Chromium keeps the cores busy for a while with starting a spare process. */
const SETTLING_MILLISECONDS = 1000;
const SMALL_PARSES = 300;
const SMALL_DOCUMENT: string = `<order>${'<line sku="A-1001" quantity="2">Tea &amp; biscuits</line>'.repeat(18)}</order>`;

/** The longest task in each run of folding events in a new tab. */
export function longestTasks(lab: Lab, shape: Shape, runs: number): Promise<number[]> {
  return inTab(lab, shape.file(), async (tab) => {
    const longest: number[] = [];
    await tab.page.waitForTimeout(SETTLING_MILLISECONDS);
    for (let run = 0; run < runs; run++) {
      // A page can observe only its tasks of 50 ms or more. A trace has them all.
      await lab.browser.startTracing(tab.page, { categories: ['toplevel', 'blink.user_timing'] });
      await tab.call('time', 'events', PLAIN_WORK);
      const trace = JSON.parse((await lab.browser.stopTracing()).toString());
      longest.push(longestBetweenMarks(trace.traceEvents));
    }
    return longest;
  });
}

export async function latency(lab: Lab, shape: Shape): Promise<Results['latency']> {
  const cold: number[] = [];
  const warm: number[] = [];
  const empty: number[] = [];
  for (let run = 0; run < LATENCY_RUNS; run++) {
    await inTab(lab, shape.file(), async (tab) => {
      await tab.page.waitForTimeout(SETTLING_MILLISECONDS);
      cold.push(await tab.call('timeFirstBatch'));
      await tab.call('timeSmallDocument', SMALL_DOCUMENT, SMALL_PARSES);
      warm.push(await tab.call('timeSmallDocument', SMALL_DOCUMENT, SMALL_PARSES));
    });
    await inTab(lab, shape.file(), async (tab) => {
      await tab.page.waitForTimeout(SETTLING_MILLISECONDS);
      empty.push(await tab.call('timeEmptyWorker'));
    });
  }
  return { coldFirstBatch: median(cold), emptyWorker: median(empty), warmSmallDocument: median(warm) };
}

function longestBetweenMarks(events: TraceEvent[]): number {
  const start = events.findLast(({ name }) => name === 'run-start');
  const end = events.findLast(({ name }) => name === 'run-end');
  if (!start || !end) throw new Error('The trace lacks the marks of the run.');
  const tasks = events.filter(
    ({ name, pid, tid, ts, dur = 0 }) =>
      name.endsWith('RunTask') && pid === start.pid && tid === start.tid && ts + dur >= start.ts && ts <= end.ts,
  );
  if (tasks.length === 0) throw new Error('The trace holds no tasks of the main thread.');
  return tasks.reduce((longest, { dur = 0 }) => Math.max(longest, dur), 0) / 1000;
}
