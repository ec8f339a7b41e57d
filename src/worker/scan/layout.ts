/**
 * The scanner's tokens and the fixed part of its heap. The kernel is compiled with this file too.
 *
 * A token is a run of 32-bit words. The first has the kind in its low three bits; for a tag, the rest is a node of the
 * name tree. All places are addresses in the heap.
 *
 *     TEXT, BLANK       │ kind        │ start │ end │
 *     CDATA, COMMENT    │ kind        │ start │ end │                      delimiters included
 *     START, EMPTY      │ node · kind │ start │ start, end, ATTRIBUTE │ …  one span for each value
 *     END               │ node · kind │ start │
 *
 * The name tree turns names into integers. A node is a name under a parent: element names hang from node 0, and each
 * attribute's name hangs from the name before it in the tag. So one node stands for an element's name and the whole
 * list of its attributes' names, and whatever follows from those is worked out once.
 *
 *     node              │ parent │ name's address │ name's length │ the child seen last │
 */

export const TEXT = 0;
export const BLANK = 1;
export const START = 2;
export const EMPTY = 3;
export const END = 4;
export const CDATA = 5;
export const COMMENT = 6;
export const KIND_BITS = 3;

// How a span is escaped.
/** Already decoded. */
export const LITERAL = 0;
/** Already decoded, and may hold control characters, which a JSON pool does not take. */
export const UNRESTRICTED = 1;
/** Line ends are still to be normalised. */
export const SECTION = 2;
/** As a section, and may hold predefined entities and character references. */
export const CONTENT = 3;
/** As content, and literal whitespace is still to become spaces. */
export const ATTRIBUTE = 4;

// The scanner leaves a tag with more attributes, or a longer name, to the careful reader.
export const MAX_ATTRIBUTES = 256;
export const MAX_NAME_BYTES = 255;
export const MAX_NODES = 16384;
/** No token starts further than this into a scan, so that tokens are still in the cache when they are read. */
export const MAX_SCAN_BYTES = 32768;
/** Spans that one call packs, and addresses that one call locates. */
export const MAX_REQUESTS = 4096;
/** From this many bytes on, a string is decoded by itself instead of through a JSON pool. */
export const LONG_STRING_BYTES = 384;
/** Vector loads and stores may pass the end of a region by this much. */
export const PADDING = 128;

// Addresses of single words. The kernel's own constants lie below them.
export const TOKENS_END = 1024;
export const NODE_COUNT = 1028;
export const NAMES_END = 1032;
/** Why the last scan stopped. */
export const STOP_REASON = 1036;
/** The address of the next free byte in the short, ASCII, wide and long pools, a word each. */
export const POOLS = 1040;

// Why a scan stops.
export const FAR_ENOUGH = 0;
/** The next token runs past the limit. */
export const CUT_SHORT = 1;
/** What comes next is for the careful reader: a fault, or something rare. */
export const IRREGULAR = 2;
export const TREE_FULL = 3;

// Addresses of tables.
export const OPEN_NAMES = 2048;
export const NODES = 4096;
export const NODE_BYTES = 16;
export const BUCKET_COUNT: i32 = MAX_NODES * 2;
/** A hash table of 16-bit nodes. */
export const BUCKETS: i32 = NODES + MAX_NODES * NODE_BYTES;
export const NAMES: i32 = BUCKETS + BUCKET_COUNT * 2;
export const NAMES_LIMIT: i32 = NAMES + 262144;
export const TOKENS: i32 = NAMES_LIMIT + PADDING;
/** Three words for each span: start, end, escaping. `pack` writes the sizes over them, from the first word on. */
export const SPAN_REQUESTS: i32 = TOKENS + MAX_SCAN_BYTES * 8 + MAX_ATTRIBUTES * 16;
/** Three words for each place: an address, after which `locate` writes the line and the column. */
export const PLACE_REQUESTS: i32 = SPAN_REQUESTS + MAX_REQUESTS * 12;
/** Room for one place request, for when a single place is needed at once. */
export const SINGLE_PLACE: i32 = PLACE_REQUESTS + MAX_REQUESTS * 12;
export const FIXED_END: i32 = SINGLE_PLACE + PADDING;
