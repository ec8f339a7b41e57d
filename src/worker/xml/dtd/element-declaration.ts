/** Checks an element declaration's grammar. Nothing is kept, since documents are not validated. */
import type { DtdInput } from './dtd-input.ts';

/**
 *     [45] elementdecl ::= '<!ELEMENT' S Name S contentspec S? '>'
 *     [46] contentspec ::= 'EMPTY' | 'ANY' | Mixed | children
 *
 * @see https://www.w3.org/TR/xml/#elemdecls
 */
export function parseElementDeclaration(input: DtdInput): void {
  input.consumeSpace("the element's name");
  input.consumeName("an element's name after <!ELEMENT");
  input.consumeSpace('the content model');
  if (input.skipKeyword('EMPTY', 'ANY')) return;
  if (!input.cursor.skip('(')) input.expected('EMPTY, ANY or "(" to begin the content model');
  input.skipSpace();
  if (input.skipKeyword('#PCDATA')) parseMixed(input);
  else parseChildren(input);
}

/**
 *     [51] Mixed ::= '(' S? '#PCDATA' (S? '|' S? Name)* S? ')*' | '(' S? '#PCDATA' S? ')'
 */
function parseMixed(input: DtdInput): void {
  let hasNames = false;
  for (input.skipSpace(); input.cursor.skip('|'); input.skipSpace()) {
    input.skipSpace();
    input.consumeName('an element\'s name after "|"');
    hasNames = true;
  }
  if (!input.cursor.skip(')')) input.expected('"|" or ")" in a content model with #PCDATA');
  if (hasNames) input.consume('*', 'after a content model that mixes #PCDATA and elements');
  else input.cursor.skip('*');
}

/**
 *     [48] cp     ::= (Name | choice | seq) ('?' | '*' | '+')?
 *     [49] choice ::= '(' S? cp ( S? '|' S? cp )+ S? ')'
 *     [50] seq    ::= '(' S? cp ( S? ',' S? cp )* S? ')'
 */
function parseChildren(input: DtdInput): void {
  // For each open group, the separator that it has used so far.
  const groups = [''];
  for (;;) {
    for (input.skipSpace(); input.cursor.skip('('); input.skipSpace()) groups.push('');
    input.consumeName('an element\'s name or "(" in the content model');
    for (;;) {
      ['?', '*', '+'].some((sign) => input.cursor.skip(sign));
      if (!groups.length) return;
      input.skipSpace();
      if (!input.cursor.skip(')')) break;
      groups.pop();
    }
    const allowed = [...(groups.pop() || '|,')];
    const separator = allowed.find((sign) => input.cursor.skip(sign));
    groups.push(separator ?? input.expected(`"${allowed.join('", "')}" or ")" in the content model`));
  }
}
