/** Answers questions about columns in one pass over the records, which ends as soon as none is left open. */
import { type Signal, signal } from '@preact/signals';
import type { XmlReader } from 'xmlfold/full';
import type { Input } from '../reading/input.ts';
import { Pass } from '../reading/pass.ts';
import { type Answers, type Question, questionId } from './questions.ts';
import { toShape } from './recipe.ts';

/** In milliseconds. Each telling works out the columns again, and may have the preview read again. */
const TELLING_INTERVAL: number = 500;

export class Survey {
  readonly input: Input;
  readonly answers: Signal<Answers>;
  readonly pass: Pass;
  private readonly questions: ReadonlyMap<string, Question<unknown>>;
  private recordCount: number = 0;

  /** @param earlier Its answers stand in until this one has come as far, so that no column blinks. */
  constructor(input: Input, path: string, questions: readonly Question<unknown>[], earlier: Survey | null) {
    this.input = input;
    this.answers = signal(earlier?.answers.peek() ?? new Map());
    this.questions = new Map(questions.map((question) => [questionId(question), question]));
    const standIns = earlier ? { answers: this.answers.peek(), recordCount: earlier.recordCount } : null;
    this.pass = new Pass(input, (reader) => this.run(reader, path, standIns));
  }

  covers(questions: readonly Question<unknown>[]): boolean {
    return questions.every((question) => this.questions.has(questionId(question)));
  }

  private async run(
    reader: XmlReader,
    path: string,
    standIns: { answers: Answers; recordCount: number } | null,
  ): Promise<void> {
    const all = [...this.questions].map(([id, question], index) => ({
      id,
      question,
      key: `q${index}`,
      answer: question.blank(),
    }));
    const answers = all.map(({ id, answer }): [string, unknown] => [id, answer]);
    let open = all;
    let [hasNews, lastTold] = [false, -Infinity];
    try {
      const shape = toShape(all.map(({ key, question }) => [key, question.recipe]));
      for await (const records of reader.records(path, shape).batches()) {
        for (const { question, key, answer } of open) {
          for (const record of records) hasNews = question.note(answer, record[key]) || hasNews;
        }
        this.recordCount += records.length;
        open = open.filter(({ question, answer }) => !question.isAnswered?.(answer));
        if (open.length === 0) break;
        if (!hasNews || performance.now() - lastTold < TELLING_INTERVAL) continue;
        const isBehind = standIns && this.recordCount < standIns.recordCount;
        this.answers.value = new Map(isBehind ? [...answers, ...standIns.answers] : answers);
        [hasNews, lastTold] = [Boolean(isBehind), performance.now()];
      }
    } finally {
      if (this.pass.running) this.answers.value = new Map(answers);
    }
  }
}
