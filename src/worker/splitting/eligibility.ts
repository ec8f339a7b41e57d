/** The one place that decides whether a parse may be split. Whatever is refused stays on one worker. */
import { fieldsOf } from '../../common/paths/plan.ts';
import type { OpenRequest, Task } from '../../common/wire/protocol.ts';
import type { DocumentInput } from '../input/document-input.ts';

/** Once the input has been opened. `plan-segments.ts` judges whether enough of it is left. */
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
