/** What the elements that were properly closed have shown about their names. */
import { BLANK, EMPTY, END, END_WORDS, TEXT, TEXT_WORDS, TOKEN_END, TOKEN_START } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import { afterStartTag, escapingOfText, kindOf, nodeOf } from '../../scan/tokens.ts';
import type { Tag } from '../../xml/elements/tags.ts';

/** Names and pairs of names, after which nothing more is learnt, so that memory stays flat. */
const MAX_LESSONS = 65_536;
const LONGEST_NAME = 255;

export type Lesson = {
  isClosed: boolean;
  /** The names that have been seen closed directly inside a closed element of this name. */
  readonly children: Set<Lesson>;
  /** A bit for each kind of record that can have this name. */
  readonly kinds: number;
  /** The last lesson in whose `children` this one was found, which saves most look-ups. */
  parent: Lesson | null;
};

export class Lessons {
  /** Those of the parser's open elements. */
  readonly open: Lesson[] = [];
  /** For each, the children that are new to its name. They count only once it is closed. */
  private readonly news: (Set<Lesson> | null)[] = [];
  /** Stands for text that is not blank, among an element's children. */
  readonly text: Lesson = createLesson(0);
  private readonly byName: Map<string, Lesson> = new Map();
  private readonly byTagId: ({ tag: Tag; lesson: Lesson } | undefined)[] = [];
  private readonly kindsOf: (tag: Tag) => number;
  private count = 0;

  constructor(kindsOf: (tag: Tag) => number) {
    this.kindsOf = kindsOf;
  }

  of(tag: Tag): Lesson {
    const known = this.byTagId[tag.id];
    if (known?.tag === tag) return known.lesson;
    let lesson = this.byName.get(tag.name);
    if (!lesson) {
      lesson = createLesson(this.kindsOf(tag));
      if (this.count >= MAX_LESSONS || tag.name.length > LONGEST_NAME) return lesson;
      this.count++;
      this.byName.set(tag.name, lesson);
    }
    this.byTagId[tag.id] = { tag, lesson };
    return lesson;
  }

  enter(lesson: Lesson): void {
    this.open.push(lesson);
    this.news.push(null);
  }

  leave(isClosed: boolean): void {
    const lesson = this.open.pop();
    const news = this.news.pop();
    if (!lesson || !isClosed) {
      this.count -= news?.size ?? 0;
      return;
    }
    lesson.isClosed = true;
    if (news) for (const child of news) lesson.children.add(child);
    const depth = this.open.length - 1;
    if (depth < 0 || lesson.parent === this.open[depth]) return;
    if (this.open[depth].children.has(lesson)) {
      lesson.parent = this.open[depth];
    } else if (this.count < MAX_LESSONS && !this.news[depth]?.has(lesson)) {
      this.count++;
      this.news[depth] = (this.news[depth] ?? new Set()).add(lesson);
    }
  }

  /** Text that is not blank stands in the innermost element. */
  noteText(): void {
    this.enter(this.text);
    this.leave(true);
  }

  /** Takes elements that a repair has ended out of the open ones. */
  remove(depth: number, count: number): void {
    this.open.splice(depth, count);
    for (const news of this.news.splice(depth, count)) this.count -= news?.size ?? 0;
  }

  /** Learns from a run's tokens. Returns how many of its elements have a record's name. */
  readRun(spans: Spans, scanned: Tag[], from: number, to: number): number {
    const { words } = spans.heap;
    let named = 0;
    for (let token = from; token < to; ) {
      const word = words[token];
      const kind = kindOf(word);
      if (kind <= BLANK) {
        const end = words[token + TOKEN_END];
        if (kind === TEXT && spans.skipSpace(words[token + TOKEN_START], end, escapingOfText(word)) < end)
          this.noteText();
        token += TEXT_WORDS;
      } else if (kind === END) {
        token += END_WORDS;
      } else {
        const lesson = this.of(scanned[nodeOf(word)]);
        if (lesson.kinds) named++;
        this.enter(lesson);
        token = afterStartTag(token, word);
      }
      if (kind >= EMPTY) this.leave(true);
    }
    return named;
  }
}

function createLesson(kinds: number): Lesson {
  return { isClosed: false, children: new Set(), kinds, parent: null };
}
