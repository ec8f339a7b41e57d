/** Infers what each name may hold from the elements that were properly closed. After `<a><b/>x</a>`, `a` holds `b` and text. */
import {
  BLANK,
  END,
  END_WORDS,
  MAX_PLAIN_DEPTH,
  START,
  TEXT,
  TEXT_WORDS,
  TOKEN_END,
  TOKEN_LINK,
  TOKEN_START,
} from '../../memory/layout.ts';
import { entryOfPair, PAIR_SLOTS, slotOfPair } from '../../memory/pair-layout.ts';
import { afterStartTag, escapingOfText, kindOf, nodeOf } from '../../scan/tokens.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';

/** Names and pairs of names, after which nothing more is learnt, so that memory stays flat. */
const MAX_ENTRIES = 65_536;
const LONGEST_NAME = 255;
/** So many closed elements of a name are taken to have shown all that it may hold. */
export const ENOUGH_CLOSED = 8;

export type ContentModel = {
  /** How many elements of this name have been seen with their end tags. Exact only up to `ENOUGH_CLOSED`. */
  closed: number;
  /** The names that have been seen closed directly inside a closed element of this name. */
  readonly children: Set<ContentModel>;
  /** A bit for each kind of record that can have this name. */
  readonly kinds: number;
};

export class ContentModels {
  /** The models of the parser's open elements. The replay lags behind the parser, and so has a stack of its own. */
  readonly open: ContentModel[] = [];
  /** For each, the children that are new to its name. They count only once it is closed. */
  private readonly newChildren: (Set<ContentModel> | null)[] = [];
  /** Stands for text that is not blank, among an element's children. */
  readonly text: ContentModel = createModel(0);
  private readonly byName: Map<string, ContentModel> = new Map();
  private readonly kindsOf?: (tag: Tag) => number;
  private count = 0;
  /** The index in `heap.words` of the cache that `pair-layout.ts` draws. */
  private pairs = 0;
  /** The table of tags makes this list anew when it forgets its nodes, and the cache must then be emptied. */
  private admitted: Tag[] | null = null;

  constructor(kindsOf?: (tag: Tag) => number) {
    this.kindsOf = kindsOf;
  }

  of(tag: Tag): ContentModel {
    if (tag.model) return tag.model as ContentModel;
    let model = this.byName.get(tag.name);
    if (!model) {
      model = createModel(this.kindsOf?.(tag) ?? 0);
      if (this.count >= MAX_ENTRIES || tag.name.length > LONGEST_NAME) return model;
      this.count++;
      this.byName.set(tag.name, model);
    }
    tag.model = model;
    return model;
  }

  enter(model: ContentModel): void {
    this.open.push(model);
    this.newChildren.push(null);
  }

  leave(isClosed: boolean): void {
    const model = this.open.pop();
    const newChildren = this.newChildren.pop();
    if (!model || !isClosed) {
      this.count -= newChildren?.size ?? 0;
      return;
    }
    model.closed++;
    if (newChildren) for (const child of newChildren) model.children.add(child);
    const depth = this.open.length - 1;
    if (depth < 0 || this.open[depth].children.has(model)) return;
    if (this.count >= MAX_ENTRIES || this.newChildren[depth]?.has(model)) return;
    this.count++;
    this.newChildren[depth] = (this.newChildren[depth] ?? new Set()).add(model);
  }

  /** Text that is not blank stands in the innermost element. */
  noteText(): void {
    this.enter(this.text);
    this.leave(true);
  }

  /** Takes elements that a repair has ended out of the open ones. */
  remove(depth: number, count: number): void {
    this.open.splice(depth, count);
    for (const newChildren of this.newChildren.splice(depth, count)) this.count -= newChildren?.size ?? 0;
  }

  /**
   * Learns from a run's tokens, and returns how many of its elements have a record's name. Most of a document comes this
   * way and soon has nothing more to teach. Where the kernel finds that, only the run's outermost elements are read.
   */
  readRun({ heap, spans, tags, kernel }: OutputContext, from: number, to: number): number {
    this.pairs ||= heap.allocate((PAIR_SLOTS + MAX_PLAIN_DEPTH) * 4) >> 2;
    const { words } = heap;
    const { pairs } = this;
    if (this.admitted !== tags.admitted) words.fill(0, pairs, pairs + PAIR_SLOTS);
    this.admitted = tags.admitted;
    const known = kernel?.countKnown(from, to, pairs * 4) ?? -1;
    const parents: number[] = [];
    let named = Math.max(known, 0);
    for (let token = from; token < to; ) {
      const word = words[token];
      const kind = kindOf(word);
      const node = kind <= BLANK ? 0 : nodeOf(word);
      const end = words[token + TOKEN_END];
      if (kind === END) {
        parents.pop();
        this.leave(true);
        token += END_WORDS;
        continue;
      }
      const isText = kind === TEXT && spans.skipSpace(words[token + TOKEN_START], end, escapingOfText(word)) < end;
      token = !node ? token + TEXT_WORDS : known < 0 ? afterStartTag(token, word) : words[token + TOKEN_LINK];
      if (!node && !isText) continue;
      const model = node ? this.of(tags.scanned[node] as Tag) : this.text;
      const parent = parents.at(-1);
      if (model.kinds) named++;
      if (parent && model.closed >= ENOUGH_CLOSED)
        words[pairs + slotOfPair(parent, node)] = entryOfPair(parent, node) + Number(model.kinds !== 0);
      this.enter(model);
      if (kind === START && known < 0) parents.push(node);
      else this.leave(true);
    }
    return named;
  }
}

function createModel(kinds: number): ContentModel {
  return { closed: 0, children: new Set(), kinds };
}
