/** What `parse` returns: a feed of events, and the other things that can be made of the same document. */
import type { XmlWarning } from '../common/errors.ts';
import type { Declaration, XmlEvent } from '../common/events.ts';
import { compilePattern } from '../common/paths/compile-path.ts';
import type { Task } from '../common/protocol.ts';
import { EventDecoder } from './event-decoder.ts';
import { type Feed, TaskFeed } from './feed.ts';
import { abortError } from './pool.ts';
import type { MakeDecoder, Reading } from './reading.ts';
import { compileShape } from './records/compile-shape.ts';
import type { Infer, Shape } from './records/field.ts';
import { RecordDecoder } from './records/record-decoder.ts';

/** One pass over one document. Nothing is read until something is asked of it, and it can be consumed only once. */
export interface XmlReader extends Feed<XmlEvent> {
  /** The XML declaration, or `null` if there is none. It reads only the first bytes, and does not consume the reader. */
  declaration(): Promise<Declaration | null>;
  /**
   * Each outermost element that the path matches, as an object with the shape's keys. Only the values that the shape
   * names leave the worker. A wrong path throws an `invalid-path` error at once.
   */
  records<S extends Shape>(path: string, shape: S): Feed<Infer<S>>;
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

  records<S extends Shape>(path: string, shape: S): Feed<Infer<S>> {
    const { prefixes } = this.reading.settings;
    const task: Task = { kind: 'records', path: compilePattern(path, prefixes), plan: compileShape(shape, prefixes) };
    return this.feed(task, ({ whitespace }) => new RecordDecoder(task.plan, whitespace));
  }

  cancel(): void {
    this.reading.job.stop(abortError());
  }

  /** `makeDecoder` runs when the feed is consumed, before any input is read. What it throws reaches the consumer. */
  protected feed<T>(task: Task, makeDecoder: MakeDecoder<T>): Feed<T> {
    return new TaskFeed(this.reading, task, makeDecoder);
  }
}
