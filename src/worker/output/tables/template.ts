/**
 * A template says how a row is written, as literals with values between them. Objects, JSON Lines and CSV are all
 * templates, so that one loop in `write-row.ts`, and one in the kernel, write them all.
 */
import { type CompiledField, columnsOf, type Layout } from '../../../common/paths/plan.ts';
import { csvCell, doubleQuotes } from '../../../common/tables/csv.ts';
import type { CsvFormat, Kind, TableFormat } from '../../../common/wire/records.ts';
import * as row from '../../../common/wire/row-words.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import { AS_CELL, AS_IS, AS_JSON, AS_QUOTED_JSON, AS_WORD } from '../../memory/row-layout.ts';

/** The bytes of a table, or the words of a batch of objects. */
export type Literal = Uint8Array | Int32Array;

export type Template = { parts: Part[]; after: Literal };

/** One field. It is `absent` if it has no match, and otherwise its value, or its items between `open` and `close`. */
export type Part = {
  field: CompiledField;
  before: Literal;
  absent: Literal;
  /** One of the `AS_…` styles, and for words, the site of the value, or of each bare item of a list. */
  style: number;
  site: number;
  /** `null` for a single value. Items without a scope of their own have a template without parts. */
  items: Template | null;
  open: Literal;
  between: Literal;
  close: Literal;
  /** The items make one cell, by the `join` option. */
  isJoined: boolean;
};

/** For rows that are only counted. */
export const NO_TEMPLATE: Template = { parts: [], after: new Uint8Array(0) };

/** Text for a table, or words. */
type Piece = string | number;

class Draft {
  readonly parts: Part[] = [];
  private pieces: Piece[] = [];
  private readonly style: number;

  constructor(style: number) {
    this.style = style;
  }

  add(...pieces: Piece[]): this {
    this.pieces.push(...pieces);
    return this;
  }

  addPart(
    field: CompiledField,
    style: number,
    site: number,
    items: Template | null,
    literals: Piece[][],
    isJoined = false,
  ): void {
    const [before, absent, open, between, close] = [this.pieces, ...literals, [], [], []].map((each) =>
      this.encode(each),
    );
    this.parts.push({ field, before, absent, style, site, items, open, between, close, isJoined });
    this.pieces = [];
  }

  /** The alternatives of a `field.first`. One has a match, and nothing is written for the others. */
  addChoice(members: Layout[], add: (member: Layout) => void): this {
    members.forEach(add);
    for (const part of this.parts) part.absent = this.encode([]);
    return this;
  }

  finish(): Template {
    return { parts: this.parts, after: this.encode(this.pieces) };
  }

  private encode(pieces: Piece[]): Literal {
    return this.style === AS_WORD ? Int32Array.from(pieces as number[]) : encodeUtf8(pieces.join(''));
  }
}

export function templateFor({ layout, name, site }: Kind, table: TableFormat | null): Template {
  if (table === null) {
    const draft = new Draft(AS_WORD);
    if (name !== null) draft.add(row.wordOf(row.OBJECT, site));
    addWords(draft, layout, false);
    return draft.add(...(name === null ? [] : [row.CLOSE]), row.RECORD).finish();
  }
  if (table !== 'json-lines')
    return addCells(new Draft(AS_CELL), layout, table, columnsOf(layout).length === 1)
      .add('\r\n')
      .finish();
  const draft = new Draft(AS_JSON).add(name === null ? '' : `{"kind":${JSON.stringify(name)},"record":`);
  return addJson(draft, layout, AS_JSON)
    .add(name === null ? '\n' : '}\n')
    .finish();
}

/** Has a part for each of these fields, in a style that any sink can take. */
export function templateOfFields(fields: CompiledField[]): Template {
  const draft = new Draft(AS_JSON);
  for (const field of fields) addJson(draft, { kind: 'field', field, site: 0 }, AS_JSON);
  return draft.finish();
}

