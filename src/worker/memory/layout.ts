/**
 * The scanner's tokens and the fixed part of its heap. The kernel is compiled with this file too.
 *
 * A token is a few 32-bit words. The first has the kind in its low three bits; a tag has a node of the name tree
 * above that, and a detail on top. All places are addresses in the heap.
 *
 *     TEXT, BLANK       │ escaping · kind     │ start │ end  │
 *     CDATA, COMMENT    │ kind                │ start │ end  │                          delimiters included
 *     START, EMPTY      │ count · node · kind │ start │ link │ start, end, ATTRIBUTE │ …  a span for each value
 *     END               │ opener · node · kind│ start │
 *
 * The name tree turns names into integers. A node is a name under a parent: element names hang from node 0, and each
 * attribute's name hangs from the name before it in the tag. So one node stands for an element's name and the whole
 * list of its attributes' names, and whatever follows from those is worked out once. `<a x="1" y="2">` is 0 → a → x → y.
 *
 * A tag is plain once it is known to need nothing but passing on, which the token reader notes in its node. An element is
 * plain if it lies within one scan, and holds only text and plain tags whose end tags match. Its `link` is then the index
 * of the word after its last token, and its end tag's `opener` is its start tag's node. Otherwise both are 0.
 *
 * The kernel also takes a tag with `xml:space` for a plain one where that attribute can change nothing: the element is
 * empty, or holds only a text that no trimming would shorten.
 *
 * A text's escaping is usually `CONTENT`. Unless CDATA is included, a section that is the whole content of an
 * element becomes a `TEXT` with the escaping `SECTION`, without its delimiters, so that the element can be plain.
 *
 * The kernel also puts substitutes in, whose spans lie outside the window and are `LITERAL`. A tag with defaults gets
 * their spans after its own, and the node of the complete tag. A reference to an entity that is the whole content of an
 * element becomes a `TEXT`, with the reference's length in place of a node (`placeOfText`).
 *
 *     substitute        │ bytes of expansion │ complete tag's node │ count │ start, end, LITERAL │ …
 */

export const TEXT = 0;
export const BLANK = 1;
export const START = 2;
export const EMPTY = 3;
export const END = 4;
export const CDATA = 5;
export const COMMENT = 6;
export const KIND_BITS = 3;
export const KIND_MASK = 7;
/** Where `escaping`, `count` and `opener` begin. */
export const DETAIL_SHIFT = 17;
/** A plain element has at most this many levels. A power of two. */
export const MAX_PLAIN_DEPTH = 64;

// The words of a token, after its first.
export const TOKEN_START = 1;
/** Of a text, a CDATA section or a comment. */
export const TOKEN_END = 2;
/** Of a start tag. */
export const TOKEN_LINK = 2;
/** Of a start tag: where the spans of its values begin. */
export const TOKEN_VALUES = 3;
/** The size of a text, a CDATA section or a comment. */
export const TEXT_WORDS = 3;
export const END_WORDS = 2;
/** The bytes of `<![CDATA[`, and of `]]>` or `-->`. */
export const CDATA_OPENING = 9;
export const CLOSING = 3;

// The words of a span, after its start.
export const SPAN_END = 1;
export const SPAN_ESCAPING = 2;
export const SPAN_WORDS = 3;

// The words of a place request, after its address.
export const PLACE_LINES = 1;
export const PLACE_COLUMN = 2;
export const PLACE_WORDS = 3;

// The words of a node.
export const PARENT = 0;
export const NAME = 1;
export const LENGTH = 2;
/** Equal to the word at `CURRENT_EPOCH` if the node's tag is plain, and to its negative if only `xml:space` prevents that. */
export const PLAIN_EPOCH = 3;
// What followed last time, as a guess at what follows next: an attribute, or the element after a start or an end.
export const NEXT_ATTRIBUTE = 4;
export const FIRST_CHILD = 5;
export const NEXT_SIBLING = 6;
/** The address of its substitute, `NO_SUBSTITUTE`, or 0 if that is not decided yet. */
export const SUBSTITUTE = 7;
export const NO_SUBSTITUTE = -1;
/** The parent of the names of entities. No node has this number. */
export const ENTITIES = -1;

