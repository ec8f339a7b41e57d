/** Applies the rules to an element of a held record that was never closed, by looking through the log. */
import { isSpace } from '../../../common/text/whitespace.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { ParserView } from '../../xml/output.ts';
import { BLANK_CALL, type CallLog, START_CALL, TEXT_CALL } from './call-log.ts';
import type { ContentModel, ContentModels } from './content-models.ts';
import { findCut, type KnownBreaks, LONG_SEARCH } from './line-breaks.ts';
import { follows, isLeaf, isVoid, readWords } from './rules.ts';

/** An element as repaired. `end` is the entry before which it ends, or `Infinity` if it is not in a held record. */
export type Parent = { model?: ContentModel; end: number; hasText?: boolean };

export type LikelyEnds = {
  /** The tags that may still be looked at, which keeps the work linear however many elements are unclosed. */
  allowance: number;
  /** Between records, after which the log's entries may be numbered anew. */
  forget(): void;
  /** Returns the entry before which the element at this entry ends or, if it is no element, its text. */
  decide(index: number, parent: Parent): number | string;
  /** The address from which whitespace is no longer an element's own, given the entries of its content. */
  findCut(first: number, end: number): number;
};

export function createLikelyEnds(log: CallLog, models: ContentModels, view: ParserView): LikelyEnds {
  const breaks: KnownBreaks = new Map();
  /** By an entry: a later one, with no start tag between them. It spares nested unclosed elements the same search. */
  const gaps = new Map<number, number>();

  const likelyEnds: LikelyEnds = {
    allowance: 0,

    forget(): void {
      if (breaks.size) breaks.clear();
      if (gaps.size) gaps.clear();
    },

    decide(index: number, parent: Parent): number | string {
      const tag = log.value<Tag>(index);
      const model = models.of(tag);
      const first = index + 1 + tag.attributeNames.length;
      const last = Math.min(log.end(index), parent.end);
      if (isVoid(tag, model)) return first;
      const words = parent.hasText && readWords(tag, model, view.spans, log.address(index), log.address(first));
      if (words) return words;
      const isLeafName = isLeaf(models, model);
      const endsAtText = follows(models, models.text, model);
      let hasText = false;
      // Text after an element that is itself unclosed may be that one's.
      let ownsText = true;
      // The entry after the last element in it so far.
      let afterChild = 0;
      for (let at = first; at < last; at = ownsText ? log.skip(at) : findStart(log.skip(at), last)) {
        const kind = log.kind(at);
        hasText ||= kind === TEXT_CALL && ownsText;
        if (kind === TEXT_CALL && ownsText && afterChild && endsAtText) return afterChild;
        if (kind < START_CALL) continue;
        if (!afterChild && isLeafName && hasText) return at;
        if (follows(models, models.of(log.value<Tag>(at)), model, parent.model)) return at;
        if (likelyEnds.allowance-- < 0) break;
        afterChild = log.skip(at) + 1;
        ownsText &&= kind === START_CALL;
      }
      // A record is not emptied on a guess.
      const mayBeEmpty = tag.attributeNames.length > 0 && (model.closed || parent.end < Infinity);
      return mayBeEmpty && isLeafName && !hasText ? first : last;
    },

    findCut(first: number, end: number): number {
      const isLaidOut = log.kind(first) <= BLANK_CALL && isSpace(view.heap.bytes[log.address(first)]);
      return findCut(view, breaks, log.address(end), isLaidOut);
    },
  };
  return likelyEnds;

  /** The first entry from this one on that starts an element. If none comes before `last`, it is `last` or a later one. */
  function findStart(from: number, last: number): number {
    let at = gaps.get(from) ?? from;
    while (at < last && log.kind(at) < START_CALL) at++;
    if (at - from > LONG_SEARCH) gaps.set(from, at);
    return at;
  }
}
