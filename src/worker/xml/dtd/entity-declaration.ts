/** Reads the declarations of entities and notations, and the external ids that they share with the DOCTYPE. */
import { AMPERSAND, PERCENT } from '../../memory/ascii.ts';
import { ByteBuilder } from '../../memory/byte-builder.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import { atQuote } from '../entities/attribute-value.ts';
import { resolvePath } from '../entities/external-texts.ts';
import { checkNoColon } from '../grammar/comments-and-instructions.ts';
import { END_OF_INPUT } from '../grammar/cursor.ts';
import type { Entity } from '../grammar/entity.ts';
import { parseReference } from '../grammar/references.ts';
import { describeCharacter } from '../grammar/stray-characters.ts';
import type { DtdInput } from './dtd-input.ts';

export type ExternalId = { publicId: string | null; systemId: string | null };

/**
 *     [71] GEDecl ::= '<!ENTITY' S Name S (EntityValue | (ExternalID NDataDecl?)) S? '>'
 *     [72] PEDecl ::= '<!ENTITY' S '%' S Name S (EntityValue | ExternalID) S? '>'
 *
 * @see https://www.w3.org/TR/xml/#sec-entity-decl
 */
export function parseEntityDeclaration(input: DtdInput): void {
  const { origin } = input.cursor;
  input.consumeSpace("the entity's name");
  const isParameter = input.cursor.skip('%');
  if (isParameter) input.consumeSpace("the entity's name");
  const name = consumePlainName(input, "an entity's name after <!ENTITY");
  input.consumeSpace("the entity's value");
  const text = atQuote(input.cursor) ? parseEntityValue(input) : null;
  const id = text ? null : (parseExternalId(input, false) ?? input.expected('a value in quotes, SYSTEM or PUBLIC'));
  const entity = createEntity(`${isParameter ? '%' : '&'}${name};`, text, id?.systemId ?? null, origin?.path ?? null);
  entity.isDeclaredOutside = origin !== null;
  if (id && !isParameter && input.skipSpace() && input.skipKeyword('NDATA')) {
    input.consumeSpace("the notation's name");
    input.consumeName("a notation's name after NDATA");
    entity.isUnparsed = true;
  }
  const { dtd } = input.entities;
  const declared = isParameter ? dtd.parameterEntities : dtd.generalEntities;
  // The first declaration of an entity stands.
  if (!input.ignoresDeclarations && !declared.has(name)) declared.set(name, entity);
}

export function createEntity(
  reference: string,
  text: Uint8Array | null,
  systemId: string | null,
  base: string | null,
): Entity {
  const path = systemId === null ? '' : resolvePath(systemId, base);
  return { reference, text, systemId, path, isUnparsed: false, isDeclaredOutside: false, isOpen: false };
}

/**
 *     [82] NotationDecl ::= '<!NOTATION' S Name S (ExternalID | PublicID) S? '>'
 */
export function parseNotationDeclaration(input: DtdInput): void {
  input.consumeSpace("the notation's name");
  consumePlainName(input, "a notation's name after <!NOTATION");
  input.consumeSpace('SYSTEM or PUBLIC');
  if (!parseExternalId(input, true)) input.expected('SYSTEM or PUBLIC');
}

/**
 *     [75] ExternalID ::= 'SYSTEM' S SystemLiteral | 'PUBLIC' S PubidLiteral S SystemLiteral
 */
export function parseExternalId(input: DtdInput, isSystemIdOptional: boolean): ExternalId | null {
  const keyword = input.skipKeyword('SYSTEM', 'PUBLIC');
  if (!keyword) return null;
  let publicId: string | null = null;
  if (keyword === 'PUBLIC') {
    input.consumeSpace('the public id');
    const start = input.cursor.position;
    publicId = input.consumeLiteral('the public id');
    const stray = /[^-\w \r\n'()+,./:=?;!*#@$%]/u.exec(publicId)?.[0].codePointAt(0);
    if (stray !== undefined) {
      const problem = `A public id may not hold ${describeCharacter(stray)}`;
      input.cursor.repair('invalid-doctype', problem, start, 'It was kept.');
    }
  }
  const hasSpace = input.skipSpace();
  if (publicId !== null && isSystemIdOptional && !atQuote(input.cursor)) return { publicId, systemId: null };
  if (!hasSpace) input.expected('a space and a system id in quotes');
  return { publicId, systemId: input.consumeLiteral('the system id') };
}

function consumePlainName(input: DtdInput, what: string): string {
  const start = input.cursor.position;
  const name = input.consumeName(what);
  checkNoColon(input.cursor, name, start);
  return name;
}

/**
 * Parameter entities and characters are put in now; general entities are left for when the text is used.
 *
 *     [9] EntityValue ::= '"' ([^%&"] | PEReference | Reference)* '"' | "'" ([^%&'] | PEReference | Reference)* "'"
 *
 * @see https://www.w3.org/TR/xml/#intern-replacement
 */
function parseEntityValue(input: DtdInput): Uint8Array {
  const outer = input.cursor;
  const { reporter, settings } = outer.context;
  const start = outer.position++;
  const quote = outer.bytes[start];
  const text = new ByteBuilder();
  for (;;) {
    const { cursor } = input;
    cursor.skipValid(text, quote, AMPERSAND, PERCENT);
    if (text.length > settings.limits.tokenBytes) {
      reporter.exceed('tokenBytes', 'An entity has more bytes than', outer.addressOf(start));
    }
    const byte = cursor.peek();
    if (byte === quote && cursor === outer) break;
    if (byte === END_OF_INPUT) {
      if (cursor === outer) input.expected("the quote that closes the entity's value that begins here", start);
      input.leave();
    } else if (byte === PERCENT && cursor.atNameStart(1)) {
      input.enterInsideDeclaration();
    } else if (byte === AMPERSAND) {
      const reference = parseReference(cursor);
      if (typeof reference === 'string') text.addBytes(encodeUtf8(`&${reference};`));
      else text.addCharacter(reference);
    } else {
      const problem = 'In an entity\'s value, "%" must begin a reference or be written &#37;';
      if (byte === PERCENT) cursor.repair('invalid-doctype', problem, cursor.position, 'It was kept.');
      text.addCharacter(cursor.consumeCharacter());
    }
  }
  outer.position++;
  return text.bytes;
}
