/** Writes a tree or events as one string. */
import type { Declaration, XmlEvent } from '../../common/model/events.ts';
import type { XmlDocument, XmlNode } from '../../common/model/nodes.ts';
import { CHUNK_LENGTH } from '../feeds/text-stream.ts';
import { fields, rule } from '../options/check-options.ts';
import { emitEvents } from './events-of.ts';
import { indent } from './indent.ts';
import { Writer } from './writer.ts';

export type SerializeOptions = {
  /** Spaces or tabs for each level. Only elements that hold no text are laid out, so mixed content never changes. */
  indent?: string;
  /** Whether to begin with an XML declaration, or the one to begin with. By default only a document's own is written. */
  declaration?: boolean | Declaration | null;
};

/**
 * Writes XML that parses back to what was given. Throws an `XmlError` for a name or a character that XML cannot carry,
 * and for start and end events that do not balance.
 * @example const xml = serialize(await parse(file).tree());
 */
export function serialize(
  input: XmlDocument | XmlNode | Iterable<XmlEvent | XmlNode>,
  options: SerializeOptions = {},
): string {
  fields({
    indent: rule('a string of spaces or tabs', (value) => typeof value === 'string' && /^[ \t]*$/.test(value)),
    declaration: checkDeclaration,
  })(options, 'options');
  const document = (input as XmlDocument | null)?.type === 'document' ? (input as XmlDocument) : null;
  const declaration = chooseDeclaration(options.declaration, document?.declaration);
  const writer = new Writer(declaration);
  const items = document?.children ?? itemsOf(input);
  let text = '';
  const write = (event: XmlEvent): void => {
    writer.write(event);
    if (writer.length >= CHUNK_LENGTH) text += writer.take();
  };
  if (options.indent) {
    const events: XmlEvent[] = [];
    for (const item of items) emitEvents(item, (event) => events.push(event));
    indent(events, options.indent, declaration !== null).forEach(write);
  } else {
    for (const item of items) emitEvents(item, write);
  }
  writer.finish();
  return text + writer.take();
}

export function checkDeclaration(value: unknown, name: string): void {
  const isValid = value === null || typeof value === 'boolean' || typeof (value as Declaration).version === 'string';
  rule('a boolean or a declaration', () => isValid)(value, name);
}

export function chooseDeclaration(
  option: SerializeOptions['declaration'],
  own?: Declaration | null,
): Declaration | null {
  if (option === true) return own ?? { version: '1.0', encoding: 'UTF-8', standalone: null };
  return (option === undefined ? own : option) || null;
}

function itemsOf(input: unknown): Iterable<XmlEvent | XmlNode> {
  const isObject = typeof input === 'object' && input !== null;
  if (isObject && Symbol.iterator in input) return input as Iterable<XmlEvent>;
  if (isObject && Symbol.asyncIterator in input) {
    throw new TypeError('serialize() cannot wait for a feed. Use serializeStream(), or await its toArray() first.');
  }
  return [input as XmlNode];
}
