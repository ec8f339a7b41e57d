/** What a document can be made into besides events: trees, records without a shape, and outlines. All are plain data. */
import type { Declaration, XmlIncludedEvent, XmlStartEvent, XmlTextEvent } from './events.ts';

export type XmlDocument = { type: 'document'; declaration: Declaration | null; children: XmlNode[] };

/** An element has the keys of its start event, and its children. It has no link to its parent. */
export type XmlElement = Omit<XmlStartEvent, 'type'> & { type: 'element'; children: XmlNode[] };

/** An element, text, or one of the kinds that the `include` option names. */
export type XmlNode = XmlElement | XmlTextEvent | XmlIncludedEvent;

/**
 * An element as plain data. One with neither attributes nor children is its text. Any other is an object with a key for
 * each attribute (`'@id'`) and each name among its children, and `'#text'` if it directly holds text that is not blank.
 */
export type XmlRecord = string | { [key: string]: XmlRecord | XmlRecord[] };

/** All the elements that share one path from the root. */
export type OutlineElement = {
  /** Such as `/osm/node/tag`. It can be passed to `records` or `elements`. */
  path: string;
  count: number;
  /** Some parent holds more than one. */
  repeats: boolean;
  /** For each attribute, how many of these elements have it, and the start of its first value that is not blank. */
  attributes: Record<string, { count: number; sample: string }>;
  /** The start of the first text directly inside one of these elements that is not blank, or `null` if there is none. */
  sample: string | null;
};

/** What a document holds. */
export type Outline = {
  /** In order of first appearance, so parents come before their children. */
  elements: OutlineElement[];
  /** The document has more paths or attributes than an outline holds. The counts of those that it lists are exact. */
  truncated: boolean;
};
