/** What a person should know about the values in an exported file. */
import type { Column } from 'xmlfold/full';
import { LIST_SEPARATOR } from '../columns/cell.ts';
import { countOf, formatCount } from '../common/format.ts';

/** Excel's limit, with the header. */
export const ROWS_IN_A_SHEET: number = 1_048_576;
/** In UTF-16 units. Excel calls a workbook with a longer cell damaged. */
export const LONGEST_CELL: number = 32_767;

type Oddity = 'cut' | 'long' | 'blurred' | 'guarded' | 'oddNumber' | 'oddDate';

/** Counts one cell of the column with that index. */
export type Tally = (oddity: Oddity, column: number) => void;

const LIMIT: string = `Excel's ${formatCount(LONGEST_CELL)} characters`;
/** What follows the count of cells. */
const SENTENCES: Readonly<Record<Oddity, string>> = {
  cut: `had to be cut to ${LIMIT}. A CSV has the whole text.`,
  long: `went past ${LIMIT}. The file has the whole text, but Excel cannot show it.`,
  blurred: `had "${LIST_SEPARATOR}" inside an item of a list, which also sets items apart. JSON Lines keeps them distinct.`,
  guarded: 'looked like a formula, so an apostrophe stands in front. The Excel export needs none.',
  oddNumber: 'had to be text, as Excel has no infinity, no NaN, and only 15 digits up to 1e308.',
  oddDate: 'had to be text, as Excel has only whole dates, from March 1900 to the year 9999.',
};
const NAMES_SHOWN: number = 5;

export class Remarks {
  readonly columns: readonly Column[];
  private readonly sentences: string[] = [];
  private readonly found: Map<Oddity, { count: number; columns: Set<Column> }> = new Map();

  constructor(columns: readonly Column[]) {
    this.columns = columns;
  }

  add(sentence: string): void {
    this.sentences.push(sentence);
  }

  readonly tally: Tally = (oddity: Oddity, index: number): void => {
    const found = this.found.get(oddity) ?? { count: 0, columns: new Set() };
    found.count++;
    found.columns.add(this.columns[index]);
    this.found.set(oddity, found);
  };

  describe(): string[] {
    const oddities = [...this.found].map(
      ([oddity, { count, columns }]) => `In ${listOf([...columns])}, ${countOf(count, 'cell')} ${SENTENCES[oddity]}`,
    );
    const units = this.columns.flatMap(({ name, type, options: { unit = [] } }) =>
      type === 'number' && unit.length > 0 ? [`${name} (${[unit].flat().join(', ')})`] : [],
    );
    const times = this.columns.filter(({ type }) => type === 'date');
    return [
      ...this.sentences,
      ...oddities,
      ...(units.length > 0 ? [`Numbers are saved without their units: ${units.join(', ')}.`] : []),
      ...(times.length > 0
        ? [`In ${listOf(times)}, times are saved in UTC. One that states no zone is taken as UTC.`]
        : []),
    ];
  }
}

function listOf(columns: readonly Column[]): string {
  const names = columns.slice(0, NAMES_SHOWN).map(({ name }) => name);
  if (columns.length > NAMES_SHOWN) names.push(`${formatCount(columns.length - NAMES_SHOWN)} more`);
  return new Intl.ListFormat('en-GB').format(names);
}
