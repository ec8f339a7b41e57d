/** What `parse` returns: a feed of events, and the other things that can be made of the same document. */
import type { XmlWarning } from '../common/errors.ts';
import type { Declaration, XmlEvent } from '../common/events.ts';
import type { Task } from '../common/protocol.ts';
import { EventDecoder } from './event-decoder.ts';
import { type Feed, TaskFeed } from './feed.ts';
import { abortError } from './pool.ts';
import type { MakeDecoder, Reading } from './reading.ts';

/** One pass over one document. Nothing is read until something is asked of it, and it can be consumed only once. */
export interface XmlReader extends Feed<XmlEvent> {
  /** The XML declaration, or `null` if there is none. It reads only the first bytes, and does not consume the reader. */
  declaration(): Promise<Declaration | null>;
  /** The warnings so far, whether or not there is an `onWarning`. */
  readonly warnings: readonly XmlWarning[];
  /** Ends the parse and cancels its source. Pending and later reads reject with an `AbortError`. */
  cancel(): void;
}

export class Reader extends TaskFeed<XmlEvent> implements XmlReader {
  constructor(reading: Reading) {
    super(reading, { kind: 'events' }, (settings) => new EventDecoder(settings));
  }

  get warnings(): readonly XmlWarning[] {
    return this.reading.warnings;
  }

  declaration(): Promise<Declaration | null> {
    return this.reading.declaration();
  }

  cancel(): void {
    this.reading.job.stop(abortError());
  }

  /** `makeDecoder` runs when the feed is consumed, before any input is read. What it throws reaches the consumer. */
  protected feed<T>(task: Task, makeDecoder: MakeDecoder<T>): Feed<T> {
    return new TaskFeed(this.reading, task, makeDecoder);
  }
}
