/** Writes rows as a sheet's XML. A value gets its column's type, and is text where Excel has no such value. */
import type { Column } from 'xmlfold/full';
import { type Cell, cellText, LIST_SEPARATOR, type Row } from '../../columns/cell.ts';
import { shorten } from '../../common/format.ts';
import { LONGEST_CELL, type Tally } from '../remarks.ts';
import { STYLES, type Style } from './parts.ts';

type SheetColumn = Pick<Column, 'name' | 'type' | 'samples'>;
type Value = Cell | Date | Value[];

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
  private readonly letters: readonly string[];
  private readonly tally: Tally;

  constructor(columns: readonly SheetColumn[], tally: Tally) {
    this.columns = columns;
    this.tally = tally;
    this.letters = columns.map((_, index) => lettersOf(index));
    this.widths = columns.map(({ name, type, samples }) => {
      const lengths = [name, ...samples].map(({ length }) => length);
      return Math.min(WIDEST, Math.max(type === 'date' ? DATE_WIDTH : NARROWEST, ...lengths)) + MARGIN;
    });
  }

  header(): string {
    const cells = this.columns.map(({ name }, at) => `<c r="${this.letters[at]}1"${this.text(name, at, 'header')}`);
    return `<row r="1">${cells.join('')}</row>`;
  }

  row(row: Row, number: number): string {
    let xml = `<row r="${number}">`;
    for (let index = 0; index < this.columns.length; index++) {
      const cell = this.cell(row[this.columns[index].name], index);
      if (cell) xml += `<c r="${this.letters[index]}${number}"${cell}`;
    }
    return `${xml}</row>`;
  }

  /** This and the methods below give what follows a cell's address, or nothing for an empty cell. */
  private cell(value: Value, index: number): string {
    if (value === null) return '';
    if (typeof value === 'boolean') return ` t="b"><v>${Number(value)}</v></c>`;
    if (typeof value === 'number') return this.number(value, index);
    if (typeof value === 'string')
      return this.columns[index].type === 'day' ? this.day(value, index) : this.text(value, index);
    if (value instanceof Date)
      return dateCell(value.getTime(), value.getTime() % 1000 ? 'exactTime' : 'time') ?? this.odd(value, index);
    if (value.some((item) => typeof item === 'string' && item.includes(LIST_SEPARATOR))) this.tally('blurred', index);
    return this.text(cellText(spell(value)), index);
  }

  private number(value: number, index: number): string {
    const size = Math.abs(value);
    const isInRange = size === 0 || (size >= SMALLEST_NUMBER && size <= LARGEST_NUMBER);
    if (!isInRange) return this.odd(value, index);
    if (!isLongInteger(value)) return `><v>${value}</v></c>`;
    const keepsDigits = Number(value.toPrecision(MOST_DIGITS)) === value;
    return keepsDigits ? ` s="${STYLES.integer}"><v>${value}</v></c>` : this.odd(value, index);
  }

  /** Besides whole days, the column may have months, years, and the text of values that do not fit it. */
  private day(text: string, index: number): string {
    const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
    // Some engines take 30 February for a day in March.
    const isWhole = new Date(time).getUTCDate() === Number(text.slice(-2));
    if (isWhole) return dateCell(time, 'day') ?? this.odd(text, index);
    return /^\d{4}(?:-(?:0[1-9]|1[0-2]))?$/.test(text) ? this.odd(text, index) : this.text(text, index);
  }

  private odd(value: Value, index: number): string {
    this.tally(typeof value === 'number' ? 'oddNumber' : 'oddDate', index);
    return this.text(cellText(spell(value)), index);
  }

  /** An inline string is never a formula, and needs no table of strings to be held in memory. */
  private text(whole: string, index: number, style: Style = 'text'): string {
    if (whole === '') return '';
    const fits = whole.length <= LONGEST_CELL;
    if (!fits) this.tally('cut', index);
    const text = fits ? whole : shorten(whole, LONGEST_CELL - 1);
    const space = text === text.trim() ? '' : ' xml:space="preserve"';
    return ` s="${STYLES[style]}" t="inlineStr"><is><t${space}>${text.replace(NEEDS_ESCAPE, escapeOf)}</t></is></c>`;
  }
}

/** `null` if Excel has no such date. */
function dateCell(time: number, style: Style): string | null {
  return time >= FIRST_DATE && time < END_OF_DATES
    ? ` s="${STYLES[style]}"><v>${(time - DAY_ZERO) / DAY}</v></c>`
    : null;
}

function isLongInteger(value: number): boolean {
  return Math.abs(value) >= LONG_INTEGER && Math.abs(value) < HUGE_INTEGER && Number.isInteger(value);
}

/** As a CSV has them. JavaScript would write a time in the local zone, and round a long integer's digits. */
function spell(value: Value): Cell {
  if (Array.isArray(value)) return value.map(spell);
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== 'number') return value;
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'INF');
  return isLongInteger(value) && !Number.isSafeInteger(value) ? String(BigInt(value)) : value;
}

function escapeOf(character: string): string {
  return ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
}

/** A to Z, then AA. */
function lettersOf(index: number): string {
  const last = String.fromCharCode('A'.charCodeAt(0) + (index % LETTERS));
  return index < LETTERS ? last : lettersOf(Math.floor(index / LETTERS) - 1) + last;
}
