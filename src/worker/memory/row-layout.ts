/**
 * The tables by which the kernel fills and writes rows. The kernel is compiled with this file too. Offsets are in bytes.
 *
 *     bucket    │ state · node │ decision │                          `ROW_MOVES` points at a hash table of these
 *     question  │ attribute    │ literal  │ if no │ if yes │         a decision; a branch is 0 until it is learnt
 *     test      │ TEST │ state │ if no │ if yes │ number │ last answer │ actions… │ NO_MORE │     a question for the host
 *     move      │ MOVE         │ state    │ actions… │ NO_MORE │     a decision; its state is 0 at a dead end, or STOP
 *     action    │ operation    │ scope    │ slot  │ attribute, -1 for the element's text, or the item's scope │
 *
 *     scope     │ open block   │ size     │ a blank block │          the record's blank holds its context
 *     block     │ next item    │ slot     │ slot… │                  one record or item
 *     slot      │ start        │ end      │ escaping │ trims │       a value, or else │ first item │ last item │
 *
 *     part      │ kind │ before │ slot │ absent │ style │ word │ number │ … │     a value. `absent` is 0 if it is required.
 *               │ kind │ before │ slot │ absent │ parts │ open │ between │ close │     items
 *     literal   │ length │ bytes… │
 *
 * A test's actions open a block, which its state fills from the element. A `number` is the host's for that test or part.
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
/** The same for a record, which is written when its element ends, and for a candidate that has failed its tests. */
export const BEGIN_ROW = 6;
export const DROP_ROW = 7;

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
export const PART_BYTES = 32;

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
