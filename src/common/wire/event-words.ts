/**
 * What the words of a batch of events mean. Each has an operation in its low bits, and may take items from the
 * batch's other streams. Places are there only with `positions`.
 *
 * | Operation   | Rest of the word | Takes                                                                  |
 * |-------------|------------------|------------------------------------------------------------------------|
 * | START_EVENT | tag id           | a place; a string for each attribute                                   |
 * | END_EVENT   | tag id           | a place                                                                |
 * | TEXT_EVENT  |                  | a place; a string, which is a whole text with nothing left to trim     |
 * | DEFINE      | tag id           | an extra, `TagDefinition`. It replaces any earlier tag with that id.   |
 * | TEXT_BEGIN  | `TEXT_…` flags   | a place                                                                |
 * | TEXT_PIECE  | `PIECE_…` or 0   | a place unless 0; a string, whose leading whitespace is dealt with     |
 * | TEXT_END    |                  |                                                                        |
 * | NODE        |                  | a place; an extra, which is a comment, instruction or doctype event    |
 */

export const START_EVENT = 0;
export const END_EVENT = 1;
export const TEXT_EVENT = 2;
export const DEFINE = 3;
export const TEXT_BEGIN = 4;
export const TEXT_PIECE = 5;
export const TEXT_END = 6;
export const NODE = 7;
export const OPERATION_BITS = 3;

/** The `whitespace` option does not apply. */
export const TEXT_PRESERVED = 1;
export const TEXT_IS_CDATA = 2;

// With both `positions` and `splitText`, the client needs the place of any character.
/** Up to its last character the piece is as written, so places can be counted through it. */
export const PIECE_AS_WRITTEN = 1;
/** The piece stands for a reference, and all of it has that one place. */
export const PIECE_IN_ONE_PLACE = 2;

/** The element's name, then its attributes' names. */
export type TagDefinition = string[];