/** An object's keys are `null` to begin with, but a list needs a word for each item. */
function addWords(draft: Draft, layout: Layout, isItem: boolean): Draft {
  const { site } = layout;
  if (layout.kind === 'map') return addWords(draft, layout.of, isItem).add(row.wordOf(row.MAP, site));
  if (layout.kind === 'choice') return draft.addChoice(layout.members, (member) => addWords(draft, member, isItem));
  if (layout.kind === 'object') {
    draft.add(row.wordOf(row.OBJECT, site));
    for (const member of layout.members) addWords(draft, member, false);
    return draft.add(row.CLOSE);
  }
  const { field } = layout;
  const { item, isList } = field;
  const inner = new Draft(AS_WORD);
  if (item) addWords(inner, item.layout as Layout, isList || isItem);
  const literals = isList
    ? [[row.wordOf(row.NO_ITEMS, site)], [row.wordOf(row.LIST, site)], [], [row.CLOSE]]
    : field.kind === 'exists'
      ? [[row.wordOf(row.FALSE, site)], [row.wordOf(row.TRUE, site)]]
      : [isItem ? [row.wordOf(row.NULL, site)] : []];
  draft.addPart(field, AS_WORD, isList ? site + 1 : site, hasItems(field) ? inner.finish() : null, literals);
  return draft;
}

function addJson(draft: Draft, layout: Layout, style: number): Draft {
  if (layout.kind === 'field') {
    const { field } = layout;
    const literals = field.isList
      ? [['[]'], ['['], [','], [']']]
      : field.kind === 'exists'
        ? [['false'], ['true']]
        : [['null']];
    draft.addPart(field, style, 0, jsonItems(field, style), literals);
  } else if (layout.kind === 'object') {
    draft.add('{');
    layout.keys.forEach((key, index) => {
      const name = JSON.stringify(key);
      draft.add(index ? ',' : '', style === AS_JSON ? name : doubleQuotes(name), ':');
      addJson(draft, layout.members[index], style);
    });
    draft.add('}');
  } else if (layout.kind === 'choice') {
    draft.addChoice(layout.members, (member) => addJson(draft, member, style));
  } else {
    addJson(draft, layout.of, style);
  }
  return draft;
}

function jsonItems(field: CompiledField, style: number): Template | null {
  const draft = new Draft(style);
  if (field.item) addJson(draft, field.item.layout as Layout, style);
  return hasItems(field) ? draft.finish() : null;
}

/** For a list that is joined: each item is its text alone, and nothing if it is `null`. */
function bareItems(field: CompiledField): Template | null {
  const draft = new Draft(AS_IS);
  for (const each of field.item?.fields ?? []) {
    draft.addPart(each, AS_IS, 0, bareItems(each), each.kind === 'exists' ? [['false'], ['true']] : [[]]);
  }
  return hasItems(field) ? draft.finish() : null;
}

/** A line of one empty cell would be taken for no row, so `isAlone` quotes it. */
function addCells(draft: Draft, layout: Layout, format: CsvFormat, isAlone: boolean): Draft {
  const { delimiter, join } = format;
  if (layout.kind === 'choice')
    return draft.addChoice(layout.members, (member) => addCells(draft, member, format, isAlone));
  if (layout.kind === 'object') {
    let columns = 0;
    for (const member of layout.members) {
      const added = columnsOf(member).length;
      addCells(draft.add(columns && added ? delimiter : ''), member, format, isAlone);
      columns += added;
    }
    return draft;
  }
  const { field } = layout as Layout & { kind: 'field' };
  const cell = (text: string): string[] => [csvCell(text, format, isAlone)];
  if (field.isList) {
    if (join !== null && isSingleValue(field.item?.layout))
      draft.addPart(field, AS_IS, 0, bareItems(field), [cell(''), [], [join]], true);
    else draft.addPart(field, AS_QUOTED_JSON, 0, jsonItems(field, AS_QUOTED_JSON), [cell('[]'), ['"['], [','], [']"']]);
    return draft;
  }
  const inner = new Draft(AS_CELL);
  if (field.item) addCells(inner, field.item.layout as Layout, format, isAlone);
  const nothing = columnsOf(layout).flatMap(() => cell(''));
  const literals = field.kind === 'exists' ? [cell('false'), cell('true')] : [[nothing.join(delimiter)]];
  draft.addPart(field, AS_CELL, 0, hasItems(field) ? inner.finish() : null, literals);
  return draft;
}

/** `field.exists` is written as a `field.one` whose item is nothing but a literal. */
function hasItems({ item, isList, kind }: CompiledField): boolean {
  return item !== null || isList || kind === 'exists';
}

/** Whether an item is one value, and neither a list nor an object. */
function isSingleValue(layout: Layout | null | undefined): boolean {
  if (layout?.kind === 'choice') return layout.members.every(isSingleValue);
  return !layout || (layout.kind === 'field' && !layout.field.isList && isSingleValue(layout.field.item?.layout));
}
