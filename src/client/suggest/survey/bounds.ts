/** What keeps a survey's memory flat, whatever the source. docs/suggested-tables.md states these. */

/** Paths on which no name occurs twice. As many again may have one twice, so that deep markup cannot crowd out data. */
export const MOST_PATHS = 10_000;
export const MOST_CHILDREN = 1024;
export const MOST_ATTRIBUTES = 20_000;
export const MOST_ATTRIBUTES_OF_A_PATH = 1024;
export const MOST_KEYS = 20_000;
export const MOST_KEYS_OF_A_PATH = 1000;
/** Of a name or a key, in UTF-16 units. */
export const LONGEST_NAME = 200;
/** The prefixes that one name may have. */
export const MOST_SPELLINGS = 64;
/** How many levels below a record its columns reach. */
export const DEEPEST_COLUMN = 64;
