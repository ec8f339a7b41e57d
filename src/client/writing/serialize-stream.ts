/** Writes events and nodes as a stream of UTF-8, as they arrive and only as fast as the stream is read. */
import type { XmlEvent } from '../../common/model/events.ts';
import type { XmlNode } from '../../common/model/nodes.ts';
import { isIterable, textStream } from '../feeds/text-stream.ts';
import { fields, rule } from '../options/check-options.ts';
import { emitEvents } from './events-of.ts';
import { checkDeclaration, chooseDeclaration, type SerializeOptions } from './serialize.ts';
import { Writer } from './writer.ts';

type Item = XmlEvent | XmlNode;

/**
 * Like `serialize`, for items that arrive over time. Cancelling the stream ends their source. An error, from the source
 * or from writing, comes after all that was written before it.
 * @example await serializeStream(parse(file)).pipeTo(writable);
 */
export function serializeStream(
  items: AsyncIterable<Item> | Iterable<Item>,
  options: Pick<SerializeOptions, 'declaration'> = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  fields({ declaration: checkDeclaration })(options, 'options');
  const writer = new Writer(chooseDeclaration(options.declaration));
  rule('an iterable of events or nodes', isIterable)(items, 'the argument of serializeStream()');
  const write = (event: XmlEvent): void => writer.write(event);
  return textStream(items, {
    get length(): number {
      return writer.length;
    },
    write: (item: Item): void => emitEvents(item, write),
    finish: (): void => writer.finish(),
    take: (): string => writer.take(),
  });
}
