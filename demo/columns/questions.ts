/** Questions about columns that only reading the records can answer, such as whether any book has two authors. */
import { shorten } from '../common/format.ts';
import { type Cell, valuesOf } from './cell.ts';
import { inLists, pathOf, type ValuePath } from './column.ts';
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
  /** Whether its cells are so large that, once it is answered, the survey had better start again without it. */
  isCostly?(answer: Answer): boolean;
};

/** Gives the answer so far, and has the `Survey` read records for the rest. */
export type Ask = <Answer>(question: Question<Answer>) => Answer;

/** Answers by `questionId`. */
export type Answers = ReadonlyMap<string, unknown>;

/** A kind of value is judged by this many. */
const ENOUGH_VALUES: number = 50;
/** In characters. Hashes and keys are shorter, and pictures longer. */
const HUGE: number = 1000;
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
  return anyRecord(['many', path, ['exists', '.']], (matches) => (matches as boolean[]).length > 1);
}

export function everMatches(path: string): Question<{ yes: boolean }> {
  return anyRecord(['exists', path], Boolean);
}

export function holdsHugeValue(valuePath: ValuePath): Question<{ yes: boolean; seen: number }> {
  return {
    spec: inLists(valuePath, valuePath.path),
    blank: () => ({ yes: false, seen: 0 }),
    note(answer: { yes: boolean; seen: number }, cell: Cell): boolean {
      const values = valuesOf(cell).filter(Boolean) as string[];
      answer.seen += values.length;
      answer.yes ||= values.some(({ length }) => length >= HUGE);
      return values.length > 0;
    },
    isCostly: ({ yes }: { yes: boolean }) => yes,
    isAnswered: ({ yes, seen }: { yes: boolean; seen: number }) => yes || seen >= ENOUGH_VALUES,
  };
}

type Share = { own: number; whole: number; seen: number };

/** Of the text in those elements that have children, how many characters are phrases between the children. */
export function shareOfOwnText(valuePath: ValuePath): Question<Share> {
  const fields = [
    ['own', 'text()'],
    ['whole', '.'],
  ] as const;
  const lengthOf = (text: string): number => text.replace(/\s+/g, '').length;
  return {
    spec: ['many', `${pathOf(valuePath)}[*]`, ['object', fields]],
    blank: () => ({ own: 0, whole: 0, seen: 0 }),
    note(share: Share, elements: { own: string | null; whole: string }[]): boolean {
      for (const { own, whole } of elements) {
        // A lone word between elements is a stray. Scripts without spaces have their own punctuation.
        if (own && /\S\s+\S|[、。，]/.test(own)) share.own += lengthOf(own);
        share.whole += lengthOf(whole);
      }
      share.seen += elements.length;
      return elements.length > 0;
    },
    isAnswered: ({ seen }: Share) => seen >= ENOUGH_VALUES,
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

function anyRecord(spec: FieldSpec, holds: (cell: unknown) => boolean): Question<{ yes: boolean }> {
  return {
    spec,
    blank: () => ({ yes: false }),
    note(answer: { yes: boolean }, cell: unknown): boolean {
      answer.yes ||= holds(cell);
      return answer.yes;
    },
    isAnswered: ({ yes }: { yes: boolean }) => yes,
  };
}
