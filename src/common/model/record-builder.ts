/**
 * Makes records without a shape, as `XmlRecord` describes, of the tags and texts of matches (`../wire/matches.ts`). The
 * client does that for objects, and the worker for JSON Lines.
 */
import { getOwn, setOwn } from '../text/names.ts';
import { applyWhitespaceAround, isBlank, preservesSpace } from '../text/whitespace.ts';
import { limitError } from './errors.ts';
import type { XmlRecord } from './nodes.ts';
import type { TaskSettings } from './settings.ts';

type Fields = Exclude<XmlRecord, string>;

/** What follows from a start tag's names. */
export type RecordTag = { name: string; keys: string[]; isArray: boolean; hasSpace: boolean };

/** An open element. */
type Level = {
  readonly parent: Level | null;
  /** `null` for an element around the records. */
  readonly tag: RecordTag | null;
  /** `null` until it has an attribute or a child. */
  fields: Fields | null;
  /** Its text, descendants' included, is the pieces from this one on. */
  readonly firstPiece: number;
  holdsText: boolean;
  readonly isPreserved: boolean;
};

export class RecordBuilder {
  private readonly settings: TaskSettings;
  private level: Level = { parent: null, tag: null, fields: null, firstPiece: 0, holdsText: false, isPreserved: false };
  private readonly pieces: string[] = [];
  private pieceCount = 0;
  /** Of the record's text so far: its length, and where each part inside `xml:space="preserve"` begins and ends. */
  private length = 0;
  private preserved: number[] = [];
  private mixedLength = 0;

  constructor(settings: TaskSettings) {
    this.settings = settings;
  }

  /** An element around the records has the empty name. */
  describe(name: string, attributeNames: readonly string[]): RecordTag {
    const keys = attributeNames.map((attributeName) => `@${attributeName}`);
    return { name, keys, isArray: this.settings.arrays.includes(name), hasSpace: attributeNames.includes('xml:space') };
  }

  /** `values` gives those of the attributes, in order. */
  start(tag: RecordTag, values: { string(): string }): void {
    const { keys } = tag;
    const parent = this.level;
    const fields: Record<string, string> | null = keys.length ? {} : null;
    let { isPreserved } = parent;
    if (fields) {
      for (let index = 0; index < keys.length; index++) fields[keys[index]] = values.string();
      if (tag.hasSpace) isPreserved = preservesSpace({ 'xml:space': fields['@xml:space'] }, isPreserved);
    }
    this.level = {
      parent,
      tag: tag.name ? tag : null,
      fields,
      firstPiece: this.pieceCount,
      holdsText: false,
      isPreserved,
    };
  }

  text(text: string): void {
    const { level, preserved } = this;
    if (!level.tag) return;
    this.pieces[this.pieceCount++] = text;
    level.holdsText ||= text.charCodeAt(0) > 0x20 || !isBlank(text);
    if (level.isPreserved) {
      const start = preserved.at(-1) === this.length ? preserved.splice(-2)[0] : this.length;
      preserved.push(start, this.length + text.length);
    }
    this.length += text.length;
  }

  /** Returns the record that this completes, or else `null`. */
  end(): XmlRecord | null {
    const { level } = this;
    const { tag, fields } = level;
    const parent = level.parent as Level;
    this.level = parent;
    if (!tag) return null;
    if (fields && level.holdsText) fields['#text'] = this.valueOf(level);
    const record = fields ?? this.valueOf(level);
    if (!parent.tag) {
      this.pieceCount = this.length = this.mixedLength = 0;
      if (this.preserved.length) this.preserved = [];
      return record;
    }
    const { name } = tag;
    const earlier = parent.fields ? getOwn(parent.fields, name) : undefined;
    parent.fields ??= {};
    if (earlier === undefined) setOwn(parent.fields, name, tag.isArray ? [record] : record);
    else if (Array.isArray(earlier)) earlier.push(record);
    else setOwn(parent.fields, name, [earlier, record]);
    return null;
  }

  /** Of the element that has just ended, whose text is therefore the last of the record's so far. */
  private valueOf({ firstPiece, fields, isPreserved }: Level): string {
    const { pieces, preserved, settings } = this;
    let text = '';
    while (this.pieceCount > firstPiece) text = pieces[--this.pieceCount] + text;
    // The engine joins strings without copying them, so the levels above can share this one.
    pieces[this.pieceCount++] = text;
    if (fields) this.countMixed(text);
    if (isPreserved || settings.whitespace === 'keep') return text;
    const start = this.length - text.length;
    const parts: string[] = [];
    let end = text.length;
    for (let index = preserved.length - 1; index > 0 && preserved[index] > start; index -= 2) {
      const first = Math.max(0, preserved[index - 1] - start);
      parts.push(text.slice(preserved[index] - start, end), text.slice(first, preserved[index] - start));
      end = first;
    }
    return applyWhitespaceAround([text.slice(0, end), ...parts.reverse()], settings.whitespace);
  }

  /** Each level of mixed content repeats the text of those below it, so a record can be far larger than its markup. */
  private countMixed(text: string): void {
    const { tokenBytes } = this.settings.limits;
    this.mixedLength += text.length;
    if (this.mixedLength <= tokenBytes) return;
    throw limitError('tokenBytes', tokenBytes, "The '#text' values of a record are longer together than", null);
  }
}
