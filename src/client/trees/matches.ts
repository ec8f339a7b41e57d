/** Makes one item of each element that a path matches. `src/common/wire/matches.ts` says how they arrive. */
import type { XmlEvent } from '../../common/model/events.ts';
import type { TaskSettings } from '../../common/model/settings.ts';
import { ANCESTOR, type ElementsTask, settingsForMatches } from '../../common/wire/matches.ts';
import type { BatchDecoder, BatchReader } from '../decoding/batch-reader.ts';
import { EventDecoder } from '../decoding/event-decoder.ts';
import { type Feed, TaskFeed } from '../feeds/feed.ts';
import type { Reading } from '../feeds/reading.ts';
import { compileRecordPath } from '../paths/compile-path.ts';

export interface MatchBuilder<T> {
  /** The matches that follow inherit from these: the attributes of the elements around them, outermost first. */
  inherit(ancestors: readonly Record<string, string>[]): void;
  add(event: XmlEvent): void;
  /** The item, once its end has been added. */
  take(): T;
}

export function matchFeed<T>(
  reading: Reading,
  path: string,
  asRecords: boolean,
  makeBuilder: (settings: TaskSettings) => MatchBuilder<T>,
): Feed<T> {
  const task: ElementsTask = { kind: 'elements', plan: compileRecordPath(path, reading.settings), asRecords };
  return new TaskFeed(
    reading,
    task,
    (settings) => new MatchDecoder(new EventDecoder(settingsForMatches(task, settings)), makeBuilder(settings)),
  );
}

class MatchDecoder<T> implements BatchDecoder<T> {
  private readonly events: EventDecoder;
  private readonly builder: MatchBuilder<T>;
  private readonly ancestors: Record<string, string>[] = [];
  private ancestorsChanged = false;
  private depth = 0;

  constructor(events: EventDecoder, builder: MatchBuilder<T>) {
    this.events = events;
    this.builder = builder;
  }

  decode(batch: BatchReader, emit: (item: T) => void): void {
    this.events.decode(batch, (event) => {
      if (this.depth === 0 && !this.beginsMatch(event)) return;
      this.builder.add(event);
      if (event.type === 'start') this.depth++;
      if (event.type !== 'end' || --this.depth > 0) return;
      const item = this.builder.take();
      if (event.name !== ANCESTOR) emit(item);
    });
  }

  /** Between matches there are only tags. */
  private beginsMatch(event: XmlEvent): boolean {
    if (event.type === 'start' && event.name !== ANCESTOR) {
      if (this.ancestorsChanged) this.builder.inherit(this.ancestors);
      this.ancestorsChanged = false;
      return true;
    }
    if (event.type === 'start') this.ancestors.push(event.attributes);
    else this.ancestors.pop();
    this.ancestorsChanged = true;
    return false;
  }
}
