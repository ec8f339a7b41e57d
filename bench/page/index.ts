/** The benchmark's page. It times the contenders on the file that its input holds, when the script outside asks. */
import type { Outline } from '../../src/client/index.ts';
import { changeContenders } from './changes.ts';
import { type Contender, type RecordQuery, Tally, type Work } from './contender.ts';
import { feedBytes } from './feeding.ts';
import { type Seeking, timeSeeking } from './seeking.ts';
import { type SharedTiming, timeSharing } from './sharing.ts';
import { streamingPeers } from './streaming-peers.ts';
import { suggestingContenders } from './suggesting.ts';
import { treePeers } from './tree-peers.ts';
import { loadFullEntry, ownContenders } from './xmlfold.ts';

export type Timing = Pick<Tally, 'elements' | 'records' | 'bytes' | 'checksum'> & { milliseconds: number };

/** One run, for a browser that has no driver and so asks the server what to do. */
export type Order = { url: string; contender: string; work: Work };

/** For compilers and collectors on other threads to finish what came before a run. */
const SETTLING_MILLISECONDS = 200;

const contenders: Record<string, Contender> = {
  ...ownContenders,
  ...changeContenders,
  ...suggestingContenders,
  ...streamingPeers,
  ...treePeers,
  reading: (file: Blob, _tally: Tally, work: Work): Promise<void> => feedBytes(file, work, () => {}),
  'empty-worker': startEmptyWorker,
};

/** One for all runs. If it were collected, the engine would forget its shape, and throw away all code compiled for it. */
const tally: Tally = new Tally();

/** From the picked file to the last item consumed. The marks let a trace find the same stretch. */
export async function time(contender: string, work: Work, file: Blob = pickedFile()): Promise<Timing> {
  if (contender === 'prepared') await xmlfold.prepare().then(settle);
  if (contender === 'full') await loadFullEntry().then(settle);
  Object.assign(tally, new Tally());
  const { startTime } = performance.mark('run-start');
  await contenders[contender](file, tally, work);
  return { ...tally, milliseconds: performance.mark('run-end').startTime - startTime };
}

export function settle(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, SETTLING_MILLISECONDS));
}

export function outline(): Promise<Outline> {
  return xmlfold.parse(pickedFile()).outline();
}

export function seek(query: RecordQuery): Promise<Seeking> {
  return timeSeeking(pickedFile(), query);
}

export function share(query: RecordQuery | null, workers: number): Promise<SharedTiming> {
  return timeSharing(pickedFile(), query, workers);
}

/** Takes one order from the server, posts its timing or its error, and loads the page afresh for the next. */
export async function takeOrder(path: string): Promise<void> {
  const { url, contender, work }: Order = await (await fetch(path)).json();
  const file = await (await fetch(url)).blob();
  await settle();
  const result = await time(contender, work, file).catch(String);
  await fetch(path, { method: 'POST', body: JSON.stringify(result) });
  location.reload();
}

/** The least that any library which starts a worker from its own text must wait. */
async function startEmptyWorker(): Promise<void> {
  const worker = new Worker(URL.createObjectURL(new Blob(['postMessage(0)'], { type: 'text/javascript' })));
  await new Promise((resolve) => worker.addEventListener('message', resolve));
}

function pickedFile(): File {
  const file = document.querySelector('input')?.files?.[0];
  if (!file) throw new Error('No file has been picked.');
  return file;
}
