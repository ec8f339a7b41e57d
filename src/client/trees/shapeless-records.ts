/** Records without a shape: each element that a path matches as plain data, as `XmlRecord` describes. */
import type { XmlEvent, XmlTextEvent } from '../../common/model/events.ts';
import type { XmlRecord } from '../../common/model/nodes.ts';
import { RecordBuilder, type RecordTag } from '../../common/model/record-builder.ts';
import type { TaskSettings } from '../../common/model/settings.ts';
import { setDense } from '../../common/set-dense.ts';
import { intern } from '../../common/text/names.ts';
import {
  DEFINE,
  END_EVENT,
  NODE,
  OPERATION_BITS,
  START_EVENT,
  type TagDefinition,
  TEXT_EVENT,
  TEXT_PIECE,
  TEXT_PRESERVED,
} from '../../common/wire/event-words.ts';
import { ANCESTOR } from '../../common/wire/matches.ts';
import type { RowIndex } from '../../common/wire/row-index.ts';
import { AttributeMaker } from '../decoding/attribute-maker.ts';
import type { BatchDecoder, BatchReader } from '../decoding/batch-reader.ts';
import { TextJoiner } from '../decoding/text-joiner.ts';
import { countRows } from '../feeds/count-rows.ts';
import { type JsonFeed, TaskFeed } from '../feeds/feed.ts';
import type { Reading } from '../feeds/reading.ts';
import { tableStream } from '../feeds/table-stream.ts';
import type { FeedOptions } from '../options/record-options.ts';
import { toElementsTask } from './elements-task.ts';

export function shapelessRecordFeed(reading: Reading, path: string, options: FeedOptions = {}): JsonFeed<XmlRecord> {
  const task = toElementsTask(reading, path, options, 'records');
  return Object.assign(new TaskFeed(reading, task, (settings) => new ShapelessRecordDecoder(settings)), {
    count: (): Promise<number> => countRows(reading, task),
    index: (): RowIndex => reading.index(task.skip),
    jsonLines: (): ReadableStream<Uint8Array<ArrayBuffer>> => tableStream(reading, { ...task, result: 'json-lines' }),
  });
}

/** Reads the words of events itself, since making the events first would take as long as making the records. */
class ShapelessRecordDecoder implements BatchDecoder<XmlRecord> {
  private readonly builder: RecordBuilder;
  private readonly tags: { tag: RecordTag; attributes: AttributeMaker | null }[] = [];
  /** Keeps a text that comes in pieces from filling the JavaScript heap before its limit is reached. */
  private readonly joiner: TextJoiner;
  private readonly takeJoined = (event: XmlEvent): void => this.builder.text((event as XmlTextEvent).text);
  private isJoining = false;

  constructor(settings: TaskSettings) {
    this.builder = new RecordBuilder(settings);
    this.joiner = new TextJoiner({ ...settings, splitText: Infinity });
    this.joiner.begin(TEXT_PRESERVED, null);
  }

  decode(batch: BatchReader, emit: (record: XmlRecord) => void): void {
    const { builder, tags } = this;
    while (batch.hasWords()) {
      const word = batch.word();
      const operation = word & ((1 << OPERATION_BITS) - 1);
      const id = word >> OPERATION_BITS;
      if (this.isJoining && operation !== TEXT_PIECE) {
        this.isJoining = false;
        this.joiner.end(this.takeJoined);
      }
      if (operation === START_EVENT) {
        const { tag, attributes } = tags[id];
        if (attributes === null && isLeaf(batch, id) && builder.takesLeaves) {
          batch.nextWord += 2;
          builder.leaf(tag, batch.string());
        } else {
          builder.start(tag, attributes === null ? null : attributes.read(batch));
        }
      } else if (operation === END_EVENT) {
        const record = builder.end();
        if (record !== null && tags[id].tag.name !== ANCESTOR) emit(record);
      } else if (operation === TEXT_EVENT) {
        builder.text(batch.string());
      } else if (operation === TEXT_PIECE) {
        this.isJoining = true;
        this.joiner.add(batch.string(), this.takeJoined);
      } else if (operation === DEFINE) {
        const [name, ...attributeNames] = batch.extra<TagDefinition>();
        const tag = builder.describe(intern(name), attributeNames);
        const known = { tag, attributes: tag.keys.length ? new AttributeMaker(tag.keys) : null };
        setDense(tags, id, known);
      } else if (operation === NODE) {
        batch.extra();
      }
    }
  }
}

/** Whether the next words are a whole text and the end of the element with this tag. */
function isLeaf({ words, nextWord }: BatchReader, id: number): boolean {
  return (
    nextWord + 1 < words.length &&
    words[nextWord] === TEXT_EVENT &&
    words[nextWord + 1] === (END_EVENT | (id << OPERATION_BITS))
  );
}
