/** What the first pass of `lookAhead` leaves for the second. Its size is bounded, however many end tags are missing. */
import type { InputWindow } from '../../memory/input-window.ts';
import { type ContentModel, ContentModels } from './content-models.ts';

/** Of the notes on single tags, together with the names in them. */
const MAX_ENTRIES = 65_536;
/** That have a note of their own. */
const MAX_NAMES = 4096;
/** Of the names in one note. */
export const MAX_CHILDREN = 256;

/** What an element that was never closed seemed to hold. */
export type Note = {
  /** From `TagKeys`. */
  key: number;
  model: ContentModel;
  /** The offset of the last child of each name. The children of an unclosed child count too. */
  children: Map<ContentModel, number> | null;
  hasText: boolean;
  /** Two children have the same name. */
  hasRepeats?: boolean;
  /** An ancestor's end tag showed it. Otherwise the document ended, or the depth was at its limit. */
  isCertain: boolean;
};

export class Notes {
  readonly models: ContentModels = new ContentModels();
  readonly byKey: Map<number, Note> = new Map();
  /** One note for all the unclosed elements of a name, apart from those in which a document ended. */
  readonly byName: Map<ContentModel, Note> = new Map();
  /** 0 if every element is closed. */
  entries = 0;

  /** `byKey` lacks some notes, so any element with a name in `byName` may be unclosed. */
  get isFull(): boolean {
    return this.entries > MAX_ENTRIES;
  }

  /** `countsForName` unless the document only ended in the element. */
  add(note: Note, countsForName: boolean): void {
    const { model, children } = note;
    this.entries += 1 + (children?.size ?? 0);
    if (!this.isFull) this.byKey.set(note.key, note);
    if (!countsForName) return;
    const shared = this.byName.get(model) ?? { ...note, children: null, isCertain: false };
    if (this.byName.size < MAX_NAMES) this.byName.set(model, shared);
    this.copyChildren(note, shared);
    shared.hasText ||= note.hasText;
    // A child that two elements have is no repeat.
    shared.hasRepeats = note.hasRepeats;
  }

  addChild(note: Note, child: ContentModel, offset: number): void {
    note.children ??= new Map();
    note.hasRepeats ||= note.children.has(child);
    if (note.children.size < MAX_CHILDREN) note.children.set(child, offset);
  }

  copyChildren(from: Note, to: Note): void {
    for (const [child, offset] of from.children ?? []) this.addChild(to, child, offset);
  }
}

/** Gives each start tag outside a run a number that is the same in both passes. */
export class TagKeys {
  private readonly window: InputWindow;
  private lastOffset = -1;
  /** Tags so far that had the offset of the one before, as those of one entity do. */
  private shared = 0;

  constructor(window: InputWindow) {
    this.window = window;
  }

  next(at: number): number {
    const offset = this.window.offsetOf(at);
    if (offset === this.lastOffset) this.shared++;
    this.lastOffset = offset;
    return offset + this.shared;
  }
}
