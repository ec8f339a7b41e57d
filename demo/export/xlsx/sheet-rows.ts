/** Writes rows as a sheet's XML. A value gets its column's type, and is text where Excel has no such value. */
import type { Column } from 'xmlfold/full';
import { type Cell, cellText, LIST_SEPARATOR, type Row } from '../../columns/cell.ts';
import { shorten } from '../../common/format.ts';
import { LONGEST_CELL, type Tally } from '../remarks.ts';
import { STYLES } from './parts.ts';

type SheetColumn = Pick<Column, 'name' | 'type' | 'samples'>;

/** A sheet writes what XML cannot hold as `_xHHHH_`, so text of that form needs an escape too. */
const NEEDS_ESCAPE: RegExp = /[&<>]|[^\t\n -\ufffd]|_(?=x[\dA-Fa-f]{4}_)/g;
const ENTITIES: Readonly<Record<string, string | undefined>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

const DAY: number = 86_400_000;
const DAY_ZERO: number = Date.UTC(1899, 11, 30);
/** Excel has no dates before 1900 and takes that year for a leap year, so programs disagree on its first two months. */
const FIRST_DATE: number = Date.UTC(1900, 2, 1);
const END_OF_DATES: number = Date.UTC(10_000, 0, 1);

/** Excel keeps so many digits of a number, and puts zeros for the rest. */
const MOST_DIGITS: number = 15;
const SMALLEST_NUMBER: number = 2.2251e-308;
const LARGEST_NUMBER: number = 9.99999999999999e307;
/** From here on, Excel's general format would show a whole number, such as a barcode, with an exponent. */
const LONG_INTEGER: number = 1e11;
/** From here on, JavaScript writes a number with an exponent. */
const HUGE_INTEGER: number = 1e21;

/** In characters. A date that does not fit its column is shown as `###`. */
const NARROWEST: number = 10;
const DATE_WIDTH: number = 22;
const WIDEST: number = 50;
const MARGIN: number = 2;
const LETTERS: number = 26;

export class SheetRows {
  readonly widths: readonly number[];
  private readonly columns: readonly SheetColumn[];
  private readonly starts: readonly string[];
  private readonly tally: Tally;

  constructor(columns: readonly SheetColumn[], tally: Tally) {
    this.columns = columns;
    this.tally = tally;
    this.starts = columns.map((_, index) => `<c r="${lettersOf(index)}`);
    this.widths = columns.map(({ name, type, samples }) => {
      const lengths = [name, ...samples].map(({ length }) => length);
      return Math.min(WIDEST, Math.max(type === 'date' ? DATE_WIDTH : NARROWEST, ...lengths)) + MARGIN;
    });
  }

  header(): string {
    const cells = this.columns.map(
      ({ name }, index) => `${this.starts[index]}1${this.text(name, index, STYLES.header)}`,
    );
    return `<row r="1">${cells.join('')}</row>`;
  }

  row(row: Row, number: number): string {
    const digits = String(number);
    let xml = `<row r="${digits}">`;
    for (let index = 0; index < this.columns.length; index++) {
      const rest = this.cell(row[this.columns[index].name], index);
      if (rest) xml += this.starts[index] + digits + rest;
    }
    return `${xml}</row>`;
  }

  /** This and the others give what follows the cell's address, or nothing for an empty cell. */
  private cell(value: Cell | Date, index: number): string {
    if (value === null) return '';
    if (typeof value === 'string')
      return this.columns[index].type === 'day' ? this.day(value, index) : this.text(value, index);
    if (typeof value === 'number') return this.number(value, index);
    if (typeof value === 'boolean') return `" t="b"><v>${Number(value)}</v></c>`;
    if (value instanceof Date) {
      const time = value.getTime();
      return dateCell(time, time % 1000 ? STYLES.exactTime : STYLES.time) ?? this.unheld(value.toISOString(), index);
    }
    if (value.some((item) => typeof item === 'string' && item.includes(LIST_SEPARATOR))) this.tally('blurred', index);
    return this.text(cellText(value), index);
  }

  private number(value: number, index: number): string {
    const size = Math.abs(value);
    if (size !== 0 && !(size >= SMALLEST_NUMBER && size <= LARGEST_NUMBER))
      return this.unheld(String(value).replace('Infinity', 'INF'), index);
    if (size < LONG_INTEGER || size >= HUGE_INTEGER || !Number.isInteger(value)) return `"><v>${value}</v></c>`;
    const digits = String(BigInt(value));
    const isHeld = Number(value.toPrecision(MOST_DIGITS)) === value;
    return isHeld ? `" s="${STYLES.integer}"><v>${digits}</v></c>` : this.unheld(digits, index);
  }

  /** Besides whole days, the column may have months, years, and the text of values that do not fit it. */
  private day(text: string, index: number): string {
    if (/^\d{4}(?:-(?:0[1-9]|1[0-2]))?$/.test(text)) return this.unheld(text, index);
    const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
    // Some engines take 30 February for a day in March.
    if (new Date(time).getUTCDate() !== Number(text.slice(-2))) return this.text(text, index);
    return dateCell(time, STYLES.day) ?? this.unheld(text, index);
  }

  private unheld(text: string, index: number): string {
    this.tally(this.columns[index].type === 'number' ? 'oddNumber' : 'oddDate', index);
    return this.text(text, index);
  }

  /** An inline string is never a formula, and needs no table of strings to be held in memory. */
  private text(whole: string, index: number, style: number = STYLES.text): string {
    if (whole === '') return '';
    const fits = whole.length <= LONGEST_CELL;
    if (!fits) this.tally('cut', index);
    const text = fits ? whole : shorten(whole, LONGEST_CELL - 1);
    const keep = text.length === text.trim().length ? '' : ' xml:space="preserve"';
    return `" s="${style}" t="inlineStr"><is><t${keep}>${text.replace(NEEDS_ESCAPE, escapeOf)}</t></is></c>`;
  }
}

function dateCell(time: number, style: number): string | null {
  return time >= FIRST_DATE && time < END_OF_DATES ? `" s="${style}"><v>${(time - DAY_ZERO) / DAY}</v></c>` : null;
}

function escapeOf(character: string): string {
  return ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
}

/** A to Z, then AA. */
function lettersOf(index: number): string {
  const last = String.fromCharCode('A'.charCodeAt(0) + (index % LETTERS));
  return index < LETTERS ? last : lettersOf(Math.floor(index / LETTERS) - 1) + last;
}
