/** Puts a template into the kernel's memory. */
import { type CompiledField, isText } from '../../../common/paths/plan.ts';
import * as row from '../../../common/wire/row-words.ts';
import * as layout from '../../memory/row-layout.ts';
import type { Literal, Part, Template } from '../tables/template.ts';
import type { RowHost } from './row-host.ts';
import { type RowMemory, slotOf } from './row-memory.ts';

/** By the kind of part. The kernel makes `TRUE` of `FALSE`. */
const OPERATIONS: Record<number, number> = {
  [layout.TEXT_PART]: row.STRING,
  [layout.BOOLEAN_PART]: row.FALSE,
  [layout.DATE_PART]: row.DATE,
  [layout.DAY_PART]: row.DAY,
};

/** Returns its address, and the bytes of its literals, which the kernel writes without looking for room. */
export function storeTemplate(
  template: Template,
  memory: RowMemory,
  host: RowHost,
): [address: number, literalBytes: number] {
  let literalBytes = 0;

  function literal(bytes: Literal): number {
    literalBytes += bytes.byteLength;
    return memory.literal(bytes);
  }

  function wordsOf(part: Part): number[] {
    const { field, before, absent, style, site, items, open, between, close, isJoined } = part;
    const kind = isJoined ? layout.JOINED_PART : items ? layout.ITEMS_PART : kindOfPart(field);
    const mustBePresent = field.isRequired && !field.isList && field.kind !== 'exists';
    const common = [kind, literal(before), slotOf(field), mustBePresent ? 0 : literal(absent)];
    if (!items)
      return [
        ...common,
        style,
        row.wordOf(OPERATIONS[kind] ?? row.NUMBER, site),
        memory.callback((slot, out) => host.writeValue(part, slot, out)),
        0,
      ];
    const bare = { ...part, field: bareItemOf(field), before: new Uint8Array(0), items: null, isJoined: false };
    const itemParts = field.isList && !field.item ? [bare] : items.parts;
    return [...common, store({ ...items, parts: itemParts }), ...[open, between, close].map(literal)];
  }

  function store({ parts, after }: Template): number {
    return memory.words(...parts.flatMap(wordsOf), layout.LAST_PART, literal(after));
  }

  return [store(template), literalBytes];
}

/** In the kernel, each text of a list is the one field of a block. */
export function bareItemOf(list: CompiledField): CompiledField {
  return { ...list, slot: 0, isList: false, isRequired: false };
}

/** How the kernel reads a single value. With options that change the usual spellings, only the host can. */
export function kindOfPart({ kind, options }: CompiledField): number {
  if (isText(kind)) return layout.TEXT_PART;
  const hasWords = options.true?.length || options.false?.length;
  if (options.decimal === ',' || options.format || options.zone || hasWords) return layout.CONVERTED_PART;
  if (kind === 'boolean') return layout.BOOLEAN_PART;
  return kind === 'date' ? layout.DATE_PART : kind === 'day' ? layout.DAY_PART : layout.NUMBER_PART;
}
