/** Reads a whole document into a tree. */
import { XmlError } from '../../common/model/errors.ts';
import type { XmlEvent } from '../../common/model/events.ts';
import type { XmlDocument } from '../../common/model/nodes.ts';
import { EventDecoder } from '../decoding/event-decoder.ts';
import { TaskFeed } from '../feeds/feed.ts';
import type { Reading } from '../feeds/reading.ts';
import { NodeBuilder } from './node-builder.ts';

export async function readTree(reading: Reading): Promise<XmlDocument> {
  const builder = new NodeBuilder();
  const document: XmlDocument = { type: 'document', declaration: null, children: builder.nodes };
  const add = (_: XmlDocument, event: XmlEvent): XmlDocument => {
    builder.add(event);
    return document;
  };
  const complete = async (): Promise<XmlDocument> => {
    while (builder.depth > 0) builder.close();
    document.declaration = await reading.declaration().catch(() => null);
    return document;
  };
  try {
    await new TaskFeed(reading, { kind: 'tree' }, (settings) => new EventDecoder(settings)).fold(add, document);
  } catch (error) {
    if (error instanceof XmlError && error.partial === document) await complete();
    throw error;
  }
  return complete();
}