// The words of a substitute, after its bytes of expansion.
export const SUBSTITUTE_NODE = 1;
export const SUBSTITUTE_COUNT = 2;
export const SUBSTITUTE_SPANS = 3;

// What the kernel does with the whitespace of a text. Each implies those before it.
export const DROPS_BLANK = 1;
export const TRIMS_START = 2;
export const TRIMS_END = 3;
/** Apart from those: it drops `BLANK` tokens, and looks at no other text. */
export const DROPS_LAYOUT = -1;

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

// The scanner leaves a tag with more attributes, or a longer name, to the grammar reader.
export const MAX_ATTRIBUTES = 256;
export const MAX_NAME_BYTES = 255;
export const MAX_NODES = 16384;
/** The most that a scan is asked for, so that tokens are still in the cache when they are read. */
export const MAX_SCAN_BYTES = 16384;
/** To finish an element that is plain so far, a scan goes on until its tokens have this many times the bytes asked for. */
export const SCAN_STRETCH = 8;
/** In one scan. Each byte adds at most one span, for which the tokens have room. */
export const MAX_SUBSTITUTED_BYTES = 8192;
/** Spans that one call packs, and addresses that one call locates. */
export const MAX_REQUESTS = 4096;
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
/** Changing this forgets at once which tags are plain. */
export const CURRENT_EPOCH = 1056;
/** Not 0 if CDATA is included, so that no section may become a text. */
export const KEEPS_CDATA = 1060;
/** The bytes of expansion that substitutes may still add to this scan. */
export const SUBSTITUTE_BUDGET = 1064;
/** A node that the last scan met, and whose substitute is not decided yet. */
export const WANTED_SUBSTITUTE = 1068;
/** The indexes after the last word and the last span that `packEvents` wrote. */
export const PACKED_WORDS_END = 1072;
export const PACKED_SPANS_END = 1076;

// Why a scan stops.
export const FAR_ENOUGH = 0;
/** The next token runs past the limit. */
export const CUT_SHORT = 1;
/** What comes next is for the grammar reader: a fault, or something rare. */
export const IRREGULAR = 2;
export const TREE_FULL = 3;

// Addresses of tables.
/** For each byte, a vector that has it in every lane. */
export const SPLATS = 2048;
/** A ring of the innermost open elements, two words each: the name's node, and the address of the token. */
export const OPEN_ELEMENTS = 6144;
export const RING_MASK = 255;
export const NODES = 8192;
export const NODE_BYTES = 32;
export const BUCKET_COUNT: i32 = MAX_NODES * 2;
/** A hash table of 16-bit nodes. */
export const BUCKETS: i32 = NODES + MAX_NODES * NODE_BYTES;
export const NAMES: i32 = BUCKETS + BUCKET_COUNT * 2;
export const NAMES_LIMIT: i32 = NAMES + 262144;
export const TOKENS: i32 = NAMES_LIMIT + PADDING;
/** Three words for each span: start, end, escaping. `pack` writes the sizes over them, from the first word on. */
export const SPAN_REQUESTS: i32 =
  TOKENS + MAX_SCAN_BYTES * SCAN_STRETCH + (MAX_SUBSTITUTED_BYTES + 2 * MAX_ATTRIBUTES) * 16;
/** Three words for each place: an address, after which `locate` writes the line and the column. */
export const PLACE_REQUESTS: i32 = SPAN_REQUESTS + MAX_REQUESTS * SPAN_WORDS * 4;
/** Room for one place request, for when a single place is needed at once. */
export const SINGLE_PLACE: i32 = PLACE_REQUESTS + MAX_REQUESTS * PLACE_WORDS * 4;
export const FIXED_END: i32 = SINGLE_PLACE + PADDING;
