/**
 * The tables by which the kernel fills and writes rows. The kernel is compiled with this file too. Offsets are in bytes.
 *
 *     bucket    │ state · node │ decision │                          `ROW_MOVES` points at a hash table of these
 *     question  │ attribute    │ literal  │ if no │ if yes │         a decision; a branch is 0 until it is learnt
 *     test      │ TEST │ state │ if no │ if yes │ callback │ last answer │ terms │ actions… │     a decision
 *     move      │ MOVE │ state for its children │ state for later siblings │ endings │ actions… │     a decision
 *     action    │ operation │ scope │ slot │ operand │
 *     ending    │ operation │ scope │ kind │ actions for its constants │     what becomes of a row when its element ends
 *
 *     counter   │ callback │ call │ first sibling │ name │ token │ count │     for a position, where counting left off
 *     constant  │ start │ end │ escaping │ 0 │ call │ callback │               a slot, which the host fills once for each call
 *     kind      │ candidates │ passed │ rows │ inner matches │ the same four, as committed │ template │ rules… │
 *
 *     scope     │ open block │ size │
 *     block     │ next item  │ inner matches │ … │ slot │ slot… │      one record, item, test or ancestor
 *     slot      │ start      │ end │ escaping │ trims │                a value, or else │ first item │ last item │
 *
 *     part      │ kind │ before │ slot │ absent │ style │ word │ callback │ … │     a value. `absent` is 0 if it is required.
 *               │ kind │ before │ slot │ absent │ parts │ open │ between │ close │     items
 *     literal   │ length │ bytes… │
 *
 *     rule      │ kind │ slot │ flags │ if absent │ if present │ rules or comparisons │ callback │ … │     one field
 *     term      │ kind │ slot │ terms or a comparison │ … │                      one part of a test
 *     comparison│ flags │ literal │ a 64-bit float │
 *
 * Every list ends in a 0. A test's actions open a block, which its state fills from the element. Where there are no terms or
 * comparisons, or they cannot decide, the host is asked. A callback is an index of `Kernel.callbacks`.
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

/** Half of them may be used, which is one for each of the scanner's nodes. */
export const MOVE_BUCKETS = 32768;
export const BUCKET_BYTES = 8;
export const STATE_SHIFT = 14;
export const IF_NO = 8;
export const IF_YES = 12;
export const TEST_CALLBACK = 16;
export const TEST_ANSWER = 20;
export const TEST_TERMS = 24;
export const TEST_ACTIONS = 28;
export const MOVE_BELOW = 4;
export const MOVE_AFTER = 8;
export const MOVE_ENDINGS = 12;
export const MOVE_ACTIONS = 16;
/** As an answer: the element is for the general path. */
export const UNDECIDED = -1;
// In place of a question's attribute.
export const MOVE = -1;
export const TEST = -2;
/** The element is for the general path. */
export const STOP = -3;
/** The callback that adds a decision, given the bucket, its key and the token. */
export const LEARN = 0;
export const ACTION_BYTES = 16;

// The operations of actions. Those that take something leave a slot as it is once it has been filled.
/** Its operand is an attribute's index, or one of the kinds of text below. */
export const TAKE_VALUE = 1;
/** Takes the digits of what the callback in its operand gives for the element's address. */
export const TAKE_NUMBER = 2;
export const TAKE_POSITION = 3;
export const TAKE_CONSTANT = 4;
/** Copies the slot of an ancestor's block. Its operand points at that scope and that slot. */
export const TAKE_CONTEXT = 5;
/** Counts a match of the record path inside a record. */
export const COUNT_INNER = 6;
/** The actions after this one are only for an element with children. */
export const IF_PARENT = 7;
/** Opens a block of the scope in its operand, which goes into a slot unless that has one. */
export const TAKE_ITEM = 8;
export const ADD_ITEM = 9;
/** Opens a block that goes into no slot. */
export const OPEN_BLOCK = 10;

export const ALL_TEXT = -1;
export const DIRECT_TEXT = -2;
/** The text of an element without children. Context may not read one that holds a record. */
export const LEAF_TEXT = -3;

// The operations of endings.
export const KEEP_ROW = 1;
/** The same for an element in which nothing else is wanted, so that it need not be read if its row is skipped. */
export const KEEP_LONE_ROW = 2;
/** For a candidate that has failed its tests. */
export const DROP_ROW = 3;

