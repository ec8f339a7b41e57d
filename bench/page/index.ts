/** The benchmark's page. It times the contenders on the file that its input holds, when the script outside asks. */
import type { Outline } from '../../src/client/index.ts';
import { type Contender, Tally, type Work } from './contender.ts';
import { feedBytes } from './feeding.ts';
import { streamingPeers } from './streaming-peers.ts';
import { treePeers } from './tree-peers.ts';
import { ownContenders } from './xmlfold.ts';

export type Timing = { milliseconds: number; elements: number; records: number; checksum: number };

const contenders: Record<string, Contender> = {
  ...ownContenders,
  ...streamingPeers,
  ...treePeers,
  reading: (file: File, _tally: Tally, work: Work): Promise<void> => feedBytes(file, work, () => {}),
};

/** One for all runs. If it were collected, the engine would forget its shape, and throw away all code compiled for it. */
const tally: Tally = new Tally();

/** From the picked file to the last item consumed. The marks let a trace find the same stretch. */
export async function time(contender: string, work: Work): Promise<Timing> {
  Object.assign(tally, new Tally());
  const { startTime } = performance.mark('run-start');
  await contenders[contender](pickedFile(), tally, work);
  return { ...tally, milliseconds: performance.mark('run-end').startTime - startTime };
}

/** So that one contender's garbage is not collected while the next one runs. Needs V8's `--expose-gc`. */
export function collectGarbage(): void {
  globalThis.gc?.();
}

export function outline(): Promise<Outline> {
  return xmlfold.parse(pickedFile()).outline();
}

/** In a new page this includes starting the worker and compiling its WebAssembly. */
export async function timeFirstBatch(): Promise<number> {
  const start = performance.now();
  for await (const _ of xmlfold.parse(pickedFile()).batches()) return performance.now() - start;
  throw new Error('The file gave no events.');
}

/** The least that any library which starts a worker from its own text must wait. */
export async function timeEmptyWorker(): Promise<number> {
  const start = performance.now();
  const worker = new Worker(URL.createObjectURL(new Blob(['postMessage(0)'], { type: 'text/javascript' })));
  await new Promise((resolve) => worker.addEventListener('message', resolve));
  return performance.now() - start;
}

/** The mean of many parses, one after another, since one is too short for the page's clock. */
export async function timeSmallDocument(text: string, parses: number): Promise<number> {
  const start = performance.now();
  for (let index = 0; index < parses; index++) await xmlfold.parse(text).toArray();
  return (performance.now() - start) / parses;
}

function pickedFile(): File {
  const file = document.querySelector('input')?.files?.[0];
  if (!file) throw new Error('No file has been picked.');
  return file;
}
