/** Finds the streaming peers that are worth a run on a whole file, and how to feed them, from short runs on a sample. */
import { savedAs } from './inputs/forms.ts';
import { megabytesOf, type Shape } from './inputs/shape.ts';
import { inTab, type Lab } from './lab/lab.ts';
import type { Feeding, Form } from './page/contender.ts';

/** `speed` is in MB/s, with the peer's code already compiled. */
export type Trial = { peer: string; feeding: Feeding; speed: number };

const SAMPLE_MEGABYTES = 3;

const known: Map<string, Trial[]> = new Map();

/** Every peer with every way of feeding, fastest first. A peer that cannot read the shape is left out. */
export async function tryPeers(lab: Lab, peers: string[], shape: Shape, form: Form): Promise<Trial[]> {
  const key = `${shape.name} ${form}`;
  let trials = known.get(key);
  if (!trials) {
    trials = [];
    for (const peer of peers) {
      try {
        trials.push(...(await tryPeer(lab, peer, shape, form)));
      } catch (error) {
        console.error(`${peer} is left out on ${shape.name}: ${(error as Error).message.split('\n')[0]}`);
      }
    }
    known.set(key, trials);
  }
  return trials.sort((first, second) => second.speed - first.speed);
}

function tryPeer(lab: Lab, peer: string, shape: Shape, form: Form): Promise<Trial[]> {
  const sample = shape.file(SAMPLE_MEGABYTES);
  // What a DecompressionStream gives cannot be read into one's own buffer.
  const feedings: Feeding[] = form === 'gzip' ? ['stream', 'whole'] : [256, 'stream', 'whole'];
  return inTab(lab, savedAs(sample, form), async (tab) => {
    const trials: Trial[] = [];
    for (const feeding of [feedings[0], ...feedings]) {
      const { milliseconds } = await tab.call('time', peer, { form, feeding, query: null });
      trials.push({ peer, feeding, speed: megabytesOf(sample) / (milliseconds / 1000) });
    }
    // The first run only warmed it.
    return trials.slice(1);
  });
}
