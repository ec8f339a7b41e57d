/** A table's columns as they stand: suggested by the outline, refined by a survey, and changed by a person. */
import { computed, effect, type ReadonlySignal, type Signal, signal, untracked } from '@preact/signals';
import { hasManyDocuments, type Input } from '../reading/input.ts';
import type { StructureNode } from '../structure/structure.ts';
import type { Column } from './column.ts';
import type { ColumnChoices } from './column-choices.ts';
import { type Answers, collectQuestions, type Question } from './questions.ts';
import { suggestColumns } from './suggested-columns.ts';
import { Survey } from './survey.ts';

const NO_ANSWERS: Answers = new Map();

export class ColumnSet {
  readonly all: ReadonlySignal<readonly Column[]>;
  /** In the order of a row's keys, which has names that are whole numbers first. */
  readonly shown: ReadonlySignal<readonly Column[]>;
  /** Whether a survey is under way or due, so that the columns may yet change. */
  readonly surveying: ReadonlySignal<boolean>;
  readonly survey: Signal<Survey | null> = signal<Survey | null>(null);
  private readonly stopWatching: () => void;

  /** @param record Changes only when the file's form does, and not for every new count. */
  constructor(input: ReadonlySignal<Input>, record: ReadonlySignal<StructureNode>, choices: ColumnChoices) {
    const answers = computed(() => this.survey.value?.answers.value ?? NO_ANSWERS);
    const many = hasManyDocuments(input.peek());
    const suggested = computed(() => collectQuestions(answers.value, (ask) => suggestColumns(record.value, many, ask)));
    const chosen = computed(() =>
      collectQuestions(answers.value, (ask) => choices.applyTo(suggested.value.result, ask)),
    );
    const questions = computed(() => [...suggested.value.questions, ...chosen.value.questions]);
    const isDue = computed(() => {
      const survey = this.survey.value;
      return questions.value.length > 0 && !(survey?.input === input.value && survey.covers(questions.value));
    });
    const isFinal = computed(() => !isDue.value && this.survey.value?.pass.state.value === 'done');

    this.surveying = computed(() => isDue.value || this.survey.value?.pass.running === true);
    this.all = computed(() =>
      chosen.value.result.map((column) =>
        column.strays?.count === 0 && isFinal.value ? { ...column, allNumbers: true } : column,
      ),
    );
    this.shown = computed(() => {
      const shown = this.all.value.filter((column) => column.shown);
      return Object.values(Object.fromEntries(shown.map((column) => [column.name, column])));
    });
    this.stopWatching = effect(() => {
      if (isDue.value) untracked(() => this.startSurvey(input.value, record.value.path, questions.value));
    });
  }

  close(): void {
    this.stopWatching();
    this.survey.peek()?.pass.cancel();
  }

  private startSurvey(input: Input, path: string, questions: readonly Question<unknown>[]): void {
    const earlier = this.survey.value;
    earlier?.pass.cancel();
    this.survey.value = new Survey(input, path, questions, earlier);
  }
}
