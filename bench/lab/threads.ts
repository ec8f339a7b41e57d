/** Reads what Chromium's threads have used: processor time, which suffers less from a busy machine than the clock, and memory. */
import { readdirSync, readFileSync } from 'node:fs';
import type { Browser } from '@playwright/test';

/** In milliseconds. `helpers` are the tab's compilers and collectors, and `browser` is the process that reads files. */
export type ThreadTimes = { page: number; worker: number; helpers: number; browser: number };

type Thread = { kind: keyof ThreadTimes; folder: string };

export async function threadTimes(browser: Browser): Promise<ThreadTimes> {
  const times: ThreadTimes = { page: 0, worker: 0, helpers: 0, browser: 0 };
  for (const thread of await threadsOf(browser)) times[thread.kind] += timeOf(thread);
  return times;
}

/** Of each worker that is alive, since it started. */
export async function workerTimes(browser: Browser): Promise<number[]> {
  return (await threadsOf(browser)).filter(({ kind }) => kind === 'worker').map(timeOf);
}

/** The peak resident size, in bytes, of the process that has a worker. It holds that worker's page too. */
export async function peakMemory(browser: Browser): Promise<number> {
  const worker = (await threadsOf(browser)).find(({ kind }) => kind === 'worker');
  return Number(worker && /VmHWM:\s*(\d+) kB/.exec(read(worker.folder, 'status'))?.[1]) * 1024;
}

/** Only Linux tells. */
async function threadsOf(browser: Browser): Promise<Thread[]> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  return processInfo.flatMap(({ type, id }) =>
    unlessGone(() => readdirSync(`/proc/${id}/task`), []).map((thread): Thread => {
      const folder = `/proc/${id}/task/${thread}`;
      if (type !== 'renderer') return { kind: 'browser', folder };
      if (Number(thread) === id) return { kind: 'page', folder };
      return { kind: read(folder, 'comm').startsWith('DedicatedWorker') ? 'worker' : 'helpers', folder };
    }),
  );
}

function timeOf({ folder }: Thread): number {
  return Number(/\d*/.exec(read(folder, 'schedstat'))) / 1e6;
}

function read(folder: string, name: string): string {
  return unlessGone(() => readFileSync(`${folder}/${name}`, 'utf8'), '');
}

/** A process or a thread can end between being listed and being read. */
function unlessGone<Result>(look: () => Result, nothing: Result): Result {
  try {
    return look();
  } catch {
    return nothing;
  }
}
