import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { isDay, packDay, unpackDay } from '../../common/values/day.ts';
import * as dates from '../../common/values/parse-date.ts';
import { toValueOptions } from './value-options.ts';

const prepared = new WeakMap();
const prepare = (kind, options) =>
  prepared.get(options) ?? prepared.set(options, toValueOptions(kind, options)).get(options);
const parseDate = (text, options) => dates.parseDate(text, prepare('date', options));
const parseDay = (text, options) => dates.parseDay(text, prepare('day', options));

const seed = Number(process.env.XMLFOLD_FUZZ_SEED ?? 1);
const numRuns = 400 * Number(process.env.XMLFOLD_FUZZ_SCALE ?? 1);
const HOUR = 3_600_000;
const instant = (iso) => new Date(iso).getTime();
afterEach(() => vi.restoreAllMocks());

describe('without a format', () => {
  test.each([
    '2024-03-09T14:30',
    '2024/03/09 14:30',
    '2024.3.9 14:30:00',
    '2024-3-9, 2:30 pm',
    'Sat, 2024/03/09 09:30:00 EST',
    '2024-03-09T15:30:00+01:00[Europe/Vienna]',
    '2024-03-09T14:30Z[!Europe/London][u-ca=gregory]',
    '2024-03-09 15:30:00 +0100 CET',
    '2024-03-09 16:30 UTC+2',
    '20240309T153000 CET',
    'Saturday, 9 March 2024 14:30:00 +0000 (UTC)',
    'Mon, 9 Mar 2024 14:30 GMT',
    'Sam,09 Mar 24 14:30 Etc/GMT',
    'Sat, 9 Mar, 2024 20:00 GMT+05:30',
    '9th of March 2024 at 2:30 p.m.',
    'March 9th, 2024, 2:30:00\u202fPM',
    'Mar. 9, 2024\n    14:30',
    '09MAR2024:14:30:00',
    '09/Mar/2024:07:30:00 -0700',
    '2024-Mar-09 14:30',
    '2024, 9 March 14:30',
    'Sat Mar 09 2024 15:30:00 GMT+0100 (Mitteleuropäische Normalzeit)',
    'Sat Mar 09 2024 20:00:00 GMT+0530 (India (Standard) Time)',
    'Sat Mar  9 14:30:00 2024',
    'Sat Mar 9 15:30:00 CET 2024',
    'Sat Mar 09 14:30:00 +0000 2024',
    'Sat Mar 9 06:30:00 2024 -0800',
    'Sat  9 Mar 14:30:00 GMT 2024',
  ])('reads %j', (text) => {
    expect([parseDate(text, {}), parseDay(text, {})]).toEqual([instant('2024-03-09T14:30Z'), '2024-03-09']);
  });

  test.each([
    ['7-Aug-2022', '2022-08-07T00:00Z'],
    ['Sept 3, 2024', '2024-09-03T00:00Z'],
    ['Thurs 1 February 2024', '2024-02-01T00:00Z'],
    ['May 1 2024 12:05 AM', '2024-05-01T00:05Z'],
    ['May 1 2024 12pm', '2024-05-01T12:00Z'],
    ['1 Jan 49 00:00', '2049-01-01T00:00Z'],
    ['1 Jan 50 00:00', '1950-01-01T00:00Z'],
    ['1 Jan 0050', '0050-01-01T00:00Z'],
    ['2025-01-01+01:00', '2024-12-31T23:00Z'],
  ])('reads %s as %s', (text, iso) => expect(parseDate(text, {})).toBe(instant(iso)));

  test.each(
    Object.entries({ WET: 0, WEST: 1, CET: 1, CEST: 2, MET: 1, MEST: 2, EET: 2, EEST: 3, MSK: 3, JST: 9, KST: 9 }),
  )('%s is %i hours ahead in every season, as a text and as the zone option', (zone, hours) => {
    for (const local of ['2012-01-15T12:00', '2012-07-15T12:00']) {
      const expected = instant(`${local}Z`) - hours * HOUR;
      expect([parseDate(`${local} ${zone}`, {}), parseDate(local, { zone })]).toEqual([expected, expected]);
    }
  });

  test.each([
    '27/10/2023',
    '03/04/2024',
    '09.03.2024',
    '24-03-09',
    '7-Aug-22',
    '9 Mar 24',
    '9 Mar',
    '9 Mar 07:11:48:42',
    '202403',
    '1709978400',
    '2023-02-29',
    '31 April 2024',
    '2024-13',
    '1999-00-05',
    '2024-03/09',
    '2024 Mar 9-15',
    '9 March 2024 [12]',
    '0000-00-00 10:00',
    '2024 Mar 10:00:00',
    '2024/03/09-10:30',
    '2024-03-09 to 2024-03-10',
    '2024-03-09 IST',
    '9 Marzo 2024',
    'Sunny 9 March 2024',
    'Wed, 30 Nov -0001 00:00:00 +0000',
    '2024-03-09 13:00 PM',
    '2024-03-09 0:30 AM',
    '2024-03-09 10:00:60',
    '2024-03-09 10:00 +530',
    '2024-03-09 10:00 (CET)',
    '0000-00-00 10:00 x',
    `2024-03-09T10:00:00.${'1'.repeat(300)}`,
  ])('refuses %s', (text) => expect([parseDate(text, {}), parseDay(text, {})]).toEqual([undefined, undefined]));

  test.each([
    ['1987', '1987'],
    ['1987Z', '1987'],
    ['1987-05:00', '1987'],
    ['2011-08', '2011-08'],
    ['2011/08', '2011-08'],
    ['2011-08-05:00', '2011-08'],
    ['August 2011', '2011-08'],
    ['2011 Aug', '2011-08'],
    ['1994-06-00', '1994-06'],
    ['19940600', '1994-06'],
    ['1999-00-00', '1999'],
    ['9 Mar 2024 10:00 IST', '2024-03-09'],
    ['9 Mar 2024 10:00 Etc/GMT+2', '2024-03-09'],
    ['2024-03-09T10:00[Europe/Vienna]', '2024-03-09'],
  ])('%s is the day %s, but no instant', (text, day) => {
    expect([parseDay(text, {}), parseDate(text, {})]).toEqual([day, undefined]);
    expect(unpackDay(packDay(day))).toBe(day);
  });

  test.each(['0', '00000000', '0000-00-00', '00.00.0000', '0000-00-00T00:00:00Z', '0000-00-00 00:00:00 +0100'])(
    '%s is null',
    (text) => expect([parseDate(text, {}), parseDay(text, {})]).toEqual([null, null]),
  );
});

