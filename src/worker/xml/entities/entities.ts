/**
 * Says what a reference to an entity stands for, and opens the entity's text for reading.
 *
 * @see https://www.w3.org/TR/xml/#entproc
 */
import { shorten } from '../../../common/model/errors.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import type { Context } from '../context.ts';
import { Cursor } from '../grammar/cursor.ts';
import { atDeclaration, parseDeclaration } from '../grammar/declaration.ts';
import type { Entity } from '../grammar/entity.ts';
import { Dtd } from './dtd.ts';
import { Expansion } from './expansion.ts';
import { type External, ExternalTexts } from './external-texts.ts';
import { htmlCharacter } from './html-entities.ts';

const PREDEFINED: Map<string, number> = new Map(Object.entries({ lt: 60, gt: 62, amp: 38, quot: 34, apos: 39 }));
const AS_WRITTEN = 'It was kept as written.';

export class Entities {
  dtd: Dtd = new Dtd();
  readonly expansion: Expansion;
  private readonly context: Context;
  private readonly externalTexts: ExternalTexts;

  constructor(context: Context, external: External) {
    this.context = context;
    this.expansion = new Expansion(context, external);
    this.externalTexts = new ExternalTexts(context, external);
  }

  /** For the reference just read, which began at `start`: a code point, decoded text, or a cursor on markup to read. */
  resolve(cursor: Cursor, name: string, start: number, inAttribute: boolean): number | Uint8Array | Cursor {
    const predefined = PREDEFINED.get(name);
    if (predefined) return predefined;
    const entity = this.dtd.generalEntities.get(name);
    if (!entity) return this.resolveUndeclared(cursor, name, start);
    const reference = shorten(entity.reference);
    if (entity.isDeclaredOutside && this.context.standalone && !isInOutsideMarkup(cursor)) {
      const problem = `The document says standalone="yes", but ${reference} is declared outside its internal subset`;
      cursor.repair('undefined-entity', problem, start, 'That declaration was used.');
    }
    if (entity.isUnparsed) {
      const problem = `${reference} refers to an unparsed entity, which is not text`;
      cursor.repair('external-entity', problem, start, AS_WRITTEN);
    } else if (inAttribute && entity.systemId !== null) {
      const problem = `An attribute value may not use the external entity ${reference}`;
      cursor.repair('external-entity', problem, start, AS_WRITTEN);
    } else {
      const opened = this.open(entity, cursor, start);
      if (opened) return opened;
    }
    return encodeUtf8(entity.reference);
  }

  /** `null`, after a warning, if it cannot be read. A missing external subset has no reference, and gives no warning. */
  open(entity: Entity, parent: Cursor, start: number): Cursor | null {
    const { reporter, settings, xml11 } = this.context;
    const { reference, systemId } = entity;
    const at = parent.addressOf(start);
    if (entity.isOpen) {
      parent.repair('invalid-doctype', `The entity ${shorten(reference)} refers to itself`, start, AS_WRITTEN);
      return null;
    }
    const text = systemId === null ? entity.text : this.externalTexts.find(systemId, entity.path, at);
    if (!text) {
      const problem = `${shorten(reference)} is the external entity "${shorten(systemId as string)}", which is never fetched`;
      if (reference) reporter.warn('external-entity', problem, at, 'Supply it with the external option.');
      return null;
    }
    const depth = (parent.origin?.depth ?? 0) + 1;
    if (depth > settings.limits.depth) reporter.exceed('depth', 'Entities are nested deeper than', at);
    this.expansion.add(text.length, at);
    const path = systemId === null ? (parent.origin?.path ?? null) : entity.path;
    const cursor = new Cursor(this.context, text, { entity, parent, at, depth, path });
    if (systemId !== null && atDeclaration(cursor) && parseDeclaration(cursor).version === '1.1' && !xml11) {
      cursor.repair('syntax', 'An XML 1.0 document may not use an XML 1.1 entity', 0, 'It was read as XML 1.0.');
    }
    entity.isOpen = true;
    return cursor;
  }

  /** Leaves an entity, and gives the cursor that referred to it. */
  close({ origin }: Cursor): Cursor {
    const { entity, parent } = origin as NonNullable<typeof origin>;
    entity.isOpen = false;
    return parent;
  }

  private resolveUndeclared(cursor: Cursor, name: string, start: number): number | Uint8Array {
    const { settings, reporter, standalone } = this.context;
    const supplied = settings.entities.get(name);
    if (supplied !== undefined) {
      const text = encodeUtf8(supplied);
      this.expansion.add(text.length, cursor.addressOf(start));
      return text;
    }
    const html = settings.mode === 'strict' ? undefined : htmlCharacter(name);
    const problem = `The entity &${shorten(name)}; is not declared`;
    const outcome = html ? 'It was read as in HTML.' : AS_WRITTEN;
    if (this.dtd.mayDeclareMore && (!standalone || isInOutsideMarkup(cursor))) {
      const advice = `${outcome} Supply it with the entities option, or its DTD with the external option.`;
      reporter.warn('undefined-entity', problem + cursor.describeOrigin(), cursor.addressOf(start), advice);
    } else {
      const advice = "Supply it with the entities option, or use mode: 'recover' to read on.";
      cursor.repair('undefined-entity', problem, start, outcome, advice);
    }
    return html ?? encodeUtf8(`&${name};`);
  }
}

/** Whether the cursor is on the external subset or a parameter entity. */
function isInOutsideMarkup({ origin }: Cursor): boolean {
  return origin !== null && !origin.entity.reference.startsWith('&');
}
