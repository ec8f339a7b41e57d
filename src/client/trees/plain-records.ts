/** Records without a shape: each element that a path matches as plain data, as `XmlRecord` describes. */
import { limitError } from '../../common/model/errors.ts';
import type { XmlEvent } from '../../common/model/events.ts';
import type { XmlRecord } from '../../common/model/nodes.ts';
import type { TaskSettings } from '../../common/model/settings.ts';
import { getOwn, setOwn } from '../../common/text/names.ts';
import { applyWhitespace, isBlank, preservesSpace } from '../../common/text/whitespace.ts';
import type { Feed } from '../feeds/feed.ts';
import type { Reading } from '../feeds/reading.ts';
import { type MatchBuilder, matchFeed } from './matches.ts';

type Fields = Exclude<XmlRecord, string>;

/** An open element. */
type Level = {
  readonly parent: Level | null;
  /** `null` until it has an attribute or a child. */
  fields: Fields | null;
  /** Descendants' text included. The engine joins strings without copying them, so levels share it. */
  text: string;
  holdsText: boolean;
  readonly isPreserved: boolean;
};

const MAX_KEYS = 1024;

export function plainRecordFeed(reading: Reading, path: string): Feed<XmlRecord> {
  return matchFeed(reading, path, true, (settings) => new RecordBuilder(settings));
}

class RecordBuilder implements MatchBuilder<XmlRecord> {
  private readonly settings: TaskSettings;
  private readonly arrays: Set<string>;
  /** Attribute name to key, because a key that is joined anew must be hashed anew. */
  private readonly keys: Map<string, string> = new Map();
  private inheritsPreserve = false;
  private level: Level | null = null;
  private record: XmlRecord = '';
  private mixedLength = 0;

  constructor(settings: TaskSettings) {
    this.settings = settings;
    this.arrays = new Set(settings.arrays);
  }

  inherit(ancestors: readonly Record<string, string>[]): void {
    this.inheritsPreserve = ancestors.reduce((outer, attributes) => preservesSpace(attributes, outer), false);
  }

  add(event: XmlEvent): void {
    const level = this.level as Level;
    if (event.type === 'start') {
      this.open(event.attributes);
    } else if (event.type === 'end') {
      this.close(level, event.name);
    } else if (event.type === 'text' || event.type === 'cdata') {
      level.text += event.text;
      level.holdsText ||= !isBlank(event.text);
    }
  }

  take(): XmlRecord {
    this.mixedLength = 0;
    return this.record;
  }

  private open(attributes: Record<string, string>): void {
    const parent = this.level;
    let fields: Fields | null = null;
    for (const name of Object.keys(attributes)) {
      fields ??= {};
      fields[this.keyOf(name)] = attributes[name];
    }
    const outer = parent ? parent.isPreserved : this.inheritsPreserve;
    const isPreserved = fields ? preservesSpace(attributes, outer) : outer;
    this.level = { parent, fields, text: '', holdsText: false, isPreserved };
  }

  private close(level: Level, name: string): void {
    const { parent, fields } = level;
    if (fields && level.holdsText) {
      this.countMixed(level.text);
      fields['#text'] = this.valueOf(level);
    }
    const record = fields ?? this.valueOf(level);
    this.level = parent;
    if (!parent) {
      this.record = record;
      return;
    }
    parent.text += level.text;
    parent.fields ??= {};
    const earlier = getOwn(parent.fields, name);
    if (earlier === undefined) setOwn(parent.fields, name, this.arrays.has(name) ? [record] : record);
    else if (Array.isArray(earlier)) earlier.push(record);
    else setOwn(parent.fields, name, [earlier, record]);
  }

  private valueOf({ text, isPreserved }: Level): string {
    return isPreserved ? text : applyWhitespace(text, this.settings.whitespace);
  }

  /** Each level of mixed content repeats the text of those below it, so a record can be far larger than its markup. */
  private countMixed(text: string): void {
    const { tokenBytes } = this.settings.limits;
    this.mixedLength += text.length;
    if (this.mixedLength <= tokenBytes) return;
    throw limitError('tokenBytes', tokenBytes, "The '#text' values of a record are longer together than", null);
  }

  private keyOf(name: string): string {
    let key = this.keys.get(name);
    if (key === undefined) {
      if (this.keys.size === MAX_KEYS) this.keys.clear();
      key = `@${name}`;
      this.keys.set(name, key);
    }
    return key;
  }
}
