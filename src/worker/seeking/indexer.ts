/** A parse's dealings with an index: it starts from the caller's, if that fits, and gives each delivery what it adds. */

import { fieldsOf } from '../../common/paths/plan.ts';
import type { ElementsTask } from '../../common/wire/matches.ts';
import type { OpenRequest } from '../../common/wire/protocol.ts';
import type { RecordsTask } from '../../common/wire/records.ts';
import { type Checkpoint, INDEX_VERSION, type IndexUpdate, type Range } from '../../common/wire/row-index.ts';
import { crc32 } from '../input/archive/crc32.ts';
import type { Intake } from '../intake.ts';
import type { DocumentParser } from '../xml/document/parser.ts';
import type { External } from '../xml/entities/external-texts.ts';
import { Checkpoints, extendCrc } from './checkpoints.ts';
import { replay } from './replay.ts';

/** Gives what the batch that is about to leave adds to the index. `isComplete` once all the input has been read. */
export type TakeUpdate = (isComplete: boolean) => IndexUpdate;

/** Right after the declaration, with the output connected. Once `isClosed`, the heap may belong to another parse. */
export async function beginIndex(
  task: RecordsTask | ElementsTask,
  { blob, settings, segment }: OpenRequest,
  external: External,
  parser: DocumentParser,
  intake: Intake,
  isClosed: () => boolean,
): Promise<[TakeUpdate, Checkpoints]> {
  const { input } = intake;
  const { counters, reporter } = parser.view;
  const plans = task.kind === 'records' ? task.kinds.map(({ plan }) => plan) : [task.plan];
  // A repair, the trial of UTF-8 and the end tags of a slice each depend on more than a checkpoint keeps.
  const canSeek =
    !segment &&
    input.isPlain &&
    settings.mode !== 'recover' &&
    !settings.fallbackEncoding &&
    settings.structure !== 'slice';
  const sizes = [blob].flat().map((each) => each?.size);
  const texts = [...external].map(([id, text]) => [id, typeof text === 'string' ? text : crc32(text, 0)]).sort();
  const readsName = plans.some((plan) =>
    fieldsOf(plan).some(({ kind, filter }) => kind === 'entry' && (filter || plan.search || plan.reportsInvalid)),
  );
  const crc = extendCrc(0, [sizes, task.query, texts, readsName && input.entry]);
  const checkpoints = new Checkpoints(parser, crc);
  let known: Checkpoint[] = [];
  if (canSeek) {
    known = [checkpoints.begin()];
    parser.beforeWindowMoves = (): void => {
      // After a document of a sequence in another encoding, offsets are no longer those of the file.
      if (input.isPlain) checkpoints.update();
      else parser.beforeWindowMoves = null;
    };
  }

  const given = task.index ? checkpointsOf(task.index, crc) : [];
  const start = given?.findLast(([rows, , ranges], index) => {
    const [offset, end] = ranges.at(-1) as Range;
    // An element that is open there has begun to cross, and an invalid row just before row `skip` must be reported.
    const skipsOneMore = task.kind === 'records' ? plans.some((plan) => plan.reportsInvalid) : end > offset;
    return index === 0 || rows + Number(skipsOneMore) <= task.skip;
  });
  if (given && start && canSeek && (await replay(start, blob as Blob, parser, intake, isClosed))) known = given;
  else if (!given || start) {
    reporter.warn('stale-index', 'The index was ignored: it is damaged, or for another file, query or version', null);
  }
  if (canSeek) checkpoints.add(known);

  let rows = task.skip;
  const takeUpdate = (isComplete: boolean): IndexUpdate => {
    const before = rows;
    // A parse that is stopped while it skips must not send the next one back to rows that the caller has already.
    rows = Math.max(counters.rows, isComplete ? 0 : task.skip);
    const firstRow = Math.min(before, rows);
    return { firstRow, rows, crc: checkpoints.crc, checkpoints: checkpoints.fresh.splice(0) };
  };
  return [takeUpdate, checkpoints];
}

/** `null` unless the index is just as it was made, for the query with this checksum. */
function checkpointsOf(index: string, queryCrc: number): Checkpoint[] | null {
  const { version, count, check, checkpoints } = Object(JSON.parse(index));
  if (version !== INDEX_VERSION || !Array.isArray(checkpoints)) return null;
  // A feed that has had no delivery yet knows nothing of its file.
  if (check === count && checkpoints.length === 0) return [];
  return extendCrc(queryCrc, checkpoints) + count === check ? checkpoints : null;
}
