/**
 * An open element in the second pass of `lookAhead`. If it is never closed, this applies the rules to each thing that comes
 * directly in it, with the first pass's note in place of a look at what lies ahead.
 */
import { isSpace } from '../../../common/text/whitespace.ts';
import { CARRIAGE_RETURN, LINE_FEED, TAB } from '../../memory/ascii.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { ParserView } from '../../xml/output.ts';
import { type ContentModel, type ContentModels, ENOUGH_CLOSED } from './content-models.ts';
import { MAX_CHILDREN, MAX_ENTRIES, type Notes } from './notes.ts';
import { follows, isLeaf } from './rules.ts';

/** The window always keeps this many bytes before a tag. */
const DEEPEST_INDENT = 128;
/** It matters only where a file mixes tabs and spaces. */
const TAB_WIDTH = 4;

export class OpenElement {
  readonly outer: OpenElement | undefined;
  readonly model: ContentModel;
  mayBeUnclosed: boolean;
  /**
   * Its end tag is certainly missing. Otherwise the input may only have been cut off, or the notes were full, and it is
   * ended only before what no closed element of its name holds.
   */
  readonly isSure: boolean;
  /** It is a record or lies in one. Unknown for an output that has no records. */
  isInRecord?: boolean;
  hasText = false;
  /** Whether its content begins with whitespace, once it has any. */
  isLaidOut?: boolean;
  private readonly models: ContentModels;
  /** The input ended in it, and nothing else suggests that an end tag is missing. */
  private readonly mayBeCutOff: boolean;
  private readonly view: ParserView;
  private readonly indent: number;
  /** Whether its first child begins a line that is indented deeper, once it has one. */
  private isIndented: boolean | null = null;
  /** By rule 5, or as the last of its kind, it ends before any tag past this offset. */
  private readonly lastChild: number = Infinity;

  /** `key` is from `countTags`, or `null` for an empty-element tag. */
  constructor(
    notes: Notes,
    view: ParserView,
    outer: OpenElement | undefined,
    tag: Tag,
    key: number | null,
    at: number,
  ) {
    const { models } = notes;
    const model = models.of(tag);
    const shared = notes.byName.get(model);
    const isNeverClosed = shared && !model.closed;
    const note =
      key !== null && (isNeverClosed ? shared : (notes.byKey.get(key) ?? (notes.entries > MAX_ENTRIES && shared)));
    this.models = models;
    this.view = view;
    this.outer = outer;
    this.model = model;
    this.mayBeUnclosed = !!note;
    this.isSure = !!(note && outer && (isNeverClosed || note.isCertain));
    this.mayBeCutOff = !this.isSure && !shared;
    this.indent = note ? this.indentAt(at) : Number.NaN;
    if (!note || !this.isSure || note.children?.size === MAX_CHILDREN) return;
    // What is left to decide holds only if rule 4 will not end it.
    let lastHeld = 0;
    for (const [child, offset] of note.children ?? []) {
      if (this.isFollowedBy(child)) return;
      if (model.children.has(child)) lastHeld = Math.max(lastHeld, offset);
    }
    // A record, or what may hold all of them, is not emptied on a guess.
    const isPart = outer?.isInRecord ?? !note.hasRepeats;
    const mayBeEmpty = tag.attributeNames.length > 0 && (model.closed || this.indent > 0 || isPart);
    if (model.closed >= ENOUGH_CLOSED || (mayBeEmpty && isLeaf(models, model) && !note.hasText))
      this.lastChild = lastHeld;
  }

  /** For a start tag with this model. */
  endsBefore(next: ContentModel, at: number): boolean {
    const { model } = this;
    const isSeenInside = model.children.has(next);
    if (next === model) return this.isSure || !(isSeenInside || this.indentAt(at) > this.indent);
    if (this.mayBeCutOff) return false;
    if (this.isIndented === null && this.hasText && isLeaf(this.models, model)) return true;
    if (isSeenInside) return false;
    const deeperBy = this.indentAt(at) - this.indent;
    if (!this.isSure || !(this.isIndented ?? deeperBy > 0))
      return this.isFollowedBy(next) || this.view.window.offsetOf(at) > this.lastChild;
    // Where no closed element shows what the name holds, the layout is the better evidence.
    return deeperBy <= 0 || (!(deeperBy > 0 && !model.closed) && this.isFollowedBy(next));
  }

  /** For text that is not blank. */
  endsBeforeText(): boolean {
    return this.isSure && this.isIndented !== null && this.isFollowedBy(this.models.text);
  }

  /** A start tag stands in it. */
  noteChild(at: number): void {
    this.isLaidOut ??= false;
    this.isIndented ??= this.indentAt(at) > this.indent;
  }

  private isFollowedBy(next: ContentModel): boolean {
    return follows(this.models, next, this.model, this.outer?.model);
  }

  /** The width of the whitespace before a tag that begins a line. For any other it is `NaN`, which is neither more nor less. */
  private indentAt(at: number): number {
    const { bytes } = this.view.heap;
    for (let indent = 0, before = at - 1; at - before < DEEPEST_INDENT && isSpace(bytes[before]); before--) {
      if (bytes[before] === LINE_FEED || bytes[before] === CARRIAGE_RETURN) return indent;
      indent += bytes[before] === TAB ? TAB_WIDTH : 1;
    }
    return Number.NaN;
  }
}
