/**
 * The second of the two passes of `lookAhead`. It knows at a start tag that the element is never closed, and has the
 * parser end it as soon as a rule fits what comes next. So the output gets the calls of a well-formed document.
 *
 *     the input            <d><s><n/><s><n/></s></d>         the first pass has noted the first `s`
 *     the output's calls   <d><s><n/></s><s><n/></s></d>
 *
 * Only the whitespace at the end of such an element's text waits, until the next call shows whose it is.
 */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import { SECTION } from '../../memory/layout.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import { CUT_OFF, type Output, type Repair } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';
import { findCut, type KnownBreaks } from './line-breaks.ts';
import { countTags, type Notes } from './notes.ts';
import { OpenElement } from './open-element.ts';
import { AS_EMPTY, AS_TEXT, BEFORE_TEXT, isVoid, readWords, warnOfUnclosed } from './rules.ts';

/** Of unclosed elements inside each other, this many are asked about a tag, which keeps the work linear. */
const MAX_ASKED = 64;
/** More whitespace than this is not kept waiting. */
const MAX_WAITING_BYTES = 65_536;

export function createSecondPass(context: OutputContext, notes: Notes, output: Output): Output {
  const { heap, window, spans, settings, reporter, openElements, endEarly } = context;
  const keyOf = countTags(window);
  const breaks: KnownBreaks = new Map();
  /** The innermost. */
  let current: OpenElement | undefined;
  /** The offsets of the whitespace that waits. The window keeps its bytes. */
  let spaceFrom = 0;
  let spaceTo = 0;
  /** A tag that is kept as text, until it comes back as such. The rules have already placed it. */
  let words = '';

  return {
    finders: output.finders,
    repairer: { output, joinsRun, beforeStart },

    start(tag: Tag, values: number, at: number): void {
      const element = current as OpenElement;
      const begun = output.recordsBegun;
      output.start(tag, values, at);
      if (begun !== undefined) element.isInRecord = element.outer?.isInRecord || output.recordsBegun !== begun;
      // The root of a document that was cut off may hold its own name. Only a record is ended before that.
      if (!element.outer && !element.isInRecord && settings.structure === 'document') element.mayBeUnclosed = false;
      if (element.isSure && isVoid(tag, element.model)) endEarly(at, AS_EMPTY);
    },

    end(tag: Tag, at: number, repair?: Repair): void {
      if (!repair || repair === CUT_OFF) {
        passSpace();
      } else {
        warnOfUnclosed(reporter, tag, reporter.isMuted('mismatched-tag') ? null : openElements.openingPlace(), repair);
        if (spaceFrom < spaceTo && repair !== BEFORE_TEXT) passSpace(findCut(context, breaks, at, current?.isLaidOut));
      }
      output.end(tag, spaceFrom < spaceTo ? spaceFrom - window.offsetOf(0) : at);
      current = current?.outer;
    },

    text(start: number, end: number, escaping: number, blank: boolean, at: number): void {
      const isBlank = blank || spans.skipSpace(start, end, escaping) === end;
      while (!isBlank && !words && current?.endsBeforeText()) endEarly(at, BEFORE_TEXT);
      words = '';
      let space = end;
      if (current) {
        current.hasText ||= !isBlank;
        current.isLaidOut ??= isSpace(heap.bytes[at]);
        // A text whose span is not at its place came from an entity.
        if (current.mayBeUnclosed && start === at) while (space > start && isSpace(heap.bytes[space - 1])) space--;
      }
      const offset = window.offsetOf(space);
      if (space > start || offset !== spaceTo || offset - spaceFrom > MAX_WAITING_BYTES) {
        passSpace();
        spaceFrom = offset;
      }
      spaceTo = window.offsetOf(end);
      if (space > start) output.text(start, space, escaping, blank, at);
    },

    run(from: number, to: number): void {
      passSpace();
      output.run(from, to);
    },

    cdata(opens: boolean, at: number): void {
      passSpace();
      output.cdata(opens, at);
    },

    node(event: Exclude<XmlIncludedEvent, { type: 'cdata' }>, at: number): void {
      passSpace();
      output.node(event, at);
    },

    cutOff(at: number): void {
      passSpace();
      output.cutOff(at);
    },

    flush(): void {
      window.keptFrom = spaceFrom < spaceTo ? spaceFrom : Infinity;
      output.flush();
    },

    finish(failed: boolean): void {
      if (!failed) passSpace();
      output.finish(failed);
    },
  };

  function beforeStart(tag: Tag, at: number, end: number): string {
    const key = keyOf(at);
    while (!joinsRun(tag, at)) for (let count = countEnded(tag, at); count > 0; count--) endEarly(at, tag);
    passSpace();
    if (breaks.size) breaks.clear();
    const element = new OpenElement(notes, context, current, tag, end ? key : null, at);
    const mayBeWords = element.isSure && current?.hasText;
    words = mayBeWords ? readWords(tag, element.model, spans, at, Math.min(end, window.end)) : '';
    if (words) warnOfUnclosed(reporter, tag, at, AS_TEXT);
    else current = element;
    return words;
  }

  function joinsRun(tag: Tag, at: number): boolean {
    if (!current?.mayBeUnclosed) return true;
    if (countEnded(tag, at) > 0) return false;
    current.noteChild(at);
    return true;
  }

  /** How many of the open elements end before this tag. An outer one is asked only if the inner ones may give way. */
  function countEnded(tag: Tag, at: number): number {
    const next = notes.models.of(tag);
    let count = 0;
    for (let element = current, asked = 1; element?.mayBeUnclosed && asked <= MAX_ASKED; asked++) {
      if (element.endsBefore(next, at)) count = asked;
      else if (!element.isSure || element.model.children.has(next)) break;
      element = element.outer;
    }
    return count;
  }

  /** Passes on the whitespace that waits, up to this address. Between roots it is no content. */
  function passSpace(cut: number = Infinity): void {
    const start = spaceFrom - window.offsetOf(0);
    const end = Math.min(cut, spaceTo - window.offsetOf(0));
    if (end <= start) return;
    spaceFrom += end - start;
    if (current || settings.structure === 'slice') output.text(start, end, SECTION, true, start);
  }
}
