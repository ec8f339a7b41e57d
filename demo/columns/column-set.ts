/** A table's columns as they stand: suggested by the package, changed by a person, and checked by a survey. */
import { computed, effect, type ReadonlySignal, type Signal, signal, untracked } from '@preact/signals';
import type { Selection } from '../records/selection.ts';
import type { Column } from './column.ts';
import type { ColumnChoices } from './column-choices.ts';
import { type Answers, collectQuestions, type Question } from './questions.ts';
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

  /** @param all The rows before any filter. */
  constructor(all: ReadonlySignal<Selection>, suggested: ReadonlySignal<readonly Column[]>, choices: ColumnChoices) {
    const answers = computed(() => this.survey.value?.answers.value ?? NO_ANSWERS);
    const chosen = computed(() => collectQuestions(answers.value, (ask) => choices.applyTo(suggested.value, ask)));
    const questions = computed(() => chosen.value.questions);
    const isDue = computed(() => {
      const survey = this.survey.value;
      return questions.value.length > 0 && !(survey?.input === all.value.input && survey.covers(questions.value));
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
      if (isDue.value) untracked(() => this.startSurvey(all.value, questions.value));
    });
  }

  close(): void {
    this.stopWatching();
    this.survey.peek()?.pass.cancel();
  }

  private startSurvey(all: Selection, questions: readonly Question<unknown>[]): void {
    const earlier = this.survey.value;
    earlier?.pass.cancel();
    this.survey.value = new Survey(all, questions, earlier);
  }
}
