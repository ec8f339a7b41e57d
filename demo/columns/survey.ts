/** Answers questions about columns in one pass over the records, which ends as soon as none is left open. */
import { type Signal, signal } from '@preact/signals';
import type { XmlReader } from 'xmlfold/full';
import type { Input } from '../reading/input.ts';
import { Pass } from '../reading/pass.ts';
import { type Answers, type Question, questionId } from './questions.ts';
import { toShape } from './recipe.ts';

/** In milliseconds. Each telling works out the columns again, and may have the preview read again. */
const TELLING_INTERVAL: number = 500;

/** A question as it is being answered. `key` is its field in the shape. */
type Entry = { id: string; key: string; question: Question<unknown>; answer: unknown };

export class Survey {
  readonly input: Input;
  readonly answers: Signal<Answers>;
  readonly pass: Pass;
  private readonly entries: ReadonlyMap<string, Entry>;
  private readonly standIns: { answers: Answers; recordCount: number };
  private open: readonly Entry[];
  private recordCount: number = 0;
  private hasNews: boolean = false;
  private lastTold: number = -Infinity;

  /** @param earlier Its answers stand in until this one has come as far, so that no column blinks. */
  constructor(input: Input, path: string, questions: readonly Question<unknown>[], earlier: Survey | null) {
    this.input = input;
    this.standIns = { answers: earlier?.answers.peek() ?? new Map(), recordCount: earlier?.recordCount ?? 0 };
    this.answers = signal(this.standIns.answers);
    const entries = questions.map((question, index) => {
      return { id: questionId(question), key: `q${index}`, question, answer: question.blank() };
    });
    this.entries = new Map(entries.map((entry) => [entry.id, entry]));
    this.open = [...this.entries.values()];
    this.pass = new Pass(input, async (reader, again) => {
      try {
        for (let next = reader; await this.read(next, path); ) next = again();
      } finally {
        if (this.pass.running) this.tell(false);
      }
    });
  }

  covers(questions: readonly Question<unknown>[]): boolean {
    return questions.every((question) => this.entries.has(questionId(question)));
  }

  /** Returns whether to go on from here with another reader, and fewer questions. */
  private async read(reader: XmlReader, path: string): Promise<boolean> {
    const shape = toShape(this.open.map(({ key, question }) => [key, question.recipe]));
    for await (const records of reader.records(path, shape, { skip: this.recordCount }).batches()) {
      const asked = this.open;
      for (const { question, key, answer } of asked) {
        for (const record of records) this.hasNews = question.note(answer, record[key]) || this.hasNews;
      }
      this.recordCount += records.length;
      this.open = asked.filter(({ question, answer }) => !question.isAnswered?.(answer));
      if (this.open.length === 0) break;
      if (this.hasNews && performance.now() - this.lastTold >= TELLING_INTERVAL) {
        this.tell(this.recordCount < this.standIns.recordCount);
      }
      if (asked.some(({ question, answer }) => question.isCostly?.(answer))) return true;
    }
    return false;
  }

  private tell(isBehind: boolean): void {
    const answers = [...this.entries].map(([id, { answer }]): [string, unknown] => [id, answer]);
    this.hasNews = isBehind;
    this.lastTold = performance.now();
    this.answers.value = new Map(isBehind ? [...answers, ...this.standIns.answers] : answers);
  }
}
