/** Reads comments and processing instructions, in the document and in its DTD. */
import { shorten } from '../../../common/model/errors.ts';
import type { XmlCommentEvent, XmlInstructionEvent } from '../../../common/model/events.ts';
import { ByteBuilder } from '../../memory/byte-builder.ts';
import { type Cursor, END_OF_INPUT } from './cursor.ts';

/**
 * `null` unless comments are included.
 *
 *     [15] Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->'
 *
 * @see https://www.w3.org/TR/xml/#sec-comments
 */
export function parseComment(cursor: Cursor): XmlCommentEvent | null {
  const start = cursor.position;
  cursor.position += 4;
  const text = cursor.context.settings.include.includes('comment') ? new ByteBuilder() : null;
  consumeThrough(cursor, '-->', 'comment', start, text);
  return text && { type: 'comment', text: text.toString() };
}

/**
 * `null` unless instructions are included.
 *
 *     [16] PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>'
 *
 * @see https://www.w3.org/TR/xml/#sec-pi
 */
export function parseInstruction(cursor: Cursor): XmlInstructionEvent | null {
  const { include } = cursor.context.settings;
  const start = cursor.position;
  cursor.position += 2;
  const outcome = 'The instruction was read anyway.';
  const isCutOff = (): boolean => cursor.peek(cursor.startsWith('?') ? 1 : 0) === END_OF_INPUT;
  if (!cursor.atNameStart() && !isCutOff()) {
    cursor.repair('syntax', cursor.expectedName('the name of an instruction after "<?"'), start, outcome);
  }
  const target = cursor.consumeNameCharacters();
  const isDeclaration = target.toLowerCase() === 'xml' && !isCutOff();
  if (isDeclaration) {
    const rule = target === 'xml' ? 'may only stand at the very start' : `must be written <?xml, not <?${target}`;
    cursor.repair(
      target === 'xml' ? 'misplaced-declaration' : 'syntax',
      `An XML declaration ${rule}`,
      start,
      'It was skipped.',
    );
  }
  checkNoColon(cursor, target, start);
  if (!cursor.skipSpace() && !cursor.startsWith('?>') && !isCutOff()) {
    cursor.repair('syntax', cursor.expected(`a space or "?>" after <?${shorten(target)}`), start, outcome);
  }
  const data = include.includes('instruction') && !isDeclaration ? new ByteBuilder() : null;
  consumeThrough(cursor, '?>', 'instruction', start, data);
  return data && { type: 'instruction', target, data: data.toString() };
}

/** @see https://www.w3.org/TR/xml-names/#Conformance */
export function checkNoColon(cursor: Cursor, name: string, start: number): void {
  if (!cursor.context.settings.namespaces || !name.includes(':')) return;
  const problem = `With namespaces on, only elements and attributes may have a colon in their names, but found ${shorten(name)}`;
  cursor.repair('syntax', problem, start, 'The name was kept.');
}

function consumeThrough(
  cursor: Cursor,
  terminator: string,
  what: string,
  start: number,
  text: ByteBuilder | null,
): void {
  let hasWarned = false;
  while (!cursor.missing.includes(terminator)) {
    cursor.skipValid(text, terminator.charCodeAt(0));
    if (cursor.skip(terminator)) return;
    if (cursor.peek() === END_OF_INPUT) {
      cursor.missing += terminator;
      break;
    }
    if (what === 'comment' && !hasWarned && cursor.startsWith('--') && cursor.peek(2) !== END_OF_INPUT) {
      const problem = 'A comment may not hold "--" before its end';
      cursor.repair('syntax', problem, cursor.position, 'The comment was read on.');
      hasWarned = true;
    }
    const code = cursor.consumeCharacter();
    text?.addCharacter(code);
  }
  cursor.position = cursor.end;
  cursor.abandon(
    'syntax',
    cursor.expected(`"${terminator}" to end the ${what} that begins here`),
    start,
    `The ${what} was dropped.`,
  );
}
