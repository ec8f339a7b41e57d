/** The one place that decides whether a parse may be split. Whatever is refused stays on one worker. */
import { fieldsOf } from '../../common/paths/plan.ts';
import type { OpenRequest, Task } from '../../common/wire/protocol.ts';
import type { DocumentInput } from '../input/document-input.ts';

/** With less than so many segments' worth to come, starting workers costs more than they save. */
export const LEAST_SEGMENTS = 8;
/** A document that costs more segments than this is left to the lead, since its rows could not wait in memory. */
export const LARGEST_DOCUMENT = 16;
/**
 * After an offer of which fewer segments than this were joined, the lead reads this many times as far before the next. So
 * where every guess fails, at most one segment in seven is read twice.
 */
export const BACKOFF = 4;

/** Once the input has been opened. */
export function maySplit({ settings, segmentBytes }: OpenRequest, task: Task, input: DocumentInput): boolean {
  // Only rows of a shape are written without regard to those before them. A repair looks at all that it has seen, and
  // the elements of a slice or a sequence have no root that stays open.
  if (!segmentBytes || task.kind !== 'records' || settings.mode === 'recover' || settings.structure !== 'document')
    return false;
  const reads = (...kinds: string[]): boolean =>
    task.kinds.some(({ plan }) => fieldsOf(plan).some(({ kind }) => kinds.includes(kind)));
  // A key counts the bytes of all earlier documents. A stream has no list of documents, and neither has a tar.
  if (input.items) return !reads('key');
  // Lines and siblings are counted from the start of the file, and a trial of UTF-8 may end anywhere.
  return input.isPlain && !settings.fallbackEncoding && !reads('line', 'column', 'position');
}
