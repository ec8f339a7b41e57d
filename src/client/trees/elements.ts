/** The elements that a path matches, each as a tree that stands by itself. `src/common/wire/matches.ts` says how they arrive. */
import type { XmlElement } from '../../common/model/nodes.ts';
import type { TaskSettings } from '../../common/model/settings.ts';
import { declaredPrefix } from '../../common/text/names.ts';
import { ANCESTOR } from '../../common/wire/matches.ts';
import type { RowIndex } from '../../common/wire/row-index.ts';
import type { BatchDecoder, BatchReader } from '../decoding/batch-reader.ts';
import { EventDecoder } from '../decoding/event-decoder.ts';
import { countRows } from '../feeds/count-rows.ts';
import { type CountableFeed, TaskFeed } from '../feeds/feed.ts';
import type { Reading } from '../feeds/reading.ts';
import type { FeedOptions } from '../options/record-options.ts';
import { toElementsTask } from './elements-task.ts';
import { NodeBuilder } from './node-builder.ts';

export function elementFeed(reading: Reading, path: string, options: FeedOptions = {}): CountableFeed<XmlElement> {
  const task = toElementsTask(reading, path, options, 'trees');
  return Object.assign(new TaskFeed(reading, task, (settings) => new ElementDecoder(settings)), {
    count: (): Promise<number> => countRows(reading, task),
    index: (): RowIndex => reading.index(task.skip),
  });
}

class ElementDecoder implements BatchDecoder<XmlElement> {
  private readonly events: EventDecoder;
  private readonly builder: NodeBuilder = new NodeBuilder();
  /** The attributes of the elements around the matches, outermost first. */
  private readonly ancestors: Record<string, string>[] = [];
  /** The `xmlns` attributes among those that are in scope, or `null` if they have changed. */
  private inherited: [string, string][] | null = null;

  constructor(settings: TaskSettings) {
    this.events = new EventDecoder(settings);
  }

  decode(batch: BatchReader, emit: (element: XmlElement) => void): void {
    const { builder, ancestors } = this;
    this.events.decode(batch, (event) => {
      if (builder.depth > 0 || (event.type === 'start' && event.name !== ANCESTOR)) {
        builder.add(event);
        if (event.type !== 'end' || builder.depth > 0) return;
        const element = builder.nodes.pop() as XmlElement;
        if (event.name !== ANCESTOR) emit(this.withInherited(element));
      } else if (event.type !== 'text') {
        if (event.type === 'start') ancestors.push(event.attributes);
        else ancestors.pop();
        this.inherited = null;
      }
    });
  }

  private withInherited(element: XmlElement): XmlElement {
    this.inherited ??= [...new Map(this.ancestors.flatMap((attributes) => Object.entries(attributes)))].filter(
      ([name, uri]) => uri && declaredPrefix(name) !== null,
    );
    for (const [name, uri] of this.inherited) element.attributes[name] ??= uri;
    return element;
  }
}
