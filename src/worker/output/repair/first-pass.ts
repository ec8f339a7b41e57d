/**
 * The first of the two passes of `lookAhead`. It writes nothing. It learns the content models from all the documents,
 * and notes which start tags are never closed, for `SecondPass`.
 */
import type { Tag } from '../../xml/elements/tags.ts';
import type { Output, Repairer } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';
import type { ContentModel } from './content-models.ts';
import { type Note, type Notes, TagKeys } from './notes.ts';

/** At the depth limit, this many elements from the middle of the open ones are tried for a name that repeats. */
const TRIED_NAMES = 16;

export class FirstPass implements Output, Repairer {
  readonly repairer: Repairer = this;
  private readonly context: OutputContext;
  private readonly notes: Notes;
  private readonly keys: TagKeys;
  /** For each open element, the note that is kept if it turns out to be unclosed. */
  private readonly open: Note[] = [];
  /** How many of the next `end` calls are made up, and whether they are for an ancestor's end tag. */
  private unclosed = 0;
  private isCertain = false;
  private ended: { depth: number; count: number } | null = null;

  constructor(context: OutputContext, notes: Notes) {
    this.context = context;
    this.notes = notes;
    this.keys = new TagKeys(context.window);
  }

  start(tag: Tag, _values: number, at: number): void {
    const { models } = this.notes;
    const model = models.of(tag);
    this.joinsRun(tag, at);
    models.enter(model);
    this.open.push({ key: this.keys.next(at), model, children: null, hasText: false, isCertain: false });
  }

  end(): void {
    const note = this.open.pop();
    const isUnclosed = this.unclosed > 0;
    this.notes.models.leave(!isUnclosed);
    if (!note || !isUnclosed) return;
    this.unclosed--;
    note.isCertain = this.isCertain;
    this.notes.add(note, this.isCertain);
    // What it seemed to hold may be its parent's.
    if (this.isCertain) this.notes.copyChildren(note, this.open.at(-1) as Note);
  }

  text(start: number, end: number, escaping: number, blank: boolean): void {
    const note = this.open.at(-1);
    if (!note || note.hasText || blank || this.context.spans.skipSpace(start, end, escaping) === end) return;
    note.hasText = true;
    this.notes.models.noteText();
  }

  run(from: number, to: number): void {
    this.notes.models.readRun(this.context, from, to);
  }

  cdata(): void {}

  node(): void {}

  flush(): void {}

  cutOff(): void {
    this.unclosed = this.open.length;
    this.isCertain = false;
  }

  /** A slice, or a fault, leaves elements open. */
  finish(): void {
    this.cutOff();
    while (this.open.length) this.end();
  }

  expectUnclosed(count: number): boolean {
    this.unclosed = count;
    this.isCertain = true;
    return true;
  }

  joinsRun(tag: Tag, at: number): boolean {
    const { notes } = this;
    const parent = this.open.at(-1);
    if (parent) notes.addChild(parent, notes.models.of(tag), this.context.window.offsetOf(at));
    return true;
  }

  /**
   * A long row of unclosed elements reaches the depth limit before any end tag comes. In `<r><e><v><e><v><e>`, all from
   * the first `e` up to the last are then noted and let go, so that reading goes on.
   */
  splitRecords(): void {
    const { notes, open } = this;
    const models: ContentModel[] = notes.models.open;
    if (open.length < this.context.settings.limits.depth) return;
    for (const model of models.slice(open.length >> 1).slice(0, TRIED_NAMES)) {
      const depth = models.indexOf(model);
      const count = models.lastIndexOf(model) - depth;
      if (count === 0) continue;
      for (const note of open.splice(depth, count)) notes.add(note, true);
      notes.models.remove(depth, count);
      this.ended = { depth, count };
      return;
    }
  }

  takeEnded(): { depth: number; count: number } | null {
    const { ended } = this;
    this.ended = null;
    return ended;
  }
}
