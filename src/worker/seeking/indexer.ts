/** A parse's dealings with an index: it starts from the caller's, if that fits, and gives each delivery what it adds. */
import type { ElementsTask } from '../../common/wire/matches.ts';
import type { OpenRequest } from '../../common/wire/protocol.ts';
import type { RecordsTask } from '../../common/wire/records.ts';
import {
  type Checkpoint,
  INDEX_VERSION,
  type IndexUpdate,
  type Range,
  type RowIndex,
} from '../../common/wire/row-index.ts';
import type { Intake } from '../intake.ts';
import type { DocumentParser } from '../xml/document/parser.ts';
import type { External } from '../xml/entities/external-texts.ts';
import type { Resumable } from '../xml/output.ts';
import { Checkpoints, extendCrc } from './checkpoints.ts';
import { describeQuery } from './describe-query.ts';
import { readRanges, replay } from './replay.ts';

/** Gives what the batch that is about to leave adds to the index. */
export type TakeUpdate = () => IndexUpdate;

export type Parse = {
  request: OpenRequest;
  external: External;
  intake: Intake;
  parser: DocumentParser;
  finders: readonly Resumable[];
  /** Once it is, the heap may belong to another parse. */
  isClosed(): boolean;
};

/** Right after the declaration, with the output connected. */
export async function beginIndex(
  task: RecordsTask | ElementsTask,
  { request: { blob, settings }, external, intake, parser, finders, isClosed }: Parse,
): Promise<TakeUpdate> {
  const { input } = intake;
  const { counters, reporter } = parser.view;
  const plans = task.kind === 'records' ? task.kinds.map(({ plan }) => plan) : [task.plan];
  // A repair, the trial of UTF-8 and the end tags of a slice each depend on more than a checkpoint keeps.
  const canSeek = settings.mode !== 'recover' && !settings.fallbackEncoding && settings.structure !== 'slice';
  const file = canSeek && input.isPlain ? (blob as Blob) : null;
  const sizes = [blob].flat().map((each) => each?.size);
  const query = `${sizes} ${!!file} ${describeQuery(plans, settings, external, input.entry)}`;
  const checkpoints = new Checkpoints(parser, finders, query);
  let known = file ? [checkpoints.begin()] : [];
  if (file) {
    parser.beforeWindowMoves = (): void => {
      // After a document of a sequence in another encoding, offsets are no longer those of the file.
      if (input.isPlain) checkpoints.update();
      else parser.beforeWindowMoves = null;
    };
  }

  const given = task.index === undefined ? [] : checkpointsOf(Object(JSON.parse(task.index)), checkpoints.crc);
  const start = given?.findLast(([rows, , ranges], index) => {
    const [offset, end] = ranges.at(-1) as Range;
    // An element crosses as it is read, and a row that is left out is reported unless it comes among those to skip.
    const mustSkipNext = task.kind === 'elements' ? end > offset : plans.some((plan) => plan.reportsInvalid);
    return index === 0 || rows + Number(mustSkipNext) <= task.skip;
  });
  const parts = start && (await readRanges(file as Blob, start[2]));
  if (!given || parts === null) {
    const problem = 'The index is for another file or query, is damaged, or has an unknown version';
    reporter.warn('stale-index', problem, null, 'It was ignored.');
  } else if (parts) known = given;
  for (const checkpoint of known) checkpoints.add(checkpoint);
  if (start && parts && parts.length > 1 && !isClosed()) {
    const [, end] = start[2].at(-1) as Range;
    const rest = (file as Blob).slice(end);
    // Under Node 20, a slice of a file of 2 GiB or more has the wrong size.
    if (end + rest.size === (file as Blob).size) {
      replay(parser, finders, start, parts);
      intake.seek(rest, end);
    }
  }

  let rows = 0;
  return (): IndexUpdate => {
    const firstRow = Math.max(rows, Math.min(task.skip, counters.rows));
    rows = counters.rows;
    return { firstRow, rows, crc: checkpoints.crc, checkpoints: checkpoints.fresh.splice(0) };
  };
}

/** `null` unless the index is just as it was made, for the query with this checksum. */
function checkpointsOf({ version, count, check, checkpoints }: RowIndex, queryCrc: number): Checkpoint[] | null {
  if (version !== INDEX_VERSION || !Array.isArray(checkpoints)) return null;
  // A feed that has had no delivery yet knows nothing of its file.
  if (check === 0 && count === 0) return [];
  const crc = checkpoints.reduce((sum, each) => extendCrc(sum, JSON.stringify(each)), queryCrc);
  return crc + count === check ? checkpoints : null;
}
