/**
 * The tables by which the kernel fills and writes rows. The kernel is compiled with this file too. Offsets are in bytes.
 *
 *     bucket    │ state · node │ decision │                          `ROW_MOVES` points at a hash table of these
 *     question  │ attribute    │ literal  │ if no │ if yes │         a decision; a branch is 0 until it is learnt
 *     test      │ TEST │ state │ if no │ if yes │ number │ last answer │ actions… │ NO_MORE │     a question for the host
 *     move      │ MOVE         │ state    │ actions… │ NO_MORE │     a decision; its state is 0 at a dead end, or STOP
 *     action    │ operation    │ scope    │ slot  │ node, the item's scope, or a counter │
 *     counter   │ what it counts │ call │ first sibling │ name │ token │ count │     for a position, where counting left off
 *
 *     scope     │ open block   │ size     │ a blank block │          the record's blank holds its context
 *     block     │ next item    │ slot     │ slot… │                  one record or item
 *     slot      │ start        │ end      │ escaping │ trims │       a value, or else │ first item │ last item │
 *
 *     part      │ kind │ before │ slot │ absent │ style │ word │ number │ … │     a value. `absent` is 0 if it is required.
 *               │ kind │ before │ slot │ absent │ parts │ open │ between │ close │     items
 *     literal   │ length │ bytes… │
 *
 *     rule      │ kind │ slot │ flags │ if absent │ if present │ rules or comparisons │ number │ … │     one field
 *     comparison│ flags │ literal │ a 64-bit float │
 *
 * Lists of parts, rules and comparisons end in a 0. A test's actions open a block, which its state fills from the
 * element. Where there are no comparisons, or they cannot decide, the host is asked by `number`.
 */

// How a value is written.
/** As a word, and a span or a number: for the client to make objects of. */
export const AS_WORD = 0;
export const AS_JSON = 1;
/** As JSON inside a quoted cell. */
export const AS_QUOTED_JSON = 2;
export const AS_CELL = 3;
/** Already decoded and nothing more. */
export const AS_IS = 4;
/** No byte becomes more than this many: a quote is `\""` in quoted JSON. */
export const MOST_GROWTH = 3;

// What the `whitespace` option does.
export const DROPS_BLANK = 1;
export const TRIMS_START = 2;
export const TRIMS_END = 4;
export const COLLAPSES = 8;
export const ALL_TRIMS = 7;

/** Up to this many digits, an integer and a power of ten are both exact, so their quotient is correctly rounded. */
export const MAX_EXACT_DIGITS = 15;
/** From this many bytes on, a value that rows repeat crosses once for each batch instead of once for each row. */
export const LONG_VALUE_BYTES = 256;

export const MOVE_BUCKETS = 8192;
export const BUCKET_BYTES = 8;
export const STATE_SHIFT = 14;
export const IF_NO = 8;
export const IF_YES = 12;
export const TEST_NUMBER = 16;
export const TEST_ANSWER = 20;
export const TEST_ACTIONS = 24;
/** As an answer: the element is for the general path. */
export const UNDECIDED = -1;
export const MOVE = -1;
export const TEST = -2;
export const STOP = -1;
export const ACTION_BYTES = 16;

// The operations of actions.
export const NO_MORE = 0;
/** Fills a slot, unless it has been filled. */
export const TAKE_VALUE = 1;
/** Opens a block, which goes into a slot unless that has one. */
export const TAKE_ITEM = 2;
export const ADD_ITEM = 3;
/** Opens a block that goes into no slot. */
export const OPEN_BLOCK = 4;
/** Counts a match of the record path inside a record. */
export const COUNT_INNER = 5;
/** Fills a slot with the digits of a key or a position. */
export const TAKE_NUMBER = 6;
/** The same for a record, which is written when its element ends, and for a candidate that has failed its tests. */
export const BEGIN_ROW = 7;
export const DROP_ROW = 8;
/** As a node: the text directly in the element. -1 is all its text, and any other an attribute. */
export const DIRECT_TEXT = -2;

