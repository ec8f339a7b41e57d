/** The hot loop: applies XML's rules to the scanner's tokens, as integers, and stops at any that needs the full grammar. */

import type { Include } from '../../../common/model/settings.ts';
import {
  BLANK,
  CDATA,
  EMPTY,
  END,
  END_WORDS,
  SECTION,
  START,
  TEXT,
  TEXT_WORDS,
  TOKEN_END,
  TOKEN_LINK,
  TOKEN_START,
  TOKEN_VALUES,
  TOKENS,
  TOKENS_END,
} from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import { afterStartTag, escapingOfText, kindOf, nodeOf, placeOfText } from '../../scan/tokens.ts';
import type { Dispatcher } from '../elements/dispatcher.ts';
import type { Tag, TagTable } from '../elements/tags.ts';
import type { TopLevel } from './top-level.ts';

/** More than this from attribute defaults, and the loop stops so that a batch can leave. */
const EXPANSION_PER_CALL: number = 256 * 1024;

export class TokenReader {
  private readonly include: readonly Include[];
  private readonly spans: Spans;
  private readonly tags: TagTable;
  private readonly dispatcher: Dispatcher;
  private readonly topLevel: TopLevel;

  constructor(include: readonly Include[], spans: Spans, tags: TagTable, dispatcher: Dispatcher, topLevel: TopLevel) {
    this.include = include;
    this.spans = spans;
    this.tags = tags;
    this.dispatcher = dispatcher;
    this.topLevel = topLevel;
  }

  /** Returns the address of the first token that it did not take, which is then the grammar reader's, or 0 if it took all. */
  read(): number {
    const { tags, dispatcher, topLevel } = this;
    const { heap } = this.spans;
    const { elements, repairer } = dispatcher;
    const { scanned } = tags;
    const tokensEnd = heap.words[TOKENS_END >> 2] >> 2;
    const expandedBefore = dispatcher.expandedBytes;
    let token = TOKENS >> 2;
    while (token < tokensEnd) {
      const { words } = heap;
      const kind = kindOf(words[token]);
      const node = nodeOf(words[token]);
      const at = words[token + TOKEN_START];
      // A text may be the inside of a CDATA section, where reading cannot start again.
      if (kind > BLANK && repairer?.isBehind?.()) return at;
      if (elements.depth === 0) {
        if (!topLevel.takesTokens || kind === END) return at;
        if (kind <= BLANK && !topLevel.keepsText) {
          if (kind !== BLANK) return at;
          token += TEXT_WORDS;
          continue;
        }
        if (kind >= CDATA) return at;
      }
      if (kind <= BLANK) {
        const end = words[token + TOKEN_END];
        dispatcher.text(at, end, escapingOfText(words[token]), kind === BLANK, placeOfText(words, token));
        token += TEXT_WORDS;
      } else if (kind === END) {
        const open = elements.innermost;
        if (open.nameNode !== node && open.name !== tags.nameOf(node)) return at;
        dispatcher.end(at);
        token += END_WORDS;
      } else if (
        kind <= EMPTY &&
        words[token + TOKEN_LINK] !== 0 &&
        dispatcher.takesRuns() &&
        this.joinsRun(words, token)
      ) {
        const end = this.findRunEnd(words, token, tokensEnd);
        dispatcher.run(token, end);
        token = end;
      } else if (kind <= EMPTY) {
        const tag = (node < scanned.length ? scanned[node] : undefined) ?? tags.admit(node);
        if (tag === undefined) return at;
        if (dispatcher.isPlain(tag)) dispatcher.startPlain(tag, token + TOKEN_VALUES, at);
        else if (dispatcher.expandedBytes - expandedBefore > EXPANSION_PER_CALL) return at;
        else dispatcher.start(tag, token + TOKEN_VALUES, at, kind === EMPTY ? 0 : Infinity);
        if (kind === EMPTY) dispatcher.end(at);
        if (tag.plainIn === tags.plainScope) tags.setPlain(node, tag);
        token = afterStartTag(token, heap.words[token]);
      } else {
        if (kind === CDATA) this.readCdata(at, words[token + TOKEN_END]);
        else this.readComment(at, words[token + TOKEN_END]);
        token += TEXT_WORDS;
      }
    }
    return 0;
  }

  /** The token after the run that begins with this plain element. */
  private findRunEnd(words: Int32Array, first: number, tokensEnd: number): number {
    const isAsked = !!this.dispatcher.repairer?.joinsRun;
    for (let end = words[first + TOKEN_LINK]; ; ) {
      const next = kindOf(words[end]) <= BLANK ? end + TEXT_WORDS : end;
      const kind = kindOf(words[next]);
      if (next >= tokensEnd || (kind !== START && kind !== EMPTY) || words[next + TOKEN_LINK] === 0) return end;
      if (isAsked && (kindOf(words[end]) === TEXT || !this.joinsRun(words, next))) return end;
      end = words[next + TOKEN_LINK];
    }
  }

  private joinsRun(words: Int32Array, token: number): boolean {
    const tag = this.tags.scanned[nodeOf(words[token])] as Tag;
    return this.dispatcher.repairer?.joinsRun?.(tag, words[token + TOKEN_START]) ?? true;
  }

  private readCdata(at: number, end: number): void {
    const isIncluded = this.include.includes('cdata');
    const textStart = at + '<![CDATA['.length;
    const textEnd = end - ']]>'.length;
    if (isIncluded) this.dispatcher.cdata(true, at);
    if (textEnd > textStart) this.dispatcher.text(textStart, textEnd, SECTION, false, textStart);
    if (isIncluded) this.dispatcher.cdata(false, end);
  }

  private readComment(at: number, end: number): void {
    if (!this.include.includes('comment')) return;
    const text = this.spans.read(at + '<!--'.length, end - '-->'.length, SECTION);
    this.dispatcher.node({ type: 'comment', text }, at);
  }
}
