/**
 * What the words of an outline's batches mean. They carry only changes, so keeping the client up to date costs little.
 * An entry is a path or one of its attributes. Entries are numbered from 1 as they are added, and 0 is the document.
 *
 * | Operation     | Rest of the word | Takes                                      |
 * |---------------|------------------|--------------------------------------------|
 * | ADD_ELEMENT   | its parent       | an extra, the name                         |
 * | ADD_ATTRIBUTE | its element      | an extra, the name                         |
 * | COUNT         | entry            | a word, to add to its count                |
 * | REPEATS       | entry            |                                            |
 * | SAMPLE        | entry            | an extra, the sample                       |
 * | TRUNCATED     |                  |                                            |
 */

export const ADD_ELEMENT = 0;
export const ADD_ATTRIBUTE = 1;
export const COUNT = 2;
export const REPEATS = 3;
export const SAMPLE = 4;
export const TRUNCATED = 5;
export const CHANGE_BITS = 3;
