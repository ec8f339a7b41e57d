/**
 * What the words of a batch of records mean. Each has an operation in its low bits, and a site above. A site is a place
 * in a record: a key of the innermost open object, or the end of the innermost open list. A key that gets no word is `null`.
 *
 * | Operation         | Takes                | Puts at the site                                              |
 * |-------------------|----------------------|---------------------------------------------------------------|
 * | STRING            | a string             | that                                                          |
 * | UNTRIMMED         | a string             | that, after the `whitespace` option                           |
 * | REPEATED          | an extra, `[string]` | the string. An array is cloned once for a whole batch.        |
 * | NUMBER, DATE      | a number             | that, or the date with those milliseconds                     |
 * | DAY               | a number, `yyyyMMdd` | that day as a string                                          |
 * | NULL, FALSE, TRUE |                      | that                                                          |
 * | NO_ITEMS          |                      | an empty list                                                 |
 * | OBJECT, LIST      |                      | a new one, which is open until the matching CLOSE             |
 * | MAP               |                      | what the site's function makes of the value that is there     |
 *
 * RECORD has no site. It delivers the value at the top.
 */

export const STRING = 0;
export const OBJECT = 1;
export const CLOSE = 2;
export const RECORD = 3;
export const LIST = 4;
export const NO_ITEMS = 5;
export const NUMBER = 6;
export const UNTRIMMED = 7;
export const REPEATED = 8;
export const DATE = 9;
export const NULL = 10;
export const FALSE = 11;
export const TRUE = 12;
export const MAP = 13;
export const DAY = 14;
export const SITE_SHIFT = 4;

export function wordOf(operation: number, site: number): number {
  return operation | (site << SITE_SHIFT);
}
