/** Decides whether all of a column's texts are numbers, and with which decimal sign and unit. */
import { parseNumber } from '../../../common/values/parse-number.ts';
import type { NumberOptions } from '../../records/field.ts';

// The ways to read a number: as XML Schema does, or with either sign as the `decimal` option.
const PLAIN = 1;
const POINT = 2;
const COMMA = 4;

// What some value has shown.
const HAS_DIGITS = 1;
/** It is `LIKE_A_CODE`, or a decade such as `1990s`. */
const MAY_BE_CODE = 2;
/** A fraction, a minus or a unit, which no code has. */
const IS_QUANTITY = 4;
/** `1,000` and `1.000` are each one or a thousand. */
const HAS_SEPARATOR = 8;

/** A double holds any number of this many digits, and so does a spreadsheet. */
const SAFE_DIGITS = 15;
const LONGEST_NUMBER = 100;

/** Only what is known to be a unit, since `A1`, `v2` and `5k` are not 1, 2 and 5. */
const CURRENCY: RegExp =
  /^(?:(?:US|AU?|CA?|NZ|HK|R)?\p{Sc}|AED|ARS|AUD|BGN|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|ISK|JPY|KRW|KZT|MXN|MYR|NGN|NOK|NZD|PHP|PLN|RON|RSD|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR|kr\.?|zł|Kč|Ft|lei|руб\.?|円|元)$/u;
const MEASURE: RegExp =
  /^(?:[%‰]|°[CF]?|[mµk]?g|lbs?|oz|[mcµnk]?m[²³]?|in|ft|yd|mi|[mcd]?l|mL|gal|[mµn]?s|sec|min|h|hrs?|days|km\/h|m\/s|mph|rpm|bpm|[kMG]?Hz|[kM]Wh?|Wh|mAh|kcal|kJ|[hkM]Pa|bar|psi|dB|[kKMGT]i?B|bytes|[kM]bps|px|pt|dpi|pcs)$/;
/** After a space only: `12A` is a house or a seat. */
const LETTER_MEASURE: RegExp = /^\s[AVWLt]$/;
/** Phone numbers such as `+4930123` and `+1.7035550123`, a hash `12e3`, a code `123 456`, an address `10.100.200.250`. */
const LIKE_A_CODE: RegExp = /^(?:\+[\d\s]+|\+\d{1,3}\.\d{7,}|\d+[eE]\d+|\d+(?:\s\d+)+|(?:[12]?\d?\d\.){3}[12]?\d?\d)$/;
const AROUND_DIGITS: RegExp = /^([+\u2212-]?)([^\d.,+\u2212-]*)([+\u2212-]?[.,]?\d(?:.*\d)?)(\D*)$/s;

export class NumberEvidence {
  private readings: number = PLAIN | POINT | COMMA;
  private shown: number = 0;
  /** `''` for none, and `null` before the first value. */
  private unit: string | null = null;

  /** The sign that it shows the source to write fractions with, if any. */
  get decimalSign(): string | null {
    const options = this.shown & HAS_SEPARATOR ? this.options(false) : null;
    return options && (options.decimal ?? '.');
  }

  /** Returns whether the column may still be one of numbers. */
  add(text: string): boolean {
    if (!this.addShortDecimal(text)) this.addOther(text);
    return this.readings !== 0;
  }

  merge(other: NumberEvidence): void {
    this.readings &= other.readings;
    this.shown |= other.shown;
    if (other.unit !== null) this.noteUnit(other.unit);
  }

  /** `null` if there is doubt. `trustsPoint` settles a column like `1.250`, for XML's own way of writing numbers. */
  options(trustsPoint: boolean): NumberOptions | null {
    const { readings, shown, unit } = this;
    if (!readings || !(shown & HAS_DIGITS) || (shown & (MAY_BE_CODE | IS_QUANTITY)) === MAY_BE_CODE) return null;
    const isUnsettled = readings & POINT && readings & COMMA && shown & HAS_SEPARATOR;
    if (isUnsettled && !(trustsPoint && readings & PLAIN && !unit)) return null;
    return { ...(readings & PLAIN ? {} : { decimal: readings & POINT ? '.' : ',' }), ...(unit ? { unit } : {}) };
  }