// What a counter counts.
export const KEY = 0;
export const POSITION = 1;

export const SCOPE_SIZE = 4;
export const SCOPE_BLANK = 8;
export const SLOT_BYTES = 16;
/** In words. */
export const SLOT_TRIMS = 3;
/** Room for one row's blocks, and for the mixed content of the rows of one call. */
export const BLOCK_BYTES = 393216;

export const LAST_PART = 0;
export const TEXT_PART = 1;
export const NUMBER_PART = 2;
export const ITEMS_PART = 3;
/** A value that only the host can convert. */
export const CONVERTED_PART = 4;
export const BOOLEAN_PART = 5;
export const DATE_PART = 6;
export const DAY_PART = 7;
/** Items that make one cell. */
export const JOINED_PART = 8;
export const PART_BYTES = 32;

// A rule has the kind of its field's part. These are the offsets of its other words, and its flags.
export const RULE_SLOT = 4;
export const RULE_FLAGS = 8;
export const IF_ABSENT = 12;
export const IF_PRESENT = 16;
export const RULE_LIST = 20;
export const RULE_NUMBER = 24;
export const RULE_BYTES = 32;
export const IGNORES_CASE = 1;
/** Its operands are such that letters beyond ASCII could matter. */
export const FOLDS_WIDE = 2;
export const HOLDS_OBJECT = 4;

// The flags of a comparison: the outcomes that pass, and how the two sides are compared.
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;
export const CONTAINS = 8;
/** Only as far as the operand goes, or as far as both go. */
export const AS_PREFIX = 16;
export const AS_DAYS = 32;
/** It is enough that this one or the next passes. */
export const OR_NEXT = 64;
/** It is an `ne`. */
export const EXCLUDES = 128;
export const NEVER = 256;
export const COMPARISON_BYTES = 16;

// Addresses of single words. The first eight are set together before each call.
/** 0 if no row may be written, because its context is not known. */
export const ROW_TEMPLATE = 1152;
export const ROW_TRIMS = 1156;
/** Where the next byte or word goes, and from where no value may begin. */
export const ROW_OUT = 1160;
export const ROW_OUT_END = 1164;
export const ROW_SPANS = 1168;
export const ROW_SKIP = 1172;
export const ROW_COUNT = 1176;
export const ROW_DROPPED = 1180;
export const ROW_MOVES = 1184;
export const ROW_BLOCKS = 1188;
/** The key that the last call did not know, or 0. The addresses of its token and of its bucket follow. */
export const MISSED_KEY = 1192;
/** 0 if it is more than one byte. */
export const CSV_DELIMITER = 1204;
export const CSV_GUARDS = 1208;
export const CSV_ONE_COLUMN = 1212;
export const CSV_DECIMAL_COMMA = 1280;
/** Not 0 if a span of the last call lies among the blocks. */
export const ROW_JOINED = 1216;
export const ROW_INNER_MATCHES = 1220;
/** Of the rows in `ROW_COUNT`, those that `where` or `search` has dropped. */
export const ROW_FILTERED = 1224;
// These seven are set together, once. Each is 0 if there is nothing to do.
/** A template of the fields that are not written, and may be invalid. */
export const ROW_CHECKS = 1228;
/** The rules for `nulls`, for `where`, and for `search`. */
export const ROW_NULLABLE = 1232;
export const ROW_WHERE = 1236;
export const ROW_SEARCH = 1240;
/** A comparison for what `search` looks for, and one for each of the `nulls`. */
export const ROW_NEEDLE = 1244;
export const ROW_NULLS = 1248;
/** Only a row's values tell whether it counts as skipped. */
export const ROW_READS_SKIPPED = 1252;
/** A 64-bit float: what to add to an address for a key. */
export const ROW_KEY_BASE = 1264;
/** Room for a short text. */
export const ROW_SCRATCH = 1312;
