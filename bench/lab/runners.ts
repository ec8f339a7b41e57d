/** The ways to time a first parse: in a new tab of Chromium, and in a freshly loaded page of Firefox. */
import type { ServerResponse } from 'node:http';
import { basename, dirname } from 'node:path';
import { json } from 'node:stream/consumers';
import { type InstalledBrowser, whileOpen } from '../../scripts/harness/other-browsers.ts';
import { servePage } from '../../scripts/harness/package-page.ts';
import type { Work } from '../page/contender.ts';
import type { Order, Timing } from '../page/index.ts';
import { inTab, type Lab } from './lab.ts';
import { type ThreadTimes, threadTimes } from './threads.ts';

/** Times one contender on one file, in a page that has parsed nothing yet. */
export type Runner = (path: string, contender: string, work: Work) => Promise<Timing>;

export function chromiumRunner(lab: Lab, { warm, threads }: { warm: boolean; threads: boolean }): Runner {
  return (path: string, contender: string, work: Work): Promise<Timing> =>
    inTab(lab, path, async (tab) => {
      if (warm) await tab.call('time', contender, work);
      await tab.call('settle');
      const before = threads && (await threadTimes(lab.browser));
      const timing = await tab.call('time', contender, work);
      if (before) {
        const used = Object.entries(await threadTimes(lab.browser)).map(
          ([name, time]) => `${name} ${(time - before[name as keyof ThreadTimes]).toFixed(0).padStart(4)}`,
        );
        const elapsed = timing.milliseconds.toFixed(0).padStart(5);
        console.error(`${basename(path).padEnd(22)} ${contender.padEnd(11)} ${elapsed} ms: ${used.join(', ')}`);
      }
      return timing;
    });
}

/** Firefox has no driver here, so its page asks for each order, and fetches the file as a Blob. */
export function withFirefox<Result>(
  { site, modulePath }: Lab,
  firefox: InstalledBrowser,
  use: (run: Runner) => Promise<Result>,
): Promise<Result> {
  let asked: (response: ServerResponse) => void;
  let answered: (result: unknown) => void;
  const nextAsking = (): Promise<ServerResponse> =>
    new Promise((resolve) => {
      asked = resolve;
    });
  let asking = nextAsking();
  site.handle('/order', async (request, response) => {
    if (request.method === 'GET') return asked(response);
    answered(await json(request));
    response.end();
  });

  async function run(path: string, contender: string, work: Work): Promise<Timing> {
    const order: Order = {
      url: site.folder('/files/', dirname(path)) + encodeURIComponent(basename(path)),
      contender,
      work,
    };
    const response = await asking;
    asking = nextAsking();
    const result = await new Promise((resolve) => {
      answered = resolve;
      response.end(JSON.stringify(order));
    });
    if (typeof result === 'string') throw new Error(result);
    return result as Timing;
  }

  site.text('/orders.js', `import { takeOrder } from '${modulePath}'; takeOrder('/order');`);
  return whileOpen(firefox, servePage(site, '/orders.html', ['/load.js', '/orders.js']), use(run));
}
