/** Takes a run apart into the calls that it stands for, leaving out the elements that an output has no use for. */
import { BLANK, EMPTY, END, KIND_MASK } from '../../memory/layout.ts';
import { afterStartTag, escapingOfText, nodeOf, openerOf, placeOfText } from '../../scan/tokens.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { Output } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';

export interface SelectiveOutput extends Output {
  start(tag: Tag, values: number, at: number, isInRun?: boolean): void;
  /** Whether it would change nothing to leave out the element that comes next, with all that it holds. */
  ignores(tag: Tag, values: number): boolean;
  /** Takes as many whole elements as it can by a faster way, and returns the token after them. */
  takeElements?(from: number, to: number): number;
}

export function replayRun(output: SelectiveOutput, { heap, tags }: OutputContext, from: number, to: number): void {
  const scanned = tags.scanned as Tag[];
  for (let token = from; token < to; ) {
    const { words } = heap;
    const word = words[token];
    const kind = word & KIND_MASK;
    const at = words[token + 1];
    if (kind <= BLANK) {
      output.text(at, words[token + 2], escapingOfText(word), kind === BLANK, placeOfText(words, token));
      token += 3;
      continue;
    }
    const rest = kind === END || output.takeElements === undefined ? token : output.takeElements(token, to);
    if (rest > token) {
      token = rest;
      continue;
    }
    const tag = scanned[kind === END ? openerOf(word) : nodeOf(word)];
    if (kind === END) {
      token += 2;
    } else if (output.ignores(tag, token + 3)) {
      token = heap.words[token + 2];
      continue;
    } else {
      output.start(tag, token + 3, at, true);
      token = afterStartTag(token, word);
    }
    if (kind >= EMPTY) output.end(tag, at);
  }
}