describe('with a format', () => {
  test.each([
    ['dd.MM.yyyy', '09.03.2024', '2024-03-09T00:00Z'],
    ['M/d/yyyy h:mm a', '3/9/2024 12:05 am', '2024-03-09T00:05Z'],
    ['yyyy年M月d日 H時', '2024年3月9日  7時', '2024-03-09T07:00Z'],
    ["d MMM yyyy 'at' h 'o''clock' a", "9 SEPT 2024 at 3 o'clock PM", '2024-09-09T15:00Z'],
    ["dd''MM''yyyy (HH)", "09'03'2024 (10)", '2024-03-09T10:00Z'],
    ['yyyyMMddHmmssSSSX', '20240309930001250200', null],
    ['yyyyMMddHmmssSSSX', '2024030993000125+02', '2024-03-09T07:30:00.125Z'],
    ['dd/MM/yyyy HH:mm:ss.SSS X', '09/03/2024 10:00:00.123456 CET', '2024-03-09T09:00:00.123Z'],
    ['dd.MM.yyyy', '9.3.2024', null],
    ['dd.MM.yyyy', '09x03x2024', null],
    ['dd.MM.yyyy', '30.02.2024', null],
    ['dd.MM.yyyy', '2024-03-09', null],
    ['unix', '0', '1970-01-01T00:00Z'],
    ['unix', '-1.5', '1969-12-31T23:59:58.500Z'],
    ['unix', '1.005', '1970-01-01T00:00:01.005Z'],
    ['unix', '1700000000000', null],
    ['unix', '1e9', null],
    ['unix-ms', '1700000000000', '2023-11-14T22:13:20Z'],
  ])('%s reads %s as %s', (format, text, iso) => {
    expect(parseDate(text, { format })).toBe(iso ? instant(iso) : undefined);
    expect(parseDay(text, { format })).toBe(iso?.slice(0, 10));
  });

  test('a day may be partial, or null', () => {
    expect(parseDay('08/2011', { format: 'MM/yyyy' })).toBe('2011-08');
    expect(['00-00-2011', '00-00-0000'].map((text) => parseDay(text, { format: 'dd-MM-yyyy' }))).toEqual([
      '2011',
      null,
    ]);
  });
});

describe('with a zone', () => {
  test.each([
    ['Europe/Paris', '2024-10-27 02:30', '2024-10-27T00:30Z'],
    ['Europe/Paris', '2024-03-31 02:30', '2024-03-31T01:30Z'],
    ['America/New_York', '2024-11-03 01:30', '2024-11-03T05:30Z'],
    ['America/New_York', '2024-03-10 02:30', '2024-03-10T07:30Z'],
    ['Pacific/Apia', '2011-12-30 12:00', '2011-12-30T22:00Z'],
    ['Africa/Monrovia', '1960-01-01', '1960-01-01T00:44:30Z'],
    ['Europe/Paris', '2024-07-01 12:00Z', '2024-07-01T12:00Z'],
    ['-03:30', '2024-07-01', '2024-07-01T03:30Z'],
  ])('in %s, %s is %s', (zone, text, iso) => expect(parseDate(text, { zone })).toBe(instant(iso)));

  test('asks Intl about a stretch of time once, however many dates lie in it', () => {
    const asked = vi.spyOn(Intl.DateTimeFormat.prototype, 'format', 'get');
    const options = { zone: 'Europe/Berlin' };
    for (let hour = 0; hour < 366 * 24; hour++) {
      parseDate(new Date(instant('2024') + hour * HOUR).toISOString().slice(0, 16), options);
    }
    expect(asked.mock.calls.length).toBeGreaterThan(0);
    expect(asked.mock.calls.length).toBeLessThan(300);
  });
});

