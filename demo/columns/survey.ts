/** Answers questions about columns in one pass over the records, which ends as soon as none is left open. */
import { type Signal, signal } from '@preact/signals';
import type { XmlReader } from 'xmlfold/full';
import type { Input } from '../reading/input.ts';
import { Pass } from '../reading/pass.ts';
import type { Selection } from '../records/selection.ts';
import { toShape } from './field-spec.ts';
import { type Answers, type Question, questionId } from './questions.ts';

/** Milliseconds between updates of `answers`. Each makes the page recompute its columns, and perhaps reread the preview. */
const PUBLISH_INTERVAL: number = 500;

/** A question as it is being answered. `key` is its field in the shape. */
type Entry = { id: string; key: string; question: Question<unknown>; answer: unknown };

export class Survey {
  readonly input: Input;
  readonly answers: Signal<Answers>;
  readonly pass: Pass;
  private readonly entries: ReadonlyMap<string, Entry>;
  private readonly previous: { answers: Answers; recordCount: number };
  private open: readonly Entry[];
  private recordCount: number = 0;
  private hasChanged: boolean = false;
  private publishedAt: number = -Infinity;

  /** @param earlier A survey that this one replaces. Its answers are shown until this one has read as many records. */
  constructor({ input, path, options }: Selection, questions: readonly Question<unknown>[], earlier: Survey | null) {
    this.input = input;
    this.previous = { answers: earlier?.answers.peek() ?? new Map(), recordCount: earlier?.recordCount ?? 0 };
    this.answers = signal(this.previous.answers);
    const entries = questions.map((question, index) => {
      return { id: questionId(question), key: `q${index}`, question, answer: question.blank() };
    });
    this.entries = new Map(entries.map((entry) => [entry.id, entry]));
    this.open = [...this.entries.values()];
    this.pass = new Pass(input, async (reader) => {
      try {
        await this.read(reader, path, options);
      } finally {
        if (this.pass.running) this.publish(false);
      }
    });
  }

  covers(questions: readonly Question<unknown>[]): boolean {
    return questions.every((question) => this.entries.has(questionId(question)));
  }

  private async read(reader: XmlReader, path: string, options: Selection['options']): Promise<void> {
    const shape = toShape(this.open.map(({ key, question }) => [key, question.spec]));
    for await (const records of reader.records(path, shape, options).batches()) {
      const asked = this.open;
      for (const { question, key, answer } of asked) {
        for (const record of records) this.hasChanged = question.note(answer, record[key]) || this.hasChanged;
      }
      this.recordCount += records.length;
      this.open = asked.filter(({ question, answer }) => !question.isAnswered?.(answer));
      if (this.open.length === 0) break;
      if (this.hasChanged && performance.now() - this.publishedAt >= PUBLISH_INTERVAL) {
        this.publish(this.recordCount < this.previous.recordCount);
      }
    }
  }

  private publish(isBehind: boolean): void {
    const answers = [...this.entries].map(([id, { answer }]): [string, unknown] => [id, answer]);
    this.hasChanged = isBehind;
    this.publishedAt = performance.now();
    this.answers.value = new Map(isBehind ? [...answers, ...this.previous.answers] : answers);
  }
}
