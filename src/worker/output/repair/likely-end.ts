/** Decides what an element that was never closed most likely was. `docs/inputs.md` numbers the rules. */
import { isHtmlName } from '../../../common/text/html-names.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import { CARRIAGE_RETURN, LINE_FEED } from '../../memory/ascii.ts';
import { SECTION } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import { BLANK, type CallLog, START, TEXT } from './call-log.ts';
import type { Lesson, Lessons } from './lessons.ts';

/** An element as repaired. `end` is the entry before which it ends, or `Infinity` if it is not in a held record. */
export type Parent = { lesson: Lesson | null; end: number; hasText: boolean };

const ALWAYS_VOID: RegExp = /^([bh]r|wbr)$/i;
/** Other vocabularies have these names too, for elements with text and no attributes. */
const VOID_WITH_ATTRIBUTES: RegExp = /^(area|base|col|embed|img|input|link|meta|track)$/i;
const WRITTEN_TAG: RegExp = /^<("[^"]*"|'[^']*'|[^<>])*>?/;
const WELL_FORMED_TAG: RegExp = /^<\S+(\s+[^\s=]+\s*=\s*("[^"]*"|'[^']*'))*\s*>$/;
/** Words in angle brackets are no longer than this. */
const LONGEST_WORDS = 1024;

export class LikelyEnds {
  /** The tags that may still be looked at, which keeps the work linear however many elements are unclosed. */
  allowance = 0;
  private readonly log: CallLog;
  private readonly lessons: Lessons;
  private readonly spans: Spans;

  constructor(log: CallLog, lessons: Lessons, spans: Spans) {
    this.log = log;
    this.lessons = lessons;
    this.spans = spans;
  }

  /** Returns the entry before which the element at this entry ends or, if it is no element, its text. */
  decide(index: number, parent: Parent): number | string {
    const { log, lessons } = this;
    const tag = log.value<Tag>(index);
    const lesson = lessons.of(tag);
    const hasAttributes = tag.attributeNames.length > 0;
    const first = index + 1 + tag.attributeNames.length;
    const last = Math.min(log.end(index), parent.end);
    if (ALWAYS_VOID.test(tag.name)) return first;
    if (hasAttributes && !lesson.isClosed && VOID_WITH_ATTRIBUTES.test(tag.name)) return first;
    if (parent.hasText) {
      const written = this.readTag(index, first);
      if (written && !((lesson.isClosed || isHtmlName(tag.name)) && WELL_FORMED_TAG.test(written))) return written;
    }
    const holdsText = lesson.children.has(lessons.text);
    const isLeaf = lesson.children.size === Number(holdsText);
    let hasText = false;
    // Text after an element that is itself unclosed may be that one's.
    let ownsText = true;
    // The entry after the last element in it so far.
    let afterChild = 0;
    for (let at = first; at < last; at = log.skip(at)) {
      const kind = log.kind(at);
      hasText ||= kind === TEXT && ownsText;
      if (kind === TEXT && ownsText && afterChild && !isLeaf && !holdsText) return afterChild;
      if (kind < START) continue;
      if (!afterChild && isLeaf && hasText) return at;
      const next = lessons.of(log.value<Tag>(at));
      if (next === lesson || (parent.lesson?.children.has(next) && !lesson.children.has(next))) return at;
      if (this.allowance-- < 0) break;
      afterChild = log.skip(at) + 1;
      ownsText &&= kind === START;
    }
    // A record is not emptied on a guess.
    const mayBeEmpty = hasAttributes && (lesson.isClosed || parent.end < Infinity);
    return mayBeEmpty && isLeaf && !hasText ? first : last;
  }

  /**
   * The address at which an element most likely ended, given the entries of its content: the line break that would have
   * followed its end tag, or `Infinity` if no whitespace needs to be shared out.
   */
  findCut(first: number, end: number): number {
    const { log } = this;
    const { bytes } = this.spans.heap;
    // Content that begins on a new line ends with one too, so it keeps the first line break of several.
    const isLaidOut = log.kind(first) <= BLANK && isSpace(bytes[log.address(first)]);
    let firstBreak = Infinity;
    let secondBreak = Infinity;
    for (let at = log.address(end) - 1; isSpace(bytes[at]); at--) {
      if (bytes[at] !== CARRIAGE_RETURN && (bytes[at] !== LINE_FEED || bytes[at - 1] === CARRIAGE_RETURN)) continue;
      secondBreak = firstBreak;
      firstBreak = at;
    }
    return isLaidOut && secondBreak < Infinity ? secondBreak : firstBreak;
  }

  /** A start tag as it was written, or nothing if it came from an entity or is too long for words. */
  private readTag(index: number, first: number): string | undefined {
    const { log } = this;
    const start = log.address(index);
    const end = log.address(first);
    const text = this.spans.read(start, Math.min(end, start + LONGEST_WORDS), SECTION);
    const written = WRITTEN_TAG.exec(text)?.[0];
    return end - start <= LONGEST_WORDS || written?.endsWith('>') ? written : undefined;
  }
}
