/** The paths and attributes that an outline lists, within its bounds. Each change is written to the batch as it happens. */

import { trimEnd } from '../../../common/text/whitespace.ts';
import {
  ADD_ATTRIBUTE,
  ADD_ELEMENT,
  CHANGE_BITS,
  COUNT,
  REPEATS,
  SAMPLE,
  TRUNCATED,
} from '../../../common/wire/outline-words.ts';
import type { BatchWriter } from '../batch-writer.ts';

/** In UTF-16 units. */
export const SAMPLE_LENGTH = 80;
const MAX_PATHS = 4096;
const MAX_ATTRIBUTES = 8192;
// One element that uses names as keys must leave room for the rest of the document.
const MAX_CHILDREN_OF_ONE = 1024;
const MAX_ATTRIBUTES_OF_ONE = 256;
/** Of all paths and attribute names together. */
const MAX_CHARACTERS = 2_000_000;

/** A path, or one of its attributes. */
export class Entry {
  readonly id: number;
  readonly parent: Entry;
  readonly pathLength: number;
  children: Map<string, Entry> | null = null;
  attributes: Map<string, Entry> | null = null;
  needsSample: boolean;
  repeats = false;
  /** Elements so far. Only one of a path is open at a time, so this also tells them apart. */
  visits = 0;
  /** The parent's `visits` when this path last occurred. */
  parentVisit = -1;

  /** The document is its own parent, so an end tag that nothing opened changes nothing. */
  constructor(id: number, parent: Entry | null, pathLength: number) {
    this.id = id;
    this.parent = parent ?? this;
    this.pathLength = pathLength;
    this.needsSample = parent !== null;
  }
}

/** Room only shrinks, so what is left out once is left out for good, and the counts of the rest are exact. */
export class OutlineEntries {
  readonly document: Entry = new Entry(0, null, 0);
  private readonly batch: BatchWriter;
  private paths = 0;
  private attributes = 0;
  private characters = 0;
  private isTruncated = false;

  constructor(batch: BatchWriter) {
    this.batch = batch;
  }

  /** `null` if there is no room for it. */
  child(parent: Entry, name: string): Entry | null {
    parent.children ??= new Map();
    const known = parent.children.get(name);
    if (known) return known;
    const hasRoom = this.paths < MAX_PATHS && parent.children.size < MAX_CHILDREN_OF_ONE;
    const entry = hasRoom && this.add(ADD_ELEMENT, parent, name, parent.pathLength + 1 + name.length);
    if (!entry) return this.leaveOut();
    this.paths++;
    parent.children.set(name, entry);
    return entry;
  }

  /** `null` if there is no room for it. */
  attribute(element: Entry, name: string): Entry | null {
    element.attributes ??= new Map();
    const known = element.attributes.get(name);
    if (known) return known;
    const hasRoom = this.attributes < MAX_ATTRIBUTES && element.attributes.size < MAX_ATTRIBUTES_OF_ONE;
    const entry = hasRoom && this.add(ADD_ATTRIBUTE, element, name, name.length);
    if (!entry) return this.leaveOut();
    this.attributes++;
    element.attributes.set(name, entry);
    return entry;
  }

  count(entry: Entry, more: number): void {
    this.write(COUNT, entry);
    this.batch.word(more);
  }

  markRepeating(entry: Entry): void {
    entry.repeats = true;
    this.write(REPEATS, entry);
  }

  setSample(entry: Entry, text: string): void {
    entry.needsSample = false;
    this.write(SAMPLE, entry);
    this.batch.extra(trimEnd(text.slice(0, SAMPLE_LENGTH).replace(/[\ud800-\udbff]$/, '')));
  }

  private add(operation: number, parent: Entry, name: string, length: number): Entry | null {
    if (this.characters + length > MAX_CHARACTERS) return null;
    this.characters += length;
    this.write(operation, parent);
    this.batch.extra(name);
    return new Entry(this.paths + this.attributes + 1, parent, length);
  }

  private leaveOut(): null {
    if (!this.isTruncated) this.batch.word(TRUNCATED);
    this.isTruncated = true;
    return null;
  }

  private write(operation: number, entry: Entry): void {
    this.batch.word(operation | (entry.id << CHANGE_BITS));
  }
}
