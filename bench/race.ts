/** Runs one heat on one shape. The contenders take turns, and each run is the first parse of a page. */
import { copiesIn, savedAs } from './inputs/forms.ts';
import { type Input, megabytesOf, type Shape } from './inputs/shape.ts';
import { type Heat, OWN_INPUTS, RECORD_JOBS, STREAMING_PEERS, TREE_PEERS } from './jobs.ts';
import { inTab, type Lab } from './lab/lab.ts';
import { type Native, timeNative } from './lab/natives.ts';
import type { Runner } from './lab/runners.ts';
import { CHANGES } from './page/changes.ts';
import type { Feeding } from './page/contender.ts';
import { countFields, planRecords } from './query.ts';
import type { Race } from './results.ts';
import { tryPeers } from './trials.ts';

type Lane = { contender: string; feeding: Feeding; times: number[]; input?: Input; native?: Native };

/** This many trials run on the whole file in the first round, and the fastest there goes on. */
const FINALISTS = 3;
/** Of one peer, so that noise in the trials cannot keep out every other. */
const FINALISTS_OF_ONE = 2;
const COUNTING_RECORDS: string[] = ['rows', 'shapeless', 'count'];
const NOT_COUNTING_ELEMENTS: string[] = [
  ...RECORD_JOBS,
  ...Object.keys(CHANGES),
  'reading',
  'empty-worker',
  'suggest',
  'first-table',
];

export async function race(
  lab: Lab,
  run: Runner,
  heat: Heat,
  shape: Shape,
  size: number,
  runs: number,
  natives: Native[],
): Promise<Race> {
  const plain = shape.file(size);
  const path = savedAs(plain, heat.form);
  // This also brings the file into the system's cache, where a file that was just saved or downloaded is too.
  const outline = await inTab(lab, heat.name === 'archives' ? plain : path, (tab) => tab.call('outline'));
  const copies = copiesIn(heat.form);
  const elements = copies * outline.elements.reduce((sum, { count }) => sum + count, 0);
  const plan = planRecords(outline, shape.record);
  const streaming = heat.peers.filter((peer) => STREAMING_PEERS.includes(peer));
  const trials = streaming.length > 0 ? await tryPeers(lab, streaming, shape, heat.form) : [];

  async function runLane(lane: Lane): Promise<void> {
    const { contender, feeding, native } = lane;
    if (native) return void lane.times.push(timeNative(native, path));
    const timing = await run(lane.input?.path ?? path, contender, {
      form: heat.form,
      feeding,
      query: plan?.query ?? null,
    });
    if (COUNTING_RECORDS.includes(contender) && timing.records !== plan?.count) {
      throw new Error(`${contender} found ${timing.records} records in ${path}, but its outline has ${plan?.count}.`);
    }
    if (contender in CHANGES && timing.records === 0 && timing.bytes < 1000)
      throw new Error(`${contender} wrote no rows.`);
    if (!NOT_COUNTING_ELEMENTS.includes(contender) && !outline.truncated && timing.elements !== elements) {
      throw new Error(`${contender} saw ${timing.elements} elements in ${path}, but its outline has ${elements}.`);
    }
    lane.times.push(timing.milliseconds);
  }

  /** Adds a peer's lane to a list if its first run succeeds. */
  async function tryLane(lane: Lane, list: Lane[]): Promise<void> {
    await runLane(lane).then(
      () => list.push(lane),
      (error: Error) => console.error(`${lane.contender} is left out: ${error.message.split('\n')[0]}`),
    );
  }

  const own = heat.contenders.filter((contender) => plan || !RECORD_JOBS.includes(contender));
  const lanes = [...own, ...heat.peers.filter((peer) => TREE_PEERS.includes(peer))].map(
    (contender): Lane => ({
      contender,
      feeding: contender === 'reading' ? 1024 : 'whole',
      times: [],
      input: OWN_INPUTS[contender]?.(),
    }),
  );
  const finalists: Lane[] = [];
  for (const { peer, feeding } of trials.filter(({ peer }) => streaming.includes(peer))) {
    if (finalists.length === FINALISTS) break;
    if (finalists.filter(({ contender }) => contender === peer).length === FINALISTS_OF_ONE) continue;
    await tryLane({ contender: peer, feeding, times: [] }, finalists);
  }
  lanes.push(...finalists.sort((first, second) => first.times[0] - second.times[0]).slice(0, 1));
  for (const native of natives) await tryLane({ contender: native.name, feeding: 'whole', times: [], native }, lanes);
  for (let round = 1; round <= runs; round++) {
    for (const lane of lanes) if (lane.times.length < round) await runLane(lane);
  }

  return {
    heat: heat.name,
    shape: shape.name,
    form: heat.form,
    megabytes: copies * megabytesOf(plain),
    ownMegabytes: Object.fromEntries(lanes.map(({ contender, input }) => [contender, input?.megabytes])),
    fields: plan ? countFields(plan.query.fields) : 0,
    times: Object.fromEntries(lanes.map(({ contender, times }) => [contender, times])),
    trials,
  };
}
