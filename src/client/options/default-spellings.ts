/** The spellings of a date that have only one meaning, and so need no `format`. */
import { createSpelling, MONTH_NAME, type Spelling } from '../../common/values/spelling.ts';

/** The first that matches decides. Any text may follow as the zone, which `parse-date.ts` then checks. */
export function createDefaultSpellings(): Spelling[] {
  // Feeds have weekdays in any language, in three letters and a comma.
  const weekday = '(?:(?:[a-z]{3},|(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\\.?,?)\\s*)?';
  const fraction = '(?:[.,](\\d+))?';
  // The colon before a time is from the logs of web servers. An hour alone needs its AM or PM.
  const time =
    '(?:T|,?\\s+(?:at\\s+)?|:(?=\\d\\d:\\d\\d:))(\\d\\d?)' +
    `(?::(\\d\\d)(?::(\\d\\d)${fraction})?|(?=\\s*[ap]\\.?m))(?:\\s*([ap])\\.?m\\b\\.?)?`;
  const zone = '\\s*(.*)';
  const words: Record<string, string> = {
    y: '(\\d{4})(?!\\d)',
    M: MONTH_NAME,
    d: '(\\d\\d?)(?!\\d)(?:st|nd|rd|th)?(?:\\s+of)?',
  };
  const inWords = (order: string): string => [...order].map((part) => words[part]).join('(?:[-/]|\\.?,?\\s*)');
  // Only ISO 8601 puts an offset straight after a day. In `2024 Mar 9-15` or `9 March 2024 [12]` it is something else.
  const withTime = (date: string, order: string, refused = '[+-]|\\s*\\['): Spelling =>
    createSpelling(`${weekday}${date}(?:${time}|(?!${refused}))${zone}`, `${order}HmsSaX`);
  return [
    withTime('(\\d{4})-(\\d\\d)-(\\d\\d)', 'yMd', ':'),
    createSpelling(`(\\d{4})(\\d\\d)(\\d\\d)(?:T?(\\d\\d)(\\d\\d)(?:(\\d\\d)${fraction})?)?${zone}`, 'yMdHmsSX'),
    createSpelling('(\\d{4})(?:[-/.](\\d\\d))?(Z|[+-]\\d\\d:\\d\\d)?', 'yMX'),
    withTime('(\\d{4})([-/.])(\\d\\d?)\\2(\\d\\d?)', 'y-Md'),
    ...['dMy', 'Mdy', 'yMd', 'ydM'].map((order) => withTime(inWords(order), order)),
    // Only mail has a year of two digits. See https://www.rfc-editor.org/rfc/rfc5322#section-4.3
    createSpelling(`${weekday}(\\d\\d?)\\s+${MONTH_NAME}\\s+(\\d\\d)(?=\\s)${time}${zone}`, 'dMyHmsSaX'),
    // `asctime` and its kin have the year after the time, and the zone on either side of it.
    ...['Md', 'dM'].flatMap((order) => [
      createSpelling(`${weekday}${inWords(order)}${time}\\s+(\\d{4})${zone}`, `${order}HmsSayX`),
      createSpelling(`${weekday}${inWords(order)}${time}\\s+(\\S+)\\s+(\\d{4})`, `${order}HmsSaXy`),
    ]),
    ...['My', 'yM'].map((order) => createSpelling(inWords(order), order)),
  ];
}
