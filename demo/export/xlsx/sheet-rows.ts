/** Writes rows as a sheet's XML. A value gets its column's type, and is text where Excel has no such value. */
import type { Column } from 'xmlfold/full';
import { type Cell, cellText, LIST_SEPARATOR, type Row } from '../../columns/cell.ts';
import { shorten } from '../../common/format.ts';
import { LONGEST_CELL, type Tally } from '../remarks.ts';
import { STYLES } from './parts.ts';
import { type Markup, toMarkup, XmlBytes } from './xml-bytes.ts';

type SheetColumn = Pick<Column, 'name' | 'type' | 'samples'>;

/** What stands between a cell's address and its value. */
const OPENINGS: Readonly<Record<keyof typeof STYLES | 'number' | 'boolean', Markup>> = {
  number: toMarkup('"><v>'),
  boolean: toMarkup('" t="b"><v>'),
  integer: toMarkup(`" s="${STYLES.integer}"><v>`),
  day: toMarkup(`" s="${STYLES.day}"><v>`),
  time: toMarkup(`" s="${STYLES.time}"><v>`),
  exactTime: toMarkup(`" s="${STYLES.exactTime}"><v>`),
  // An inline string is never a formula, and needs no table of strings to be held in memory.
  text: toMarkup(`" s="${STYLES.text}" t="inlineStr"><is>`),
  header: toMarkup(`" s="${STYLES.header}" t="inlineStr"><is>`),
};
const TEXT_START: Markup = toMarkup('<t>');
const PADDED_TEXT_START: Markup = toMarkup('<t xml:space="preserve">');
const TEXT_END: Markup = toMarkup('</t></is></c>');
const VALUE_END: Markup = toMarkup('</v></c>');
const ROW_END: Markup = toMarkup('</row>');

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
  readonly xml: XmlBytes = new XmlBytes();
  readonly widths: readonly number[];
  private readonly columns: readonly SheetColumn[];
  private readonly starts: readonly Markup[];
  private readonly tally: Tally;
  private rowNumber: Markup = toMarkup('');

  constructor(columns: readonly SheetColumn[], tally: Tally) {
    this.columns = columns;
    this.tally = tally;
    this.starts = columns.map((_, index) => toMarkup(`<c r="${lettersOf(index)}`));
    this.widths = columns.map(({ name, type, samples }) => {
      const lengths = [name, ...samples].map(({ length }) => length);
      return Math.min(WIDEST, Math.max(type === 'date' ? DATE_WIDTH : NARROWEST, ...lengths)) + MARGIN;
    });
  }

  writeHeader(): void {
    this.startRow(1);
    for (const [index, { name }] of this.columns.entries()) this.text(name, index, OPENINGS.header);
    this.xml.markup(ROW_END);
  }

  write(row: Row, number: number): void {
    this.startRow(number);
    for (let index = 0; index < this.columns.length; index++) this.cell(row[this.columns[index].name], index);
    this.xml.markup(ROW_END);
  }

  private startRow(number: number): void {
    this.rowNumber = toMarkup(String(number));
    this.xml.markup(toMarkup(`<row r="${number}">`));
  }

  private cell(value: Cell | Date, index: number): void {
    if (typeof value === 'string') {
      if (this.columns[index].type === 'day') this.day(value, index);
      else this.text(value, index);
    } else if (typeof value === 'number') {
      this.number(value, index);
    } else if (typeof value === 'boolean') {
      this.value(Number(value), index, OPENINGS.boolean);
    } else if (value instanceof Date) {
      const time = value.getTime();
      if (!this.date(time, index, time % 1000 ? OPENINGS.exactTime : OPENINGS.time))
        this.odd(value.toISOString(), index);
    } else if (value) {
      if (value.some((item) => typeof item === 'string' && item.includes(LIST_SEPARATOR))) this.tally('blurred', index);
      this.text(cellText(value), index);
    }
  }

  private number(value: number, index: number): void {
    const size = Math.abs(value);
    const isInRange = size === 0 || (size >= SMALLEST_NUMBER && size <= LARGEST_NUMBER);
    if (!isInRange) this.odd(String(value).replace('Infinity', 'INF'), index);
    else if (size < LONG_INTEGER || size >= HUGE_INTEGER || !Number.isInteger(value))
      this.value(value, index, OPENINGS.number);
    else if (Number(value.toPrecision(MOST_DIGITS)) === value) this.value(value, index, OPENINGS.integer);
    else this.odd(String(BigInt(value)), index);
  }

  /** Besides whole days, the column may have months, years, and the text of values that do not fit it. */
  private day(text: string, index: number): void {
    const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
    // Some engines take 30 February for a day in March.
    const isWhole = new Date(time).getUTCDate() === Number(text.slice(-2));
    if (isWhole && this.date(time, index, OPENINGS.day)) return;
    if (isWhole || /^\d{4}(?:-(?:0[1-9]|1[0-2]))?$/.test(text)) this.odd(text, index);
    else this.text(text, index);
  }

  /** False if Excel has no such date. */
  private date(time: number, index: number, opening: Markup): boolean {
    const isHeld = time >= FIRST_DATE && time < END_OF_DATES;
    if (isHeld) this.value((time - DAY_ZERO) / DAY, index, opening);
    return isHeld;
  }

  private odd(text: string, index: number): void {
    this.tally(this.columns[index].type === 'number' ? 'oddNumber' : 'oddDate', index);
    this.text(text, index);
  }

  private value(value: number, index: number, opening: Markup): void {
    this.startCell(index, opening);
    this.xml.text(String(value));
    this.xml.markup(VALUE_END);
  }

  private text(whole: string, index: number, opening: Markup = OPENINGS.text): void {
    if (whole === '') return;
    const fits = whole.length <= LONGEST_CELL;
    if (!fits) this.tally('cut', index);
    const text = fits ? whole : shorten(whole, LONGEST_CELL - 1);
    this.startCell(index, opening);
    this.xml.markup(text.length === text.trim().length ? TEXT_START : PADDED_TEXT_START);
    this.xml.text(text);
    this.xml.markup(TEXT_END);
  }

  private startCell(index: number, opening: Markup): void {
    this.xml.markup(this.starts[index]);
    this.xml.markup(this.rowNumber);
    this.xml.markup(opening);
  }
}

/** A to Z, then AA. */
function lettersOf(index: number): string {
  const last = String.fromCharCode('A'.charCodeAt(0) + (index % LETTERS));
  return index < LETTERS ? last : lettersOf(Math.floor(index / LETTERS) - 1) + last;
}
