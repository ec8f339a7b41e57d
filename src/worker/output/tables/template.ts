/**
 * A template says how a row is written, as literals with values between them. Objects, JSON Lines and CSV are all
 * templates, so that one loop in `write-row.ts`, and one in the kernel, write them all.
 */
import type { CompiledField, Layout } from '../../../common/paths/plan.ts';
import { csvCell, doubleQuotes } from '../../../common/tables/csv.ts';
import type { CsvFormat, Kind, TableFormat } from '../../../common/wire/records.ts';
import * as row from '../../../common/wire/row-words.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import { AS_CELL, AS_JSON, AS_QUOTED_JSON, AS_WORD } from '../../memory/row-layout.ts';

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

  finish(): Template {
    return { parts: this.parts, after: this.encode(this.pieces) };
  }

  private encode(pieces: Piece[]): Literal {
    return this.style === AS_WORD ? Int32Array.from(pieces as number[]) : encodeUtf8(pieces.join(''));
  }
}

export function templateFor({ plan, name, site }: Kind, table: TableFormat | null): Template {
  const layout = plan.record.item?.layout as Layout;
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

/** The names of a CSV's columns. */
export function columnsOf(layout: Layout, name: string | null = null): string[] {
  if (layout.kind === 'object') {
    return layout.keys.flatMap((key, index) =>
      columnsOf(layout.members[index], name === null ? key : `${name}.${key}`),
    );
  }
  const { item, isList } = (layout as Layout & { kind: 'field' }).field;
  return item && !isList ? columnsOf(item.layout as Layout, name) : [name as string];
}

/** An object's keys are `null` to begin with, but a list needs a word for each item. */
function addWords(draft: Draft, layout: Layout, isItem: boolean): Draft {
  const { site } = layout;
  if (layout.kind === 'map') return addWords(draft, layout.of, isItem).add(row.wordOf(row.MAP, site));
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
  }
  return draft;
}

function jsonItems(field: CompiledField, style: number): Template | null {
  const draft = new Draft(style);
  if (field.item) addJson(draft, field.item.layout as Layout, style);
  return hasItems(field) ? draft.finish() : null;
}

/** A line of one empty cell would be taken for no row, so `isAlone` quotes it. */
function addCells(draft: Draft, layout: Layout, format: CsvFormat, isAlone: boolean): Draft {
  const { delimiter, join } = format;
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
    const isJoined = join !== null && isPlain(field.item?.layout);
    const literals = [cell(isJoined ? '' : '[]'), ['"['], [','], [']"']];
    draft.addPart(field, AS_QUOTED_JSON, 0, jsonItems(field, AS_QUOTED_JSON), literals, isJoined);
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
function isPlain(layout: Layout | null | undefined): boolean {
  return !layout || (layout.kind === 'field' && !layout.field.isList && isPlain(layout.field.item?.layout));
}
