/** Questions about a person's columns that only reading the records can answer, such as whether a path matches twice. */
import { shorten } from '../common/format.ts';
import { type Cell, valuesOf } from './cell.ts';
import { inLists, type ValuePath } from './column.ts';
import { type FieldSpec, toCode } from './field-spec.ts';

export type Question<Answer> = {
  /** What to read from each record. It also tells one question from another. */
  spec: FieldSpec;
  /** The answer before any record. */
  blank(): Answer;
  /** Adds one record's cell to the answer, and returns whether the table may look different for it. */
  note(answer: Answer, cell: unknown): boolean;
  /** Whether more records would add nothing. Without it, the whole file is read. */
  isAnswered?(answer: Answer): boolean;
};

/** Gives the answer so far, and has the `Survey` read records for the rest. */
export type Ask = <Answer>(question: Question<Answer>) => Answer;

/** Answers by `questionId`. */
export type Answers = ReadonlyMap<string, unknown>;

const LONGEST_EXAMPLE: number = 40;

export function questionId({ spec }: Question<unknown>): string {
  return toCode(spec);
}

/** Runs `work`, and gathers the questions that it asks. */
export function collectQuestions<T>(
  answers: Answers,
  work: (ask: Ask) => T,
): { result: T; questions: Question<unknown>[] } {
  const questions: Question<unknown>[] = [];
  const result = work(<Answer>(question: Question<Answer>): Answer => {
    questions.push(question);
    return (answers.get(questionId(question)) as Answer | undefined) ?? question.blank();
  });
  return { result, questions };
}

export function matchesTwice(path: string): Question<{ yes: boolean }> {
  return {
    spec: ['many', path, ['exists', '.']],
    blank: () => ({ yes: false }),
    note(answer: { yes: boolean }, matches: boolean[]): boolean {
      answer.yes ||= matches.length > 1;
      return answer.yes;
    },
    isAnswered: ({ yes }: { yes: boolean }) => yes,
  };
}

type Strays = { count: number; example: string };

export function strayTexts(valuePath: ValuePath): Question<Strays> {
  return {
    spec: inLists(valuePath, ['numberOrText', valuePath.path]),
    blank: () => ({ count: 0, example: '' }),
    note(strays: Strays, cell: Cell): boolean {
      const texts = valuesOf(cell).filter((value): value is string => typeof value === 'string');
      if (texts.length > 0) strays.example ||= shorten(texts[0], LONGEST_EXAMPLE);
      strays.count += texts.length;
      return texts.length > 0;
    },
  };
}