export const KIND_PASSED = 4;
export const KIND_ROWS = 8;
export const KIND_INNER_MATCHES = 12;
/** The counts after the last element that was taken whole. */
export const KIND_COMMITTED = 16;
export const KIND_TEMPLATE = 32;
// Each of these is 0 if there is nothing to do.
/** A template of the fields that are not written, and may be invalid. */
export const KIND_CHECKS = 36;
/** The rules for `nulls` and `field.first`, for `where`, and for `search`. */
export const KIND_CHOICES = 40;
export const KIND_WHERE = 44;
export const KIND_SEARCH = 48;
/** A comparison for what `search` looks for, and one for each of the `nulls`. */
export const KIND_NEEDLE = 52;
export const KIND_NULLS = 56;
/** Only a row's values tell whether it counts as skipped. */
export const KIND_MAY_DROP = 60;
export const KIND_BYTES = 64;

export const COUNTER_CALL = 4;
export const COUNTER_FIRST = 8;
export const COUNTER_NAME = 12;
export const COUNTER_TOKEN = 16;
export const COUNTER_COUNT = 20;
export const CONSTANT_CALL = 16;
export const CONSTANT_CALLBACK = 20;
export const SCOPE_SIZE = 4;
export const BLOCK_INNER_MATCHES = 4;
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
// The offsets of a part's words, for a value and for items.
export const PART_BEFORE = 4;
export const PART_SLOT = 8;
export const PART_ABSENT = 12;
export const PART_STYLE = 16;
export const PART_WORD = 20;
export const PART_CALLBACK = 24;
export const PART_ITEM = 16;
export const PART_OPEN = 20;
export const PART_BETWEEN = 24;
export const PART_CLOSE = 28;
export const PART_BYTES = 32;

// A rule has the kind of its field's part. These are the offsets of its other words, and its flags.
export const RULE_SLOT = 4;
export const RULE_FLAGS = 8;
export const IF_ABSENT = 12;
export const IF_PRESENT = 16;
export const RULE_LIST = 20;
export const RULE_CALLBACK = 24;
export const RULE_BYTES = 32;
export const IGNORES_CASE = 1;
/** Its operands are such that letters beyond ASCII could matter. */
export const FOLDS_WIDE = 2;
export const HOLDS_OBJECT = 4;
export const NULLABLE = 8;
/** It is one of the alternatives of a `field.first`, or the field that holds them. */
export const IS_ALTERNATIVE = 16;
export const IS_CHOICE = 32;
/** Any match is a value, whatever its item holds. */
export const IS_WHOLE = 64;
/** It has a value even without a match, or else it must have one. */
export const IS_EXISTS = 128;
export const IS_REQUIRED = 256;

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

export const ALL_TERM = 1;
export const ANY_TERM = 2;
export const NOT_TERM = 3;
export const EXISTS_TERM = 4;
export const TEXT_TERM = 5;
export const NUMBER_TERM = 6;
/** Orders a text against an ISO date. */
export const DATE_TERM = 7;
export const TERM_BYTES = 16;

// Addresses of single words. The first six are set together before each call.
/** Where the next byte or word goes, and the next span. */
export const ROW_OUT = 1152;
export const ROW_SPANS = 1156;
/** From here on, no value may begin. */
export const ROW_OUT_END = 1160;
export const ROW_TRIMS = 1164;
export const ROW_SKIP = 1168;
/** The host has a doubt that a test has yet to take up. */
export const ROW_HAS_DOUBTS = 1172;
/** Not 0 if a span of the last call lies among the blocks. */
export const ROW_JOINED = 1176;
// These five are set together, once.
export const ROW_MOVES = 1180;
export const ROW_BLOCKS = 1184;
export const ROW_KINDS = 1188;
export const ROW_KINDS_END = 1192;
/** `limits.expansion`, as an integer. */
export const ROW_EXPANSION = 1196;
/** 0 if it is more than one byte. */
export const CSV_DELIMITER = 1200;
export const CSV_GUARDS = 1204;
export const CSV_ONE_COLUMN = 1208;
export const CSV_DECIMAL_COMMA = 1212;
/** Room for a short text. */
export const ROW_SCRATCH = 1312;
