/** Makes the logged calls on the real output, with each unclosed element repaired, and stands in for the parser's state. */
import { shorten } from '../../../common/model/errors.ts';
import { extendScope } from '../../../common/model/namespaces.ts';
import { SPAN_END, SPAN_ESCAPING, SPAN_WORDS } from '../../memory/layout.ts';
import { type Inherited, inherit, NOTHING_INHERITED } from '../../xml/elements/inherited.ts';
import { bindingsOf, repeatedScope } from '../../xml/elements/namespace-rules.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import { type Output, type ParserState, type Repair, WITH_PARENT } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';
import { BLANK_CALL, type CallLog, EXPANDED, HELD_END, OTHER_CALL, START_CALL, UNCLOSED } from './call-log.ts';
import { ContentModels } from './content-models.ts';
import { createLikelyEnds, type LikelyEnds, type Parent } from './likely-end.ts';
import { AS_EMPTY, AS_TEXT, BEFORE_TEXT, warnOfUnclosed } from './rules.ts';

type OpenElement = Parent & {
  outer?: OpenElement;
  tag?: Tag;
  inherited: Inherited;
  /** The offset from which whitespace is no longer its own. */
  cut: number;
  isUnclosed?: boolean;
  isRecord?: boolean;
  /** The value of `passedOver` after its start. */
  passedOver?: number;
};

export type Replay = {
  readonly output: Output;
  readonly models: ContentModels;
  readonly likelyEnds: LikelyEnds;
  /** What the output sees in place of the parser's state. */
  readonly state: ParserState & { expandedBytes: number };
  /** The next entry to replay. */
  position: number;
  /** Elements so far that have a record's name. */
  named: number;
  /** Replays the entry at `position`. */
  step(): void;
  /** For an element that was not held. */
  endUnheld(tag: Tag, at: number, isUnclosed: boolean): void;
  /** The input ended, so an open record is left out, with any that it seemed to hold. */
  cutOff(at: number): void;
};

export function createReplay(
  context: OutputContext,
  log: CallLog,
  createOutput: (context: OutputContext) => Output,
): Replay {
  const { heap, window, spans, settings, reporter, tags } = context;
  let current: OpenElement = { inherited: NOTHING_INHERITED, end: Infinity, cut: Infinity };
  const state = { ...NOTHING_INHERITED, expandedBytes: 0 };
  const output = createOutput({ ...context, state });
  const models = new ContentModels((tag) => output.namesRecord?.(tag) ?? 0);
  const likelyEnds = createLikelyEnds(log, models, context);
  const replay: Replay = {
    output,
    models,
    likelyEnds,
    state,
    position: 0,
    named: 0,

    step(): void {
      const index = replay.position++;
      const kind = log.kind(index);
      const at = log.address(index);
      while (current.end <= index) replayEnd(at);
      if (kind <= BLANK_CALL) {
        const span = spans.allocateValues(1);
        log.restoreSpan(index, span);
        replayText(span, kind === BLANK_CALL, at);
      } else if (kind >= START_CALL) {
        replayStart(index, kind, at);
      } else if (kind === OTHER_CALL) {
        log.value<(at: number) => void>(index)(at);
      } else if (kind === EXPANDED) {
        state.expandedBytes = log.value(index);
      }
    },

    endUnheld(tag: Tag, at: number, isUnclosed: boolean): void {
      current.isUnclosed ||= isUnclosed;
      // A slice may close elements that it never opened.
      if (current.outer) replayEnd(at);
      else output.end(tag, at);
    },

    cutOff(at: number): void {
      for (let element: OpenElement | undefined = current; element; element = element.outer)
        element.isUnclosed = element.isRecord;
      output.cutOff(at);
    },
  };
  return replay;

  function moveTo(element: OpenElement): void {
    current = element;
    state.preservesSpace = element.inherited.preservesSpace;
    state.namespaces = element.inherited.namespaces;
  }

  /** Elements that have a record's name and began no record, as the inner one of `<e><e/></e>`. */
  function countPassedOver(): number {
    return replay.named - (output.recordsBegun ?? 0);
  }

  function replayStart(index: number, kind: number, at: number): void {
    const outer = current;
    const tag = log.value<Tag>(index);
    const count = tag.attributeNames.length;
    const first = replay.position + count;
    if (outer.end === Infinity) likelyEnds.forget();
    const end = kind === UNCLOSED ? likelyEnds.decide(index, outer) : log.end(index);
    const values = spans.allocateValues(count || 1);
    replay.position = first;
    const isUnclosed = kind !== START_CALL;
    if (typeof end === 'string') {
      warnOfUnclosed(reporter, tag, at, AS_TEXT);
      spans.setAt(values, end);
      replayText(values, false, at);
      return;
    }
    if (isUnclosed) warnOfUnclosed(reporter, tag, at, end === first ? AS_EMPTY : describe(end));
    for (let each = 0; each < count; each++) log.restoreSpan(index + 1 + each, values + each * SPAN_WORDS);
    let { namespaces } = outer.inherited;
    if (settings.namespaces && tag.declarations.length) {
      namespaces =
        repeatedScope(tag.rules, values, namespaces, spans) ?? extendScope(namespaces, bindingsOf(tag, values, spans));
    }
    const inherited = inherit(outer.inherited, namespaces, tag, values, spans);
    const model = models.of(tag);
    const cut = isUnclosed ? Math.min(outer.cut, window.offsetOf(likelyEnds.findCut(first, end))) : Infinity;
    const element: OpenElement = {
      outer,
      tag,
      model,
      inherited,
      end,
      cut,
      isUnclosed,
      hasText: false,
      isRecord: false,
      passedOver: 0,
    };
    const begun = output.recordsBegun;
    moveTo(element);
    if (model.kinds) replay.named++;
    output.start(tag, values, at);
    element.isRecord = output.recordsBegun !== begun;
    element.passedOver = countPassedOver();
  }

  function replayEnd(at: number): void {
    const element = current;
    const outer = element.outer as OpenElement;
    const tag = element.tag as Tag;
    const hidden =
      element.isUnclosed && outer.end === Infinity ? countPassedOver() - (element.passedOver as number) : 0;
    // A path that ends in `*` fits every name, which says nothing of what is a record.
    if (hidden > 0 && !output.namesRecord?.(tags.get('', []))) {
      const problem = `<${shorten(tag.name)}> was never closed, and may hide records`;
      const outcome = `Use lookAhead: true to end it where it most likely ended. Elements of their name that were left out: ${hidden}.`;
      reporter.warn('mismatched-tag', problem, at, outcome);
      replay.named -= hidden;
    }
    output.end(tag, at);
    moveTo(outer);
  }

  /** Ends the repaired elements whose cut falls in this text. */
  function replayText(span: number, blank: boolean, address: number): void {
    const end = heap.words[span + SPAN_END];
    const escaping = heap.words[span + SPAN_ESCAPING];
    let start = heap.words[span];
    for (let at = address; ; replayEnd(at)) {
      const cut = current.cut - window.offsetOf(0);
      if (cut <= at) continue;
      const isCut = start === at && cut < end;
      const isBlank = blank || at !== address;
      if (!isBlank && current.end < Infinity) current.hasText = true;
      output.text(start, isCut ? cut : end, escaping, isBlank, at);
      if (!isCut) return;
      start = at = cut;
    }
  }

  /** For an element that is ended before this entry. */
  function describe(end: number): Repair {
    const kind = log.kind(end);
    if (kind < START_CALL) return kind === HELD_END ? WITH_PARENT : BEFORE_TEXT;
    return log.value<Tag>(end);
  }
}
