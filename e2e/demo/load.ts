/** What a piece of work costs a page: its memory, and the processor time of its longest task. */
import { execFileSync } from 'node:child_process';
import type { CDPSession } from '@playwright/test';

/** `longestTask` is in milliseconds. Unlike a task's duration, it does not grow while other threads have the cores. */
export type Load = { megabytes: { most: number; last: number }; longestTask: number };

/** `tdur` is the thread's own time, in microseconds. */
type TraceEvent = { name: string; pid: number; tid: number; tdur?: number; args?: { name?: string } };

const SAMPLE_INTERVAL: number = 500;

export async function watchLoad(browser: CDPSession, work: () => Promise<unknown>): Promise<Load> {
  const longest = new Map<string, number>();
  const pageThreads: string[] = [];
  const note = ({ value }: { value: unknown[] }): void => {
    for (const { name, pid, tid, tdur = 0, args } of value as TraceEvent[]) {
      const thread = `${pid} ${tid}`;
      if (name === 'thread_name' && args?.name === 'CrRendererMain') pageThreads.push(thread);
      if (name === 'RunTask') longest.set(thread, Math.max(longest.get(thread) ?? 0, tdur / 1000));
    }
  };
  browser.on('Tracing.dataCollected', note);
  const traceConfig = { includedCategories: ['disabled-by-default-devtools.timeline'], excludedCategories: ['*'] };
  await browser.send('Tracing.start', { traceConfig });

  const samples: Promise<number>[] = [];
  const timer = setInterval(() => samples.push(rendererMegabytes(browser)), SAMPLE_INTERVAL);
  await work().finally(() => clearInterval(timer));
  const megabytes = await Promise.all([...samples, rendererMegabytes(browser)]);

  const ended = new Promise<{ dataLossOccurred: boolean }>((resolve) =>
    browser.once('Tracing.tracingComplete', resolve),
  );
  await browser.send('Tracing.end');
  if ((await ended).dataLossOccurred) throw new Error('The trace is incomplete, so it may lack the longest task.');
  browser.off('Tracing.dataCollected', note);
  return {
    megabytes: { most: Math.max(...megabytes), last: megabytes.at(-1) as number },
    longestTask: Math.max(...pageThreads.map((thread) => longest.get(thread) ?? -Infinity)),
  };
}

/** The resident size of the largest renderer process, which is the page's. */
async function rendererMegabytes(browser: CDPSession): Promise<number> {
  const { processInfo } = await browser.send('SystemInfo.getProcessInfo');
  const ids = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  const kibibytes = execFileSync('ps', ['-o', 'rss=', '-p', ids.join(',')], { encoding: 'utf8' })
    .trim()
    .split(/\s+/);
  return Math.round((Math.max(...kibibytes.map(Number)) * 1024) / 1e6);
}
