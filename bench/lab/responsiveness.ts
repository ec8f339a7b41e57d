/** Measures the main thread's longest task, which is how long a page can go without painting or taking input. */
import { inTab, type Lab, PLAIN_WORK } from './lab.ts';

/** Times are in microseconds. */
type TraceEvent = { name: string; pid: number; tid: number; ts: number; dur?: number };

/** The longest task in each run of folding events in a new tab. */
export function longestTasks(lab: Lab, path: string, runs: number): Promise<number[]> {
  return inTab(lab, path, async (tab) => {
    const longest: number[] = [];
    for (let run = 0; run < runs; run++) {
      // A page can observe only its tasks of 50 ms or more. A trace has them all.
      await lab.browser.startTracing(tab.page, { categories: ['toplevel', 'blink.user_timing'] });
      await tab.call('settle');
      await tab.call('time', 'events', PLAIN_WORK);
      const trace = JSON.parse((await lab.browser.stopTracing()).toString());
      longest.push(longestBetweenMarks(trace.traceEvents));
    }
    return longest;
  });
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
