/** Writes rows as a sheet's XML, and decides which text may become a number there. */
import { shorten } from '../../common/format.ts';
import { FIRST_DECIMAL_STYLE, HEADER_STYLE, MOST_DIGITS, TEXT_STYLE } from './parts.ts';

export type SheetValue = string | number | boolean | null;
export type SheetRow = readonly SheetValue[];

/** In UTF-16 units. Excel calls a file with a longer cell damaged. */
export const LONGEST_CELL: number = 32_767;

/** No plus, no leading zero and at most nine digits before the point: anything else may be an id or a phone number. */
const PLAIN_NUMBER: RegExp = /^-?(?:0|[1-9]\d{0,8})(?:\.(\d+))?$/;
/** Columns whose digits are not amounts, however short they are. */
const NAME_OF_A_CODE: RegExp = /phone|mobile|fax|postcode|postal|(?:^|[^a-z])(?:tel|zip)(?:code)?(?:$|[^a-z])/i;
/** A sheet writes what XML cannot hold as `_xHHHH_`, so text of that form needs an escape too. */
const NEEDS_ESCAPE: RegExp = /[&<>]|[^\t\n -\ufffd]|_(?=x[\dA-Fa-f]{4}_)/g;
const ENTITIES: Readonly<Record<string, string | undefined>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** In characters. */
const NARROWEST: number = 8;
const WIDEST: number = 50;
const MARGIN: number = 2;
const LETTERS: number = 26;

export class SheetRows {
  readonly widths: readonly number[];
  private readonly names: readonly string[];
  private readonly letters: readonly string[];
  private readonly numeric: readonly boolean[];
  private readonly onCut: (name: string) => void;

  /**
   * @param firstRows A column's text becomes numbers only if all of it here can, so that one column has one type.
   * @param onCut Told of each cell that is too long, and so loses its end.
   */
  constructor(names: readonly string[], firstRows: readonly SheetRow[], onCut: (name: string) => void) {
    this.names = names;
    this.onCut = onCut;
    this.letters = names.map((_, index) => lettersOf(index));
    this.numeric = names.map(
      (name, index) =>
        !NAME_OF_A_CODE.test(name) && firstRows.every((row) => !row[index] || decimalsOf(String(row[index])) !== null),
    );
    this.widths = names.map((name, index) => {
      const longest = firstRows.reduce((most, row) => Math.max(most, String(row[index] ?? '').length), name.length);
      return Math.min(WIDEST, Math.max(NARROWEST, longest)) + MARGIN;
    });
  }

  header(): string {
    return `<row r="1">${this.names.map((name, index) => this.textCell(name, index, 1, HEADER_STYLE)).join('')}</row>`;
  }

  row(values: SheetRow, number: number): string {
    let xml = `<row r="${number}">`;
    for (let index = 0; index < values.length; index++) xml += this.cell(values[index], index, number);
    return `${xml}</row>`;
  }

  private cell(value: SheetValue, index: number, number: number): string {
    if (value === null || value === '') return '';
    const start = `<c r="${this.letters[index]}${number}"`;
    if (typeof value === 'boolean') return `${start} t="b"><v>${Number(value)}</v></c>`;
    if (Number.isFinite(value)) return `${start}><v>${value}</v></c>`;
    const text = String(value);
    const decimals = this.numeric[index] ? decimalsOf(text) : null;
    if (decimals === null) return this.textCell(text, index, number, TEXT_STYLE);
    // The style shows as many decimals as were written, so 4.50 does not turn into 4.5.
    return `${start}${decimals > 0 ? ` s="${FIRST_DECIMAL_STYLE + decimals - 1}"` : ''}><v>${text}</v></c>`;
  }

  /** An inline string is never a formula, and needs no table of strings to be held in memory. */
  private textCell(text: string, index: number, number: number, style: number): string {
    const fits = text.length <= LONGEST_CELL;
    if (!fits) this.onCut(this.names[index]);
    const content = (fits ? text : shorten(text, LONGEST_CELL - 1)).replace(NEEDS_ESCAPE, escapeOf);
    const keep = text === text.trim() ? '' : ' xml:space="preserve"';
    return `<c r="${this.letters[index]}${number}" s="${style}" t="inlineStr"><is><t${keep}>${content}</t></is></c>`;
  }
}

/** `null` unless Excel would show the number exactly as it is written. */
function decimalsOf(text: string): number | null {
  const match = PLAIN_NUMBER.exec(text);
  if (!match) return null;
  const decimals = match[1]?.length ?? 0;
  const negative = text.startsWith('-');
  const digits = text.length - Number(negative) - Number(decimals > 0);
  return digits > MOST_DIGITS || (negative && Number(text) === 0) ? null : decimals;
}

function escapeOf(character: string): string {
  return ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
}

/** A to Z, then AA. */
function lettersOf(index: number): string {
  const last = String.fromCharCode('A'.charCodeAt(0) + (index % LETTERS));
  return index < LETTERS ? last : lettersOf(Math.floor(index / LETTERS) - 1) + last;
}
