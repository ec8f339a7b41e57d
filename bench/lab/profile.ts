/** Profiles one of xmlfold's jobs on both of its threads, and prints where each spent its time. */
import { writeFileSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import { basename, join } from 'node:path';
import type { CDPSession } from '@playwright/test';
import { benchFolder } from '../inputs/cache.ts';
import { megabytesOf, type Shape } from '../inputs/shape.ts';
import { OWN_INPUTS } from '../jobs.ts';
import { planRecords } from '../query.ts';
import { inTab, type Lab, PLAIN_WORK } from './lab.ts';

/** Sends a command of the DevTools protocol to one thread. */
type Send = (method: string, params?: object) => Promise<unknown>;

const SAMPLING_MICROSECONDS = 250;
const ROWS = 22;

/** A profiler can attach only to a worker that is there, so these are the parses after a tab's first. */
export async function profile(lab: Lab, job: string, shape: Shape, megabytes: number, runs: number): Promise<void> {
  const path = shape.file(megabytes);
  const query = planRecords(await inTab(lab, path, (tab) => tab.call('outline')), shape.record)?.query ?? null;
  const input = OWN_INPUTS[job]?.() ?? { path, megabytes: megabytesOf(path) };
  await inTab(lab, input.path, async (tab) => {
    const run = async (): Promise<number> => (await tab.call('time', job, { ...PLAIN_WORK, query })).milliseconds;
    await run();
    const session = await tab.page.context().newCDPSession(tab.page);
    const threads = Object.entries({ main: session.send.bind(session) as Send, worker: await attachToWorker(session) });
    for (const [, send] of threads) {
      await send('Profiler.enable');
      await send('Profiler.setSamplingInterval', { interval: SAMPLING_MICROSECONDS });
    }
    await Promise.all(threads.map(([, send]) => send('Profiler.start')));
    let milliseconds = 0;
    for (let index = 0; index < runs; index++) milliseconds += await run();
    const stopped = (await Promise.all(threads.map(([, send]) => send('Profiler.stop')))) as Profiler.StopReturnType[];

    const speed = (input.megabytes * runs) / (milliseconds / 1000);
    console.log(
      `\n${job} on ${shape.name}: ${speed.toFixed(0)} MB/s while profiled, ${(milliseconds / runs).toFixed(0)} ms a run`,
    );
    for (const [index, [thread]] of threads.entries()) {
      const file = join(benchFolder, `${job}-${shape.name}-${thread}.cpuprofile`);
      writeFileSync(file, JSON.stringify(stopped[index].profile));
      console.log(`\n  ${thread} thread, self time a run (for DevTools: ${file})`);
      printSelfTimes(stopped[index].profile, runs);
    }
  });
}

/** Playwright offers no session on a worker, so commands go through the page's. */
async function attachToWorker(session: CDPSession): Promise<Send> {
  const { targetInfos } = await session.send('Target.getTargets');
  const worker = targetInfos.find(({ type }) => type === 'worker');
  if (!worker) throw new Error('The page has no worker.');
  const { sessionId } = await session.send('Target.attachToTarget', { targetId: worker.targetId, flatten: false });
  const pending = new Map<number, (reply: { result?: unknown; error?: { message: string } }) => void>();
  session.on('Target.receivedMessageFromTarget', ({ message }) => {
    const reply = JSON.parse(message);
    pending.get(reply.id)?.(reply);
  });
  return (method: string, params: object = {}): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const id = pending.size + 1;
      pending.set(id, ({ result, error }) => (error ? reject(new Error(error.message)) : resolve(result)));
      session
        .send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id, method, params }) })
        .catch(reject);
    });
}

function printSelfTimes({ nodes, startTime, endTime }: Profiler.Profile, runs: number): void {
  const hitsByFunction = new Map<string, number>();
  let allHits = 0;
  for (const { callFrame, hitCount = 0 } of nodes) {
    const { functionName, url, lineNumber } = callFrame;
    const place = url.endsWith('.js')
      ? `  ${basename(url)}:${lineNumber + 1}`
      : url.startsWith('blob:')
        ? `  :${lineNumber + 1}`
        : '';
    const label = (functionName || '(anonymous)') + place;
    hitsByFunction.set(label, (hitsByFunction.get(label) ?? 0) + hitCount);
    allHits += hitCount;
  }
  for (const [label, hits] of [...hitsByFunction].sort((first, second) => second[1] - first[1]).slice(0, ROWS)) {
    const milliseconds = ((hits / allHits) * (endTime - startTime)) / 1000 / runs;
    console.log(
      `  ${((100 * hits) / allHits).toFixed(1).padStart(6)}% ${milliseconds.toFixed(1).padStart(7)} ms  ${label}`,
    );
  }
}
