/**
 * Makes records without a shape, as `XmlRecord` describes, of the tags and texts of matches (`../wire/matches.ts`). The
 * client does that for objects, and the worker for JSON Lines.
 */
import { declaredPrefix, getOwn, localNameOf, prefixOf, setOwn } from '../text/names.ts';
import { applyWhitespaceAround, isBlank, preservesSpace } from '../text/whitespace.ts';
import { limitError } from './errors.ts';
import type { Namespaces } from './events.ts';
import { extendScope, NO_NAMESPACES, resolvePrefix } from './namespaces.ts';
import type { XmlRecord } from './nodes.ts';
import type { TaskSettings } from './settings.ts';

type Fields = Exclude<XmlRecord, string>;

/** What follows from a start tag's names. */
export type RecordTag = {
  name: string;
  keys: string[];
  isArray: boolean;
  /** It is an array also in one of these namespaces. `null` if there are none. */
  arrayUris: string[] | null;
  /** The key and the prefix of each declaration of a namespace. `null` if none matters. */
  declarations: [key: string, prefix: string][] | null;
  hasSpace: boolean;
  bit: number;
};

/** An open element. */
type PendingRecord = {
  readonly parent: PendingRecord | null;
  /** `null` for an element around the records. */
  readonly tag: RecordTag | null;
  /** `null` until it has an attribute or a child. */
  fields: Fields | null;
  /** Its text, descendants' included, is the pieces from this one on. */
  readonly firstPiece: number;
  holdsText: boolean;
  /** The bits of its children's tags. Testing one is far cheaper than looking for a key. */
  seen: number;
  readonly isPreserved: boolean;
  /** Followed only where `arrays` needs it. */
  readonly scope: Namespaces;
};

export class RecordBuilder {
  private readonly settings: TaskSettings;
  private readonly keepsSpace: boolean;
  /** The names in `arrays` whose prefix is in `prefixes`, and which therefore match by URI, as in a path. */
  private readonly arraysByUri: { localName: string; uri: string }[];
  private level: PendingRecord = {
    parent: null,
    tag: null,
    fields: null,
    firstPiece: 0,
    holdsText: false,
    seen: 0,
    isPreserved: false,
    scope: NO_NAMESPACES,
  };
  private readonly pieces: string[] = [];
  private pieceCount = 0;
  /** Of the record's text so far: its length, and where each part inside `xml:space="preserve"` begins and ends. */
  private length = 0;
  private preserved: number[] = [];
  private mixedLength = 0;

  constructor(settings: TaskSettings) {
    this.settings = settings;
    this.keepsSpace = settings.whitespace === 'keep';
    this.arraysByUri = settings.arrays.flatMap((name) => {
      const uri = getOwn(settings.prefixes, prefixOf(name));
      return uri === undefined ? [] : { localName: localNameOf(name), uri };
    });
  }

  /** An element around the records has the empty name. */
  describe(name: string, attributeNames: readonly string[]): RecordTag {
    const keys = attributeNames.map((attributeName) => `@${attributeName}`);
    let hash = 0;
    for (let index = 0; index < name.length; index++) hash = (hash * 7 + name.charCodeAt(index)) % 29;
    const localName = localNameOf(name);
    const uris = this.arraysByUri.filter((each) => each.localName === localName).map(({ uri }) => uri);
    const declarations = attributeNames.flatMap((attributeName, index): [string, string][] => {
      const prefix = this.arraysByUri.length ? declaredPrefix(attributeName) : null;
      return prefix === null ? [] : [[keys[index], prefix]];
    });
    return {
      name,
      keys,
      isArray: this.settings.arrays.some((each) => each === name || each === `*:${localName}`),
      arrayUris: uris.length ? uris : null,
      declarations: declarations.length ? declarations : null,
      hasSpace: attributeNames.includes('xml:space'),
      bit: 1 << hash,
    };
  }

  /** `fields` has the tag's keys, or is `null` if there are none. */
  start(tag: RecordTag, fields: Record<string, string> | null): void {
    const parent = this.level;
    let { isPreserved, scope } = parent;
    if (fields && tag.declarations)
      scope = extendScope(
        scope,
        tag.declarations.map(([key, prefix]) => [prefix, fields[key]]),
      );
    if (fields && tag.hasSpace) isPreserved = preservesSpace({ 'xml:space': fields['@xml:space'] }, isPreserved);
    this.level = {
      parent,
      tag: tag.name ? tag : null,
      fields,
      firstPiece: this.pieceCount,
      holdsText: false,
      seen: 0,
      isPreserved,
      scope,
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
    const parent = level.parent as PendingRecord;
    this.level = parent;
    if (!tag) return null;
    if (fields && level.holdsText) fields['#text'] = this.valueOf(level);
    const record = fields ?? this.valueOf(level);
    if (!parent.tag) {
      this.pieceCount = this.length = this.mixedLength = 0;
      if (this.preserved.length) this.preserved = [];
      return record;
    }
    addChild(parent, tag, level.scope, record);
    return null;
  }

  /** Whether `leaf` may stand for the start, the text and the end of an element without attributes. */
  get takesLeaves(): boolean {
    return this.level.tag !== null && !this.level.isPreserved && this.keepsSpace;
  }

  leaf(tag: RecordTag, text: string): void {
    this.pieces[this.pieceCount++] = text;
    this.length += text.length;
    addChild(this.level, tag, this.level.scope, text);
  }

  /** Of the element that has just ended, whose text is therefore the last of the record's so far. */
  private valueOf({ firstPiece, fields, isPreserved }: PendingRecord): string {
    const { pieces, preserved, settings } = this;
    let text = '';
    while (this.pieceCount > firstPiece) text = pieces[--this.pieceCount] + text;
    // The engine joins strings without copying them, so the levels above can share this one.
    pieces[this.pieceCount++] = text;
    if (fields) this.countMixed(text);
    if (isPreserved || this.keepsSpace) return text;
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

/** `scope` is the child's. */
function addChild(parent: PendingRecord, tag: RecordTag, scope: Namespaces, record: XmlRecord): void {
  const { name, arrayUris, bit } = tag;
  const isArray = tag.isArray || arrayUris?.includes(resolvePrefix(scope, prefixOf(name)));
  parent.fields ??= {};
  const earlier = parent.seen & bit ? getOwn(parent.fields, name) : undefined;
  parent.seen |= bit;
  if (earlier === undefined) setOwn(parent.fields, name, isArray ? [record] : record);
  else if (Array.isArray(earlier)) earlier.push(record);
  else setOwn(parent.fields, name, [earlier, record]);
}
