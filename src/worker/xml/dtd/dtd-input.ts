/**
 * The DTD as one stream of characters, with parameter entities put in where they are referred to.
 *
 * @see https://www.w3.org/TR/xml/#as-PE
 */
import { shorten } from '../../../common/model/errors.ts';
import { PERCENT } from '../../memory/ascii.ts';
import { ByteBuilder } from '../../memory/byte-builder.ts';
import { atQuote } from '../entities/attribute-value.ts';
import type { Entities } from '../entities/entities.ts';
import { checkNoColon } from '../grammar/comments-and-instructions.ts';
import { ABANDONED, type Cursor, END_OF_INPUT } from '../grammar/cursor.ts';

export class DtdInput {
  cursor: Cursor;
  readonly entities: Entities;
  /**
   * Set once a parameter entity could not be read. It may have overridden what follows, which is then only checked.
   *
   * @see https://www.w3.org/TR/xml/#proc-types
   */
  ignoresDeclarations = false;
  /** The entities that were opened inside a declaration. Only these may end inside one. */
  private readonly inline: Set<Cursor> = new Set();

  constructor(cursor: Cursor, entities: Entities) {
    this.cursor = cursor;
    this.entities = entities;
  }

  /** In the external subset or an external parameter entity, where more is allowed. */
  get isExternal(): boolean {
    return this.cursor.origin?.path != null;
  }

  /** In an entity that was opened inside a declaration. */
  get isInline(): boolean {
    return this.inline.has(this.cursor);
  }

  /** Inside a declaration, where the start and the end of a parameter entity count as space. Returns whether there was any. */
  skipSpace(): boolean {
    for (let skipped = false; ; skipped = true) {
      const { cursor } = this;
      if (cursor.skipSpace()) continue;
      if (cursor.peek() === END_OF_INPUT && this.isInline) {
        this.leave();
      } else if (cursor.peek() === PERCENT && cursor.atNameStart(1)) {
        if (!this.enterInsideDeclaration()) this.giveUpExternalMarkup();
        this.inline.add(this.cursor);
      } else {
        return skipped;
      }
    }
  }

  consumeSpace(before: string): void {
    if (!this.skipSpace()) this.expected(`a space before ${before}`);
  }

  consume(text: string, purpose: string): void {
    if (!this.cursor.skip(text)) this.expected(`"${text}" ${purpose}`);
  }

  consumeName(what: string): string {
    if (!this.cursor.atNameStart()) this.fail(this.cursor.expectedName(what));
    return this.cursor.consumeNameCharacters();
  }

  /** Takes one of the words, or gives `null` and takes nothing. */
  skipKeyword(...keywords: string[]): string | null {
    const { cursor } = this;
    const start = cursor.position;
    const word = (cursor.skip('#') ? '#' : '') + cursor.consumeNameCharacters();
    if (keywords.includes(word)) return word;
    cursor.position = start;
    return null;
  }

  /** Text in quotes, with no references. */
  consumeLiteral(what: string): string {
    const { cursor } = this;
    if (!atQuote(cursor)) this.expected(`${what} in quotes`);
    const start = cursor.position++;
    const quote = cursor.bytes[start];
    const text = new ByteBuilder();
    for (cursor.skipValid(text, quote); cursor.peek() !== quote; cursor.skipValid(text, quote)) {
      if (cursor.peek() === END_OF_INPUT) this.expected(`the quote that closes ${what} that begins here`, start);
      text.addCharacter(cursor.consumeCharacter());
    }
    cursor.position++;
    return text.toString();
  }

  /** As `enter`, where the internal subset does not allow it. */
  enterInsideDeclaration(): boolean {
    if (!this.isExternal) this.fail('In the internal subset, a parameter entity may be used only between declarations');
    return this.enter();
  }

  /**
   * Reads a reference and moves into its entity. Returns whether that could be read.
   *
   *     [69] PEReference ::= '%' Name ';'
   */
  enter(): boolean {
    const { cursor, entities } = this;
    const start = cursor.position++;
    const name = this.consumeName('the name of a parameter entity after "%"');
    this.consume(';', `after %${shorten(name)}`);
    checkNoColon(cursor, name, start);
    entities.dtd.mayDeclareMore = true;
    const entity = entities.dtd.parameterEntities.get(name);
    const { reporter, standalone } = cursor.context;
    const problem = `The parameter entity %${shorten(name)}; is not declared`;
    if (!entity && standalone && !cursor.origin) cursor.repair('undefined-entity', problem, start, 'It was skipped.');
    else if (!entity) reporter.warn('undefined-entity', problem + cursor.describeOrigin(), cursor.addressOf(start));
    const opened = entity && entities.open(entity, cursor, start);
    if (opened) this.cursor = opened;
    else this.ignoresDeclarations ||= !standalone;
    return Boolean(opened);
  }

  leave(): void {
    this.inline.delete(this.cursor);
    this.cursor = this.entities.close(this.cursor);
  }

  /** `position` is where the fault is placed. */
  expected(what: string, position?: number): never {
    this.fail(this.cursor.expected(what), position);
  }

  fail(problem: string, position: number = this.cursor.position): never {
    this.cursor.abandon('invalid-doctype', problem, position, 'The declaration was skipped.');
  }

  /** A declaration with a part missing cannot even be checked, and neither can what follows it. */
  private giveUpExternalMarkup(): never {
    for (let cursor = this.cursor; cursor.origin?.path != null; cursor = cursor.origin.parent)
      cursor.position = cursor.end;
    throw ABANDONED;
  }
}
