/** Reads the document type declaration with both its subsets, and makes it the DTD in force. */

import type { XmlDoctypeEvent } from '../../../common/model/events.ts';
import { replaceEach } from '../../../common/text/replace.ts';
import { GREATER_THAN, LEFT_BRACKET, LESS_THAN } from '../../memory/ascii.ts';
import { decodeUtf8 } from '../../memory/characters.ts';
import { Dtd } from '../entities/dtd.ts';
import type { Entities } from '../entities/entities.ts';
import { attempt, type Cursor, END_OF_INPUT } from '../grammar/cursor.ts';
import { describeCharacter } from '../grammar/stray-characters.ts';
import { DtdInput } from './dtd-input.ts';
import { createEntity, parseExternalId } from './entity-declaration.ts';
import { type PlacedInstruction, parseSubset } from './subset.ts';

export type Doctype = { event: XmlDoctypeEvent; instructions: PlacedInstruction[] };

/** In any letter case, which `parseDoctype` then reports. */
export function atDoctype(cursor: Cursor): boolean {
  return (
    cursor.startsWith('<!') &&
    [...'doctype'].every((letter, index) => (cursor.peek(index + 2) | 0x20) === letter.charCodeAt(0))
  );
}

/**
 *     [28] doctypedecl ::= '<!DOCTYPE' S Name (S ExternalID)? S? ('[' intSubset ']' S?)? '>'
 *
 * @see https://www.w3.org/TR/xml/#NT-doctypedecl
 */
export function parseDoctype(cursor: Cursor, entities: Entities): Doctype {
  const start = cursor.position;
  const event: XmlDoctypeEvent = { type: 'doctype', name: '', publicId: null, systemId: null, internalSubset: null };
  const instructions: PlacedInstruction[] = [];
  const input = new DtdInput(cursor, entities);
  entities.dtd = new Dtd();
  if (!attempt(() => parseHead(input, event))) {
    if (cursor.position >= cursor.end) cursor.position = start + 1;
    cursor.position += cursor.distanceTo(LEFT_BRACKET, GREATER_THAN, LESS_THAN);
  }
  entities.dtd.mayDeclareMore = event.systemId !== null;
  if (cursor.skip('[')) {
    const subsetStart = cursor.position;
    parseSubset(input, instructions);
    if (cursor.context.settings.include.includes('doctype')) {
      const lineEnd = cursor.context.xml11 ? /\r[\n\x85]?|[\x85\u2028]/g : /\r\n?/g;
      event.internalSubset = replaceEach(decodeUtf8(cursor.bytes, subsetStart, cursor.position), lineEnd, () => '\n');
    }
    attempt(() => {
      if (!cursor.skip(']')) input.expected('a declaration, or "]>" to end the DTD');
      cursor.skipSpace();
      input.consume('>', 'to end the DOCTYPE');
    });
  } else {
    cursor.skip('>');
  }
  const subset =
    event.systemId === null ? null : entities.open(createEntity('', null, event.systemId, null), cursor, start);
  if (subset) {
    input.cursor = subset;
    parseSubset(input, instructions);
  }
  return { event, instructions };
}

/** Everything before the internal subset. */
function parseHead(input: DtdInput, event: XmlDoctypeEvent): void {
  const { cursor } = input;
  const start = cursor.position;
  const isInCapitals = cursor.startsWith('<!DOCTYPE');
  cursor.position += 9;
  input.consumeSpace("the root element's name");
  event.name = input.consumeName("the root element's name after <!DOCTYPE");
  cursor.context.reporter.looksLikeHtml = event.name.toLowerCase() === 'html';
  if (!isInCapitals)
    cursor.repair('invalid-doctype', 'DOCTYPE must be written in capitals', start, 'It was read anyway.');
  const nameEnd = cursor.position;
  if (cursor.skipSpace()) Object.assign(event, parseExternalId(input, false));
  cursor.skipSpace();
  if (cursor.startsWith('[') || cursor.startsWith('>')) return;
  if (cursor.position === nameEnd && ![LESS_THAN, END_OF_INPUT].includes(cursor.peek())) {
    input.fail(`The name in the DOCTYPE may not hold ${describeCharacter(cursor.peekCharacter())}`);
  }
  input.expected(`${event.systemId === null ? 'SYSTEM, PUBLIC, ' : ''}"[" or ">" in the DOCTYPE`);
}
