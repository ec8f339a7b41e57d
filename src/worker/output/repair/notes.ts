/** What the first pass of `lookAhead` leaves for the second. Its size is bounded, however many end tags are missing. */
import type { InputWindow } from '../../memory/input-window.ts';
import type { ContentModel, ContentModels } from './content-models.ts';

/** Of the notes on single tags, together with the names in them. */
export const MAX_ENTRIES = 65_536;
/** Of the names in one note. */
export const MAX_CHILDREN = 256;

/** What an element that was never closed seemed to hold. */
export type Note = {
  /** From `countTags`. */
  key: number;
  model: ContentModel;
  /** The offset of the last child of each name. The children of an unclosed child count too. */
  children: Map<ContentModel, number> | null;
  hasText: boolean;
  /** Two children have the same name. */
  hasRepeats: boolean;
  /** An ancestor's end tag showed it. Otherwise the document ended, or the depth was at its limit. */
  isCertain: boolean;
};

export type Notes = {
  readonly models: ContentModels;
  readonly byKey: Map<number, Note>;
  /** One note for all the unclosed elements of a name, apart from those in which a document ended. */
  readonly byName: Map<ContentModel, Note>;
  /** 0 if every element is closed. Past `MAX_ENTRIES`, `byKey` lacks some, and any element in `byName` may be unclosed. */
  entries: number;
};

/** Returns a function that gives each start tag outside a run, by its address, a number that is the same in both passes. */
export function countTags(window: InputWindow): (at: number) => number {
  let lastOffset = -1;
  // Tags so far that had the offset of the one before, as those of one entity do.
  let shared = 0;
  return (at: number): number => {
    const offset = window.offsetOf(at);
    if (offset === lastOffset) shared++;
    lastOffset = offset;
    return offset + shared;
  };
}
