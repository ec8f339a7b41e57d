/** All that a person has chosen for one record element. It outlasts reading the file again with other options. */
import { type Signal, signal } from '@preact/signals';
import { ColumnChoices } from '../columns/column-choices.ts';
import { type Filter, NO_FILTER } from '../filter/filter.ts';

/** In milliseconds. Each new filter starts a reading of the file, so it waits for a pause in the typing. */
const TYPING_PAUSE: number = 250;

export class TableChoices {
  readonly columns: ColumnChoices = new ColumnChoices();
  readonly trims: Signal<boolean> = signal(true);
  readonly typedFilter: Signal<Filter> = signal(NO_FILTER);
  readonly filter: Signal<Filter> = signal(NO_FILTER);
  private timer: ReturnType<typeof setTimeout> | undefined;

  typeFilter(filter: Filter): void {
    this.typedFilter.value = filter;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.applyFilter(), TYPING_PAUSE);
  }

  /** Does not wait for the pause. */
  applyFilter(): void {
    this.filter.value = this.typedFilter.value;
  }
}
