/** Gives a contender in a browser tab and the native reference the same form, so that a race treats them alike. */
import { execFileSync } from 'node:child_process';
import { STREAMING_PEERS } from './jobs.ts';
import type { Lab } from './lab.ts';
import type { Feeding, Form, RecordQuery } from './page/contender.ts';
import type { Timing } from './page/index.ts';

export type Entrant = {
  name: string;
  /** The ways of feeding that are worth a try. */
  feedings: Feeding[];
  run(path: string, feeding: Feeding): Promise<Timing>;
  close(): Promise<void>;
};

export async function enter(lab: Lab, name: string, form: Form, query: RecordQuery | null): Promise<Entrant> {
  if (name === 'xmlwf') return { name, feedings: ['whole'], run: runExpat, close: async (): Promise<void> => {} };
  const tab = await lab.openTab();
  return {
    name,
    feedings: feedingsFor(name, form),
    async run(path: string, feeding: Feeding): Promise<Timing> {
      await tab.pick(path);
      const timing = await tab.call('time', name, { form, feeding, query });
      await tab.call('collectGarbage');
      return timing;
    },
    close: tab.close,
  };
}

function feedingsFor(name: string, form: Form): Feeding[] {
  if (name === 'reading') return [256, 1024, 4096, 'stream', 'whole'];
  if (!STREAMING_PEERS.includes(name)) return ['whole'];
  // What a DecompressionStream gives cannot be read into one's own buffer.
  return form === 'gzip' ? ['stream', 'whole'] : [256, 'stream', 'whole'];
}

/** xmlwf only checks the document, and fails if it is not well-formed. */
async function runExpat(path: string): Promise<Timing> {
  const start = performance.now();
  execFileSync('xmlwf', [path]);
  return { milliseconds: performance.now() - start, elements: 0, records: 0, checksum: 0 };
}
