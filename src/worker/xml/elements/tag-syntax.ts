/** Reads start and end tags character by character, for those that the scanner leaves. */
import { shorten } from '../../../common/model/errors.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import { EQUALS, GREATER_THAN, LESS_THAN, SPACE } from '../../memory/ascii.ts';
import { ByteBuilder } from '../../memory/byte-builder.ts';
import { atQuote, parseAttributeValue } from '../entities/attribute-value.ts';
import type { Entities } from '../entities/entities.ts';
import { type Cursor, END_OF_INPUT } from '../grammar/cursor.ts';
import { describeCharacter } from '../grammar/stray-characters.ts';

export type WrittenTag = {
  name: string;
  attributeNames: string[];
  /** Each attribute's address in the window. */
  addresses: number[];
  /** All the values, one after another, and where each ends. */
  values: ByteBuilder;
  valueEnds: number[];
  isEmpty: boolean;
};

/** How far recover mode looks to tell a broken tag from text. */
const HEAD_BYTES = 256;
/** An address as in `<me@example.org>`, code as in `i<n; i++`, or words that run into other markup as in `x<y</p>`. */
const TEXT_HEAD: RegExp = /^[^ ]*(@|:\/\/)|^\w+\)|[;&|{]|<\/| [^\s<]+\s*</;

/** At a "<". Recover mode goes by what stands before the first "=" or ">", where a well-formed tag has only names. */
export function atStartTag(cursor: Cursor): boolean {
  const hasName = cursor.atNameStart(1);
  if (cursor.context.reporter.mode !== 'recover') return hasName;
  let head = '';
  for (let ahead = 1; ahead < HEAD_BYTES && head.at(-2) !== '<'; ahead++) {
    const byte = cursor.peek(ahead);
    // Programs that make elements of their data's keys write names such as <2024>.
    if (byte === GREATER_THAN && /^\d[\w.-]*\/?$/.test(head)) return true;
    if (byte === EQUALS || byte === GREATER_THAN || byte === END_OF_INPUT || !(hasName || byte > SPACE)) break;
    head += String.fromCharCode(byte);
  }
  return hasName && !TEXT_HEAD.test(head);
}

/**
 *     [40] STag         ::= '<' Name (S Attribute)* S? '>'
 *     [44] EmptyElemTag ::= '<' Name (S Attribute)* S? '/>'
 *
 * @see https://www.w3.org/TR/xml/#sec-starttags
 */
export function parseStartTag(cursor: Cursor, entities: Entities): WrittenTag {
  const start = cursor.position++;
  const name = consumeName(cursor);
  const values = new ByteBuilder();
  const tag: WrittenTag = { name, attributeNames: [], addresses: [], values, valueEnds: [], isEmpty: false };
  const seen = new Set<string>();
  for (;;) {
    const hasSpace = cursor.skipSpace();
    tag.isEmpty = cursor.skip('/>');
    if (tag.isEmpty || cursor.skip('>')) return tag;
    const at = cursor.position;
    if (cursor.peek(cursor.startsWith('/') ? 1 : 0) === END_OF_INPUT) abandonCutTag(cursor, `<${shorten(name)}`, start);
    const attributeName = consumeName(cursor);
    if (!attributeName) {
      const isUnclosed = cursor.peek() === LESS_THAN;
      const problem = cursor.expected(`an attribute, ">" or "/>" in the tag <${shorten(name)}>`);
      cursor.repair('syntax', problem, at, isUnclosed ? 'The tag was ended here.' : 'It was skipped.');
      if (isUnclosed) return tag;
      cursor.position++;
      continue;
    }
    const shown = shorten(attributeName);
    if (!hasSpace) cursor.repair('syntax', `Expected a space before the attribute ${shown}`, at, 'It was read anyway.');
    if (seen.size === cursor.context.settings.limits.attributes) {
      cursor.context.reporter.exceed('attributes', 'An element has more attributes than', cursor.addressOf(start));
    }
    const lengthBefore = values.length;
    parseEqualsAndValue(cursor, entities, shown, at, tag);
    if (seen.has(attributeName) && cursor.peek() !== END_OF_INPUT) {
      const problem = `The tag <${shorten(name)}> has the attribute ${shown} twice`;
      cursor.repair('duplicate-attribute', problem, at, 'The first one stands.');
      values.length = lengthBefore;
    } else {
      seen.add(attributeName);
      tag.attributeNames.push(attributeName);
      tag.addresses.push(cursor.addressOf(at));
      tag.valueEnds.push(values.length);
    }
  }
}

/**
 * Gives the name.
 *
 *     [42] ETag ::= '</' Name S? '>'
 */
export function parseEndTag(cursor: Cursor): string {
  const start = cursor.position;
  cursor.position += 2;
  if (cursor.peek() !== END_OF_INPUT && !cursor.atNameStart()) {
    cursor.repair('syntax', cursor.expectedName('a name after "</"'), start, 'The tag was read anyway.');
    cursor.skipSpace();
  }
  const name = consumeName(cursor);
  cursor.skipSpace();
  if (cursor.peek() === END_OF_INPUT) abandonCutTag(cursor, `</${shorten(name)}`, start);
  if (cursor.skip('>')) return name;
  cursor.repair('syntax', cursor.expected(`">" to end the tag </${shorten(name)}`), start, 'The tag was ended.');
  // Whatever stands before a ">" belongs to the tag. Before a "<", it is text that the missing ">" ran into.
  const ahead = cursor.distanceTo(GREATER_THAN, LESS_THAN);
  if (cursor.peek(ahead) === GREATER_THAN) cursor.position += ahead + 1;
  return name;
}

/**
 *     [41] Attribute ::= Name Eq AttValue
 */
function parseEqualsAndValue(cursor: Cursor, entities: Entities, name: string, at: number, tag: WrittenTag): void {
  const afterName = cursor.position;
  cursor.skipSpace();
  if (cursor.peek() === END_OF_INPUT) return;
  if (!cursor.skip('=')) {
    cursor.repair('syntax', cursor.expected(`"=" and a value after the attribute ${name}`), at, 'Its value is empty.');
    cursor.position = afterName;
    return;
  }
  cursor.skipSpace();
  if (!atQuote(cursor) && cursor.peek() !== END_OF_INPUT) {
    cursor.repair('syntax', cursor.expected(`the value of ${name} in quotes`), at, 'It was read without them.');
  }
  parseAttributeValue(cursor, entities, tag.values, tag.name);
}

/** Empty at a delimiter. Recover mode keeps whatever else stands in a name. */
function consumeName(cursor: Cursor): string {
  const isWellBegun = cursor.atNameStart();
  const name = isWellBegun ? cursor.consumeNameCharacters() : '';
  const isStray = (code: number): boolean =>
    !isSpace(code) && code >= 0 && !'<>/="\''.includes(String.fromCodePoint(code));
  const code = cursor.peekCharacter();
  if (cursor.atSpace() || !isStray(code)) return name;
  const problem = `A name in a tag may not ${isWellBegun ? 'hold' : 'begin with'} ${describeCharacter(code)}`;
  cursor.repair(code < 0x20 ? 'invalid-character' : 'syntax', problem, cursor.position, 'It was kept in the name.');
  return name + cursor.consumeNameCharacters(isStray);
}

function abandonCutTag(cursor: Cursor, beginning: string, start: number): never {
  cursor.position = cursor.end;
  cursor.abandon('syntax', cursor.expected(`the rest of the tag ${beginning}`), start, 'The tag was dropped.');
}
