/** Decides what an element that was never closed most likely was. `docs/inputs.md` numbers the rules. */
import { isHtmlName } from '../../../common/text/html-names.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import { CARRIAGE_RETURN, LINE_FEED } from '../../memory/ascii.ts';
import type { InputWindow } from '../../memory/input-window.ts';
import { SECTION } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import { BLANK_CALL, type CallLog, START_CALL, TEXT_CALL } from './call-log.ts';
import type { ContentModel, ContentModels } from './content-models.ts';

/** An element as repaired. `end` is the entry before which it ends, or `Infinity` if it is not in a held record. */
export type Parent = { model: ContentModel | null; end: number; hasText: boolean };

const ALWAYS_VOID: RegExp = /^([bh]r|wbr)$/i;
/** Other vocabularies have these names too, for elements with text and no attributes. */
const VOID_WITH_ATTRIBUTES: RegExp = /^(area|base|col|embed|img|input|link|meta|track)$/i;
const WRITTEN_TAG: RegExp = /^<("[^"]*"|'[^']*'|[^<>])*>?/;
const WELL_FORMED_TAG: RegExp = /^<\S+(\s+[^\s=]+\s*=\s*("[^"]*"|'[^']*'))*\s*>$/;
/** Words in angle brackets are no longer than this. */
const LONGEST_WORDS = 1024;

/** A search that passes more bytes or entries than this is remembered. */
const LONG_SEARCH = 32;

export class LikelyEnds {
  /** The tags that may still be looked at, which keeps the work linear however many elements are unclosed. */
  allowance = 0;
  private readonly log: CallLog;
  private readonly models: ContentModels;
  private readonly spans: Spans;
  private readonly window: InputWindow;
  // Unclosed elements lie inside each other, as in `<a><b><c>` before a megabyte of spaces. Without these two, each of
  // them would search the same stretch again.
  /** By the offset at which some whitespace ends: how far back its first two line breaks lie. */
  private readonly breaks: Map<number, [first: number, second: number]> = new Map();
  /** By an entry: a later one, with no start tag between them. */
  private readonly gaps: Map<number, number> = new Map();

  constructor(log: CallLog, models: ContentModels, spans: Spans, window: InputWindow) {
    this.window = window;
    this.log = log;
    this.models = models;
    this.spans = spans;
  }

  /** Between records, after which the log's entries may be numbered anew. */
  forget(): void {
    if (this.breaks.size) this.breaks.clear();
    if (this.gaps.size) this.gaps.clear();
  }

  /** Returns the entry before which the element at this entry ends or, if it is no element, its text. */
  decide(index: number, parent: Parent): number | string {
    const { log, models } = this;
    const tag = log.value<Tag>(index);
    const model = models.of(tag);
    const hasAttributes = tag.attributeNames.length > 0;
    const first = index + 1 + tag.attributeNames.length;
    const last = Math.min(log.end(index), parent.end);
    if (ALWAYS_VOID.test(tag.name)) return first;
    if (hasAttributes && !model.isClosed && VOID_WITH_ATTRIBUTES.test(tag.name)) return first;
    if (parent.hasText) {
      const written = this.readTag(index, first);
      if (written && !((model.isClosed || isHtmlName(tag.name)) && WELL_FORMED_TAG.test(written))) return written;
    }
    const holdsText = model.children.has(models.text);
    const isLeaf = model.children.size === Number(holdsText);
    let hasText = false;
    // Text after an element that is itself unclosed may be that one's.
    let ownsText = true;
    // The entry after the last element in it so far.
    let afterChild = 0;
    for (let at = first; at < last; at = ownsText ? log.skip(at) : this.findStart(log.skip(at), last)) {
      const kind = log.kind(at);
      hasText ||= kind === TEXT_CALL && ownsText;
      if (kind === TEXT_CALL && ownsText && afterChild && !isLeaf && !holdsText) return afterChild;
      if (kind < START_CALL) continue;
      if (!afterChild && isLeaf && hasText) return at;
      const next = models.of(log.value<Tag>(at));
      if (next === model || (parent.model?.children.has(next) && !model.children.has(next))) return at;
      if (this.allowance-- < 0) break;
      afterChild = log.skip(at) + 1;
      ownsText &&= kind === START_CALL;
    }
    // A record is not emptied on a guess.
    const mayBeEmpty = hasAttributes && (model.isClosed || parent.end < Infinity);
    return mayBeEmpty && isLeaf && !hasText ? first : last;
  }

  /**
   * The address at which an element most likely ended, given the entries of its content, or `Infinity` if no whitespace
   * needs to be shared out. In `<a>1⏎  <b>` it is the line break: `a` keeps "1", and its parent gets the indentation.
   */
  findCut(first: number, end: number): number {
    const { log } = this;
    const { bytes } = this.spans.heap;
    // Content that begins on a new line ends with one too, so it keeps the first line break of several.
    const isLaidOut = log.kind(first) <= BLANK_CALL && isSpace(bytes[log.address(first)]);
    const address = log.address(end);
    const [firstBreak, secondBreak] = this.findBreaks(address);
    const distance = (isLaidOut && secondBreak) || firstBreak;
    return distance ? address - distance : Infinity;
  }

  /** How far before this address the first two line breaks of the whitespace there lie, or 0 for none. */
  private findBreaks(address: number): [first: number, second: number] {
    const { bytes } = this.spans.heap;
    const offset = this.window.offsetOf(address);
    const known = this.breaks.get(offset);
    if (known) return known;
    let first = 0;
    let second = 0;
    let at = address - 1;
    for (; isSpace(bytes[at]); at--) {
      if (bytes[at] !== CARRIAGE_RETURN && (bytes[at] !== LINE_FEED || bytes[at - 1] === CARRIAGE_RETURN)) continue;
      second = first;
      first = address - at;
    }
    if (address - at > LONG_SEARCH) this.breaks.set(offset, [first, second]);
    return [first, second];
  }

  /** The first entry from this one on that starts an element. If none comes before `last`, it is `last` or a later one. */
  private findStart(from: number, last: number): number {
    let at = this.gaps.get(from) ?? from;
    while (at < last && this.log.kind(at) < START_CALL) at++;
    if (at - from > LONG_SEARCH) this.gaps.set(from, at);
    return at;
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