  /** Most numbers are like `-12.5`, and a loop takes them several times as fast as the patterns do. */
  private addShortDecimal(text: string): boolean {
    const { length } = text;
    if (length > SAFE_DIGITS) return false;
    const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
    let point = length;
    for (let at = start; at < length; at++) {
      const code = text.charCodeAt(at);
      if (code >= 0x30 && code <= 0x39) continue;
      if (code !== 0x2e || point !== length) return false;
      point = at;
    }
    const whole = point - start;
    const beginsWithZero = text.charCodeAt(start) === 0x30;
    if (whole === 0 || point === length - 1 || (beginsWithZero && whole > 1)) return false;
    if (point === length) {
      this.shown |= start ? HAS_DIGITS | IS_QUANTITY : HAS_DIGITS;
    } else {
      this.shown |= HAS_DIGITS | IS_QUANTITY | HAS_SEPARATOR;
      if (length - point !== 4 || whole > 3 || beginsWithZero) this.readings &= ~COMMA;
    }
    if (this.unit !== '') this.noteUnit('');
    return true;
  }

  private addOther(text: string): void {
    if (/^(?:-?INF|NaN)$/.test(text)) return;
    const parts = text.length <= LONGEST_NUMBER ? splitUnit(text) : null;
    if (!parts || /^[+\u2212-]?0[^.,eE]/.test(parts.number)) {
      this.readings = 0;
      return;
    }
    const { number, unit } = parts;
    this.noteUnit(unit);
    const units = unit ? [unit] : undefined;
    const keepIfRead = (reading: number, decimal: string | undefined): void => {
      const value = this.readings & reading && parseNumber(text, { decimal, unit: units });
      if (typeof value !== 'number' || !holdsEveryDigit(value, number, decimal ?? '.')) this.readings &= ~reading;
    };
    keepIfRead(PLAIN, undefined);
    keepIfRead(POINT, '.');
    keepIfRead(COMMA, ',');
    const mayBeCode = unit ? /^[12]\d\d0s$/.test(text) : LIKE_A_CODE.test(number);
    this.shown |= HAS_DIGITS | (mayBeCode ? MAY_BE_CODE : IS_QUANTITY);
    if (/[.,]/.test(number)) this.shown |= HAS_SEPARATOR;
  }

  private noteUnit(unit: string): void {
    this.unit ??= unit;
    if (this.unit !== unit) this.readings = 0;
  }
}

/** `null` if anything but one known unit stands around the digits. */
function splitUnit(text: string): { number: string; unit: string } | null {
  const [, sign, before, digits, after] = AROUND_DIGITS.exec(text) ?? [];
  if (digits === undefined || (before && after)) return null;
  const unit = (before + after).trim();
  // `EUR12` is as likely an id as an amount.
  const isUnit = before
    ? CURRENCY.test(unit) && !/[A-Za-z]$/.test(before)
    : !after || CURRENCY.test(unit) || MEASURE.test(unit) || LETTER_MEASURE.test(after);
  return isUnit ? { number: sign + digits, unit } : null;
}

/** Programs print a double in its shortest form, or rounded to some length. Other long numbers would lose digits. */
function holdsEveryDigit(value: number, number: string, decimal: string): boolean {
  const [mantissa, exponent] = number.split(/e/i);
  const [whole, fraction = ''] = mantissa.split(decimal).map((part) => part.replace(/\D/g, ''));
  if (exponent === undefined && whole.length > SAFE_DIGITS) return false;
  const digits = (whole + fraction).replace(/^0+|0+$/g, '');
  if (value === 0) return digits === '';
  if (digits.length <= SAFE_DIGITS && exponent === undefined) return true;
  const isPrintedAs = (length?: number): boolean => value.toExponential(length).replace(/e.*|\D/g, '') === digits;
  return isPrintedAs() || isPrintedAs(digits.length - 1);
}