describe("against Intl's formatting", () => {
  const ZONES = ['Europe/Dublin', 'America/Sao_Paulo', 'America/St_Johns', 'Australia/Lord_Howe', 'Africa/Casablanca'];
  const zones = fc.oneof(fc.constantFrom(...ZONES), fc.constantFrom(...Intl.supportedValuesOf('timeZone')));
  const times = fc.noBias(fc.integer({ min: instant('1975'), max: instant('2040') }));
  const numeric = { year: 'numeric', month: 'numeric', day: 'numeric', hour: 'numeric', minute: '2-digit' };
  const short = { ...numeric, second: '2-digit', fractionalSecondDigits: 3 };
  const padded = { ...short, month: '2-digit', day: '2-digit', hour: '2-digit' };
  const styles = fc.constantFrom(
    ['de-DE', padded, 'dd.MM.yyyy, HH:mm:ss,SSS'],
    ['en-GB', padded, 'dd/MM/yyyy, HH:mm:ss.SSS'],
    ['en-US', padded, 'MM/dd/yyyy, hh:mm:ss.SSS a'],
    ['en-US', short, 'M/d/yyyy, h:mm:ss.SSS a'],
    ['en-GB', { ...short, month: 'short' }, 'd MMM yyyy, H:mm:ss.SSS'],
    ['ja-JP', { ...short, month: 'long' }, 'yyyy年M月d日 H:mm:ss.SSS'],
    ['en-US', { ...short, timeZoneName: 'shortOffset' }, 'M/d/yyyy, h:mm:ss.SSS a X'],
    ['en-US', { ...short, month: 'long', weekday: 'long' }, undefined],
    ['en-GB', { ...short, month: 'short', weekday: 'short', timeZoneName: 'longOffset' }, undefined],
    ['ja-JP', padded, undefined],
  );

  /** The first change of the clocks in the year after `time`, or else `time`. */
  function nextChange(timeZone, time) {
    const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    const isChanged = (later) => format.formatToParts(later).at(-1).value !== format.formatToParts(time).at(-1).value;
    let low = time;
    let high = [90, 180, 270].map((days) => time + days * 24 * HOUR).find(isChanged) ?? time;
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (isChanged(middle)) high = middle;
      else low = middle;
    }
    return high;
  }

  test('reads what Intl wrote, and of two instants that it writes alike gives the earlier', () => {
    let repeated = 0;
    const shifts = fc.oneof(fc.constantFrom(-1, 0), fc.noBias(fc.integer({ min: -2 * HOUR, max: 2 * HOUR })));
    fc.assert(
      fc.property(zones, times, shifts, styles, (zone, from, shift, [locale, style, format]) => {
        const time = nextChange(zone, from) + shift;
        const writer = new Intl.DateTimeFormat(locale, { ...style, timeZone: zone });
        const text = writer.format(time);
        const earlier = Array.from({ length: 97 }, (_, quarters) => time - ((96 - quarters) * HOUR) / 4);
        const earliest = earlier.find((each) => writer.format(each) === text);
        if (earliest < time) repeated++;
        expect([text, parseDate(text, { format, zone })]).toEqual([text, earliest]);
        expect(parseDay(text, { format })).toBe(new Date(time).toLocaleDateString('sv', { timeZone: zone }));
      }),
      { seed, numRuns },
    );
    expect(repeated).toBeGreaterThan(numRuns / 50);
  });

  test('a time that the clocks skipped is as far past the change as it is into the gap', () => {
    let gaps = 0;
    fc.assert(
      fc.property(zones, times, fc.nat(999), (zone, from, thousandths) => {
        const change = nextChange(zone, from);
        const clock = (time) => instant(`${new Date(time).toLocaleString('sv', { timeZone: zone })}Z`);
        const start = clock(change - 1000) + 1000;
        if (clock(change) <= start) return;
        gaps++;
        const into = ((clock(change) - start) / 1000) * thousandths;
        expect(parseDate(new Date(start + into).toISOString().slice(0, -1), { zone })).toBe(change + into);
      }),
      { seed, numRuns },
    );
    expect(gaps).toBeGreaterThan(numRuns / 10);
  });
});

test('isDay takes only the three forms of a day, in the calendar', () => {
  const days = ['2024', '0099', '2024-02', '2024-02-29'];
  const others = ['', '24', '2024-2', '2024-00', '2024-13', '2024-02-00', '2023-02-29', '2024-02-29Z', ' 2024'];
  expect([...days, ...others].filter(isDay)).toEqual(days);
});
