/** Reads a subset of the DTD: declarations, and what may stand between them. */
import type { XmlInstructionEvent } from '../../../common/model/events.ts';
import { LESS_THAN, PERCENT, RIGHT_BRACKET } from '../../memory/ascii.ts';
import { atQuote } from '../entities/attribute-value.ts';
import { parseComment, parseInstruction } from '../grammar/comments-and-instructions.ts';
import { attempt, type Cursor, END_OF_INPUT } from '../grammar/cursor.ts';
import { parseAttributeListDeclaration } from './attribute-list-declaration.ts';
import type { DtdInput } from './dtd-input.ts';
import { parseElementDeclaration } from './element-declaration.ts';
import { parseEntityDeclaration, parseNotationDeclaration } from './entity-declaration.ts';

export type PlacedInstruction = { event: XmlInstructionEvent; at: number };

const DECLARATIONS: Record<string, (input: DtdInput) => void> = {
  ELEMENT: parseElementDeclaration,
  ATTLIST: parseAttributeListDeclaration,
  ENTITY: parseEntityDeclaration,
  NOTATION: parseNotationDeclaration,
};

/**
 * Reads the external subset to its end, or the internal one up to its "]" or whatever shows that to be missing.
 *
 *     [28b] intSubset    ::= (markupdecl | DeclSep)*
 *     [31] extSubsetDecl ::= (markupdecl | conditionalSect | DeclSep)*
 *
 * @see https://www.w3.org/TR/xml/#dt-doctype
 */
export function parseSubset(input: DtdInput, instructions: PlacedInstruction[]): void {
  const subset = input.cursor;
  // For each open INCLUDE section, the entity that it began in.
  const sections: Cursor[] = [];
  for (;;) {
    const { cursor } = input;
    cursor.skipSpace();
    const start = cursor.position;
    if (cursor.peek() === END_OF_INPUT) {
      if (sections.at(-1) === cursor && !input.ignoresDeclarations && !input.isInline) {
        cursor.repair('invalid-doctype', cursor.expected('"]]>" to end the INCLUDE section'), start, 'It was ended.');
      }
      while (sections.at(-1) === cursor && !input.isInline) sections.pop();
      if (cursor === subset) return;
      input.leave();
    } else if (!cursor.origin && (cursor.peek() === RIGHT_BRACKET ? endsSubset(cursor) : atElement(cursor))) {
      return;
    } else if (!attempt(() => parseItem(input, sections, instructions))) {
      // A quote or comment that never closes takes the whole document with it, so the search begins again before it.
      const isAtEnd = !cursor.origin && cursor.position >= cursor.end;
      if (isAtEnd || cursor.position === start) cursor.position = start + 1;
      skipToNextItem(input.cursor);
    }
  }
}

function parseItem(input: DtdInput, sections: Cursor[], instructions: PlacedInstruction[]): void {
  const { cursor } = input;
  const at = cursor.addressOf(cursor.position);
  if (cursor.peek() === PERCENT) {
    input.enter();
  } else if (cursor.startsWith('<!--')) {
    parseComment(cursor);
  } else if (cursor.startsWith('<?')) {
    const event = parseInstruction(cursor);
    if (event) instructions.push({ event, at });
  } else if (cursor.startsWith('<![')) {
    if (!input.isExternal) input.fail('The internal subset may not hold a section that begins with "<!["');
    if (parseConditionalSection(input)) sections.push(cursor);
  } else if (sections.length && cursor.skip(']]>')) {
    sections.pop();
  } else {
    if (!cursor.skip('<!')) input.expected(cursor.origin ? 'a declaration' : 'a declaration, or "]>" to end the DTD');
    const keyword = input.skipKeyword(...Object.keys(DECLARATIONS));
    DECLARATIONS[keyword ?? input.expected('ELEMENT, ATTLIST, ENTITY, NOTATION or "--" after "<!"')](input);
    input.skipSpace();
    input.consume('>', `to end the ${keyword} declaration`);
  }
}

/**
 * Reads the start of an INCLUDE section and says so, or reads all of an IGNORE section.
 *
 *     [62] includeSect ::= '<![' S? 'INCLUDE' S? '[' extSubsetDecl ']]>'
 *     [63] ignoreSect  ::= '<![' S? 'IGNORE' S? '[' ignoreSectContents* ']]>'
 */
function parseConditionalSection(input: DtdInput): boolean {
  input.cursor.skip('<![');
  input.skipSpace();
  const keyword = input.skipKeyword('INCLUDE', 'IGNORE') ?? input.expected('INCLUDE or IGNORE after "<!["');
  input.skipSpace();
  input.consume('[', `after ${keyword}`);
  for (let depth = keyword === 'IGNORE' ? 1 : 0; depth > 0; ) {
    const { cursor } = input;
    if (cursor.skip('<![')) depth++;
    else if (cursor.skip(']]>')) depth--;
    else if (cursor.peek() !== END_OF_INPUT) cursor.consumeCharacter();
    else if (input.isInline) input.leave();
    else input.expected('"]]>" to end the IGNORE section');
  }
  return keyword === 'INCLUDE';
}

/** In recover mode, a "]" among the remains of a broken declaration is not the end. */
function endsSubset(cursor: Cursor): boolean {
  if (cursor.context.reporter.mode !== 'recover') return true;
  const start = cursor.position++;
  cursor.skipSpace();
  const isEnd = cursor.startsWith('>') || cursor.peek() === END_OF_INPUT || atElement(cursor);
  cursor.position = start;
  return isEnd;
}

function atElement(cursor: Cursor): boolean {
  return cursor.peek() === LESS_THAN && cursor.atNameStart(1);
}

/** Passes the remains of a broken declaration, and any value at their end, whose markup is not the next item. */
function skipToNextItem(cursor: Cursor): void {
  while (![LESS_THAN, RIGHT_BRACKET, END_OF_INPUT].includes(cursor.peek())) {
    const isQuote = atQuote(cursor);
    const byte = cursor.bytes[cursor.position++];
    if (!isQuote) continue;
    const afterQuote = cursor.position;
    cursor.position += cursor.distanceTo(byte);
    if (cursor.peek() === byte) cursor.position++;
    cursor.skipSpace();
    if (!cursor.skip('>')) cursor.position = afterQuote;
  }
}
