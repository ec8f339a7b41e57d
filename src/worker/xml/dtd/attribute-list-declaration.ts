/** Reads the types and defaults of an element's attributes. */
import { shorten } from '../../../common/model/errors.ts';
import { ByteBuilder } from '../../memory/byte-builder.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import { atQuote, normaliseTokens, parseAttributeValue } from '../entities/attribute-value.ts';
import type { AttributeList } from '../entities/dtd.ts';
import type { DtdInput } from './dtd-input.ts';

const TYPES: string[] = ['CDATA', 'ID', 'IDREF', 'IDREFS', 'ENTITY', 'ENTITIES', 'NMTOKEN', 'NMTOKENS', 'NOTATION'];

/**
 *     [52] AttlistDecl ::= '<!ATTLIST' S Name AttDef* S? '>'
 *     [53] AttDef      ::= S Name S AttType S DefaultDecl
 *
 * @see https://www.w3.org/TR/xml/#attdecls
 */
export function parseAttributeListDeclaration(input: DtdInput): void {
  const { attributeLists } = input.entities.dtd;
  input.consumeSpace("the element's name");
  const element = input.consumeName("an element's name after <!ATTLIST");
  while (input.skipSpace() && input.cursor.atNameStart()) {
    const name = input.cursor.consumeNameCharacters();
    input.consumeSpace(`the type of the attribute ${shorten(name)}`);
    const isTokenized = parseType(input) !== 'CDATA';
    input.consumeSpace(`the default of the attribute ${shorten(name)}`);
    const value = parseDefault(input);
    const list: AttributeList = attributeLists.get(element) ?? { isTokenized: new Map(), defaults: [] };
    // The first declaration of an attribute stands.
    if (input.ignoresDeclarations || list.isTokenized.has(name)) continue;
    attributeLists.set(element, list);
    list.isTokenized.set(name, isTokenized);
    if (value !== null) list.defaults.push({ name, value: encodeUtf8(isTokenized ? normaliseTokens(value) : value) });
  }
  if (!input.cursor.startsWith('>')) {
    input.expected('an attribute\'s name after a space, or ">" to end the ATTLIST declaration');
  }
}

/**
 *     [54] AttType      ::= StringType | TokenizedType | EnumeratedType
 *     [58] NotationType ::= 'NOTATION' S '(' S? Name (S? '|' S? Name)* S? ')'
 *     [59] Enumeration  ::= '(' S? Nmtoken (S? '|' S? Nmtoken)* S? ')'
 */
function parseType(input: DtdInput): string | null {
  const type = input.skipKeyword(...TYPES);
  if (type && type !== 'NOTATION') return type;
  if (type) input.consumeSpace('the list of notations');
  if (!input.cursor.skip('('))
    input.expected(type ? '"(" after NOTATION' : `${TYPES.join(', ')} or "(" as the attribute's type`);
  do {
    input.skipSpace();
    if (type) input.consumeName("a notation's name");
    else if (!input.cursor.consumeNameCharacters()) input.expected("a value, without quotes, in the attribute's list");
    input.skipSpace();
  } while (input.cursor.skip('|'));
  input.consume(')', 'or "|" in the attribute\'s list');
  return type;
}

/**
 *     [60] DefaultDecl ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue)
 */
function parseDefault(input: DtdInput): string | null {
  if (input.skipKeyword('#REQUIRED', '#IMPLIED')) return null;
  const isFixed = input.skipKeyword('#FIXED');
  if (isFixed) input.consumeSpace('the fixed value');
  if (!atQuote(input.cursor))
    input.expected(`${isFixed ? '' : '#REQUIRED, #IMPLIED, #FIXED or '}a default value in quotes`);
  const value = new ByteBuilder();
  parseAttributeValue(input.cursor, input.entities, value, null);
  return value.toString();
}
