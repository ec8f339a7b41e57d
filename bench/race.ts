/** Runs one heat on one shape: the contenders take turns, and each gets the median of its runs. */
import { type Entrant, enter } from './entrants.ts';
import { savedAs } from './inputs/forms.ts';
import { megabytesOf, type Shape } from './inputs/shape.ts';
import { type Heat, STREAMING_PEERS } from './jobs.ts';
import type { Lab } from './lab.ts';
import type { Timing } from './page/index.ts';
import { planRecords } from './query.ts';
import { median, type Race } from './results.ts';

type Input = { path: string; megabytes: number };
type Lane = { entrant: Entrant; input: Input; speeds: number[] };

const SAMPLE_MEGABYTES = 3;
/** These report no elements. */
const NOT_COUNTING: string[] = ['reading', 'xmlwf', 'records'];

export async function race(lab: Lab, heat: Heat, shape: Shape, contenders: string[], runs: number): Promise<Race> {
  const [whole, sample] = [shape.file(heat.megabytes), shape.file(SAMPLE_MEGABYTES)].map(
    (path): Input => ({ path: savedAs(path, heat.form), megabytes: megabytesOf(path) }),
  );
  const records = contenders.includes('records') ? await planRecords(lab, whole.path, shape.query) : null;
  const elementsSeen = new Map<Input, { name: string; elements: number }>();

  async function run(entrant: Entrant, input: Input, feeding = entrant.feedings[0]): Promise<number> {
    const timing = await entrant.run(input.path, feeding);
    check(entrant.name, input, timing);
    return input.megabytes / (timing.milliseconds / 1000);
  }

  function check(name: string, input: Input, { elements, records: found }: Timing): void {
    if (name === 'records' && input === whole && found !== records?.count) {
      throw new Error(`records() found ${found} in ${input.path}, but its outline has ${records?.count}.`);
    }
    if (NOT_COUNTING.includes(name)) return;
    const first = elementsSeen.get(input) ?? { name, elements };
    elementsSeen.set(input, first);
    if (elements !== first.elements) {
      throw new Error(`${name} saw ${elements} elements in ${input.path}, but ${first.name} saw ${first.elements}.`);
    }
  }

  const lanes: Lane[] = [];
  const warmSpeeds: Record<string, number> = {};
  for (const name of contenders) {
    if (name === 'records' && records?.query === null) continue;
    const entrant = await enter(lab, name, heat.form, records?.query ?? null);
    try {
      await run(entrant, sample);
      warmSpeeds[name] = await run(entrant, sample);
      lanes.push({ entrant, input: whole, speeds: [] });
    } catch (error) {
      // A file of the user's own may hold what a peer cannot read, such as entities from a DTD.
      if (shape.query !== null || !heat.peers.includes(name)) throw error;
      console.error(`${name} is left out: ${(error as Error).message.split('\n')[0]}`);
      await entrant.close();
    }
  }

  // A peer this far behind decides no ratio, and on the whole file it would take most of the benchmark's time.
  const bestPeer = Math.max(...STREAMING_PEERS.map((name) => warmSpeeds[name] ?? 0));
  for (const lane of lanes) {
    const { name } = lane.entrant;
    if (STREAMING_PEERS.includes(name) && warmSpeeds[name] < bestPeer / 2) lane.input = sample;
  }

  for (let round = 0; round < runs; round++) {
    for (const { entrant, input, speeds } of lanes) {
      // The first round tries every way of feeding, and leaves only the fastest.
      const tries: number[] = [];
      for (const feeding of entrant.feedings) tries.push(await run(entrant, input, feeding));
      const best = Math.max(...tries);
      entrant.feedings = [entrant.feedings[tries.indexOf(best)]];
      speeds.push(best);
    }
  }

  for (const { entrant } of lanes) await entrant.close();
  return {
    heat: heat.name,
    shape: shape.name,
    megabytes: whole.megabytes,
    speeds: Object.fromEntries(lanes.map(({ entrant, speeds }) => [entrant.name, median(speeds)])),
    feedings: Object.fromEntries(lanes.map(({ entrant }) => [entrant.name, entrant.feedings[0]])),
  };
}
