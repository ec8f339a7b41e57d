/**
 * The first of the two passes of `lookAhead`. It writes nothing. It learns the content models from all the documents,
 * and notes which start tags are never closed, for the second.
 */
import type { Tag } from '../../xml/elements/tags.ts';
import { CUT_OFF, type Output, type Repair } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';
import { type ContentModel, ContentModels } from './content-models.ts';
import { countTags, MAX_CHILDREN, MAX_ENTRIES, type Note, type Notes } from './notes.ts';

/** That have a note of their own. */
const MAX_NAMES = 4096;
/** At the depth limit, this many elements from the middle of the open ones are tried for a name that repeats. */
const TRIED_NAMES = 16;

export function createFirstPass(context: OutputContext): Output & Notes {
  const { window, spans, settings, counters, openElements } = context;
  const models = new ContentModels();
  const byKey = new Map<number, Note>();
  const byName = new Map<ContentModel, Note>();
  const keyOf = countTags(window);
  /** For each open element, the note that is kept if it turns out to be unclosed. */
  const open: Note[] = [];
  /** The elements that were taken to be unclosed at the depth limit. */
  let guessed = 0;

  const pass: Output & Notes = {
    models,
    byKey,
    byName,
    entries: 0,
    repairer: { joinsRun, splitRecords },

    start(tag: Tag, _values: number, at: number): void {
      const model = models.of(tag);
      joinsRun(tag, at);
      models.enter(model);
      open.push({ key: keyOf(at), model, children: null, hasText: false, hasRepeats: false, isCertain: false });
    },

    end(_tag: Tag, _at: number, repair?: Repair): void {
      const note = open.pop();
      models.leave(!repair);
      if (!note || !repair) return;
      note.isCertain = repair !== CUT_OFF;
      keep(note, note.isCertain);
      // What it seemed to hold may be its parent's.
      if (note.isCertain) copyChildren(note, open.at(-1) as Note);
    },

    text(start: number, end: number, escaping: number, blank: boolean): void {
      const note = open.at(-1);
      if (!note || note.hasText || blank || spans.skipSpace(start, end, escaping) === end) return;
      note.hasText = true;
      models.noteText();
    },

    run(from: number, to: number): void {
      models.readRun(context, from, to);
    },

    cdata(): void {},
    node(): void {},
    cutOff(): void {},
    flush(): void {},

    finish(): void {
      // A slice, or a fault, leaves elements open.
      for (const note of open) keep(note, false);
      // An end tag was left over for each guess, so the document truly is too deep, and the second pass must refuse it.
      if (guessed && guessed <= (counters.warnings.get('mismatched-tag') ?? 0)) pass.entries = 0;
    },
  };
  return pass;

  function joinsRun(tag: Tag, at: number): boolean {
    const parent = open.at(-1);
    if (parent) addChild(parent, models.of(tag), window.offsetOf(at));
    return true;
  }

  /**
   * A long row of unclosed elements reaches the depth limit before any end tag comes. In `<r><e><v><e><v><e>`, all from
   * the first `e` up to the last are then noted and let go, so that reading goes on.
   */
  function splitRecords(): void {
    if (open.length < settings.limits.depth) return;
    for (const { model } of open.slice(open.length >> 1).slice(0, TRIED_NAMES)) {
      const depth = models.open.indexOf(model);
      const count = models.open.lastIndexOf(model) - depth;
      if (count === 0) continue;
      for (const note of open.splice(depth, count)) keep(note, true);
      models.remove(depth, count);
      openElements.remove(depth, count);
      guessed += count;
      return;
    }
  }

  /** `countsForName` unless the document only ended in the element. */
  function keep(note: Note, countsForName: boolean): void {
    pass.entries += 1 + (note.children?.size ?? 0);
    if (pass.entries <= MAX_ENTRIES) byKey.set(note.key, note);
    if (!countsForName) return;
    const shared = byName.get(note.model) ?? { ...note, children: null, isCertain: false };
    if (byName.size < MAX_NAMES) byName.set(note.model, shared);
    copyChildren(note, shared);
    shared.hasText ||= note.hasText;
    // A child that two elements have is no repeat.
    shared.hasRepeats = note.hasRepeats;
  }
}

function addChild(note: Note, child: ContentModel, offset: number): void {
  note.children ??= new Map();
  note.hasRepeats ||= note.children.has(child);
  if (note.children.size < MAX_CHILDREN) note.children.set(child, offset);
}

function copyChildren(from: Note, to: Note): void {
  for (const [child, offset] of from.children ?? []) addChild(to, child, offset);
}
