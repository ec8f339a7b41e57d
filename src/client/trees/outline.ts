/** Keeps an outline up to date from the changes that the worker sends. `src/common/wire/outline-words.ts` has the layout. */

import type { Outline, OutlineElement } from '../../common/model/nodes.ts';
import { setOwn } from '../../common/text/names.ts';
import { ADD_ATTRIBUTE, ADD_ELEMENT, CHANGE_BITS, COUNT, REPEATS, SAMPLE } from '../../common/wire/outline-words.ts';
import type { BatchDecoder, BatchReader } from '../decoding/batch-reader.ts';
import { TaskFeed } from '../feeds/feed.ts';
import type { Reading } from '../feeds/reading.ts';
import { fields, ofType } from '../options/check-options.ts';

export type OutlineOptions = {
  /** Gets a copy of the outline so far: at once, then up to ten times a second, and last with all that was read. */
  onUpdate?: (soFar: Outline) => void;
};

const UPDATE_INTERVAL_MS = 100;

export async function readOutline(reading: Reading, options: OutlineOptions = {}): Promise<Outline> {
  fields({ onUpdate: ofType('function') })(options, 'options');
  const { job } = reading;
  const outline: Outline = { elements: [], truncated: false };
  let hasChanged = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  // A timer, rather than a look at the clock, so that the last changes before a source falls silent are shown too.
  const update = (): void => {
    timer = undefined;
    if (!hasChanged || !options.onUpdate) return;
    hasChanged = false;
    timer = setTimeout(update, UPDATE_INTERVAL_MS);
    reading.tell(options.onUpdate, structuredClone(outline));
  };
  const noteChange = (): Outline => {
    hasChanged = true;
    if (timer === undefined) update();
    return outline;
  };

  try {
    await new TaskFeed<void>(reading, { kind: 'outline' }, () => new OutlineDecoder(outline)).fold(noteChange, outline);
  } finally {
    clearTimeout(timer);
    update();
    clearTimeout(timer);
  }
  if (job.stopped) throw job.failure?.reason;
  return outline;
}

/** Emits once for each batch that changed the outline. */
class OutlineDecoder implements BatchDecoder<void> {
  private readonly outline: Outline;
  /** By number. An attribute's entry has only `count` and `sample`, and gets only the changes to those. */
  private readonly entries: Partial<OutlineElement>[] = [{ path: '' }];

  constructor(outline: Outline) {
    this.outline = outline;
  }

  decode(batch: BatchReader, emit: () => void): void {
    while (batch.hasWords()) {
      const word = batch.word();
      this.apply(word & ((1 << CHANGE_BITS) - 1), this.entries[word >> CHANGE_BITS] as OutlineElement, batch);
    }
    if (batch.isFinished) emit();
  }

  private apply(operation: number, entry: OutlineElement, batch: BatchReader): void {
    if (operation === COUNT) {
      entry.count += batch.word();
    } else if (operation === ADD_ELEMENT) {
      const element = {
        path: `${entry.path}/${batch.extra()}`,
        count: 0,
        repeats: false,
        attributes: {},
        sample: null,
      };
      this.outline.elements.push(element);
      this.entries.push(element);
    } else if (operation === ADD_ATTRIBUTE) {
      const attribute = { count: 0, sample: '' };
      setOwn(entry.attributes, batch.extra(), attribute);
      this.entries.push(attribute);
    } else if (operation === SAMPLE) {
      entry.sample = batch.extra();
    } else if (operation === REPEATS) {
      entry.repeats = true;
    } else {
      this.outline.truncated = true;
    }
  }
}
