/** Finds one row's XML: the file's own bytes where the row's offset leads to them, or else as the parser writes it. */
import { type Signal, signal } from '@preact/signals';
import { field } from 'xmlfold/full';
import { type Input, withOptions } from '../reading/input.ts';
import { Pass } from '../reading/pass.ts';
import type { GridRow, RowReader } from './row-reader.ts';

export type Markup = { xml: string; isCut: boolean; isVerbatim: boolean };

/** Laying out megabytes of text would hold up the page. */
const LONGEST_XML: number = 50_000;
const HEAD_BYTES: number = 1024;
/** A comment, CDATA or an instruction, even one that is cut off, or else a tag, which is the group. */
const MARKUP: RegExp =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:]]>|$)|<\?.*?(?:\?>|$)|(<[^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*)*>)/gs;

export class RowSource {
  readonly markup: Signal<Markup | null> = signal<Markup | null>(null);
  readonly pass: Pass;

  /** `number` counts from 0. */
  constructor(rows: RowReader, number: number, row: GridRow) {
    const input = withOptions(rows.query.input, { include: ['cdata', 'comment', 'instruction'] });
    this.pass = new Pass(
      input,
      async (reader) => {
        this.markup.value = await readVerbatim(input, row);
        if (this.markup.value) return;
        for await (const found of rows.rows(reader, { skip: number }, { xml: field.xml('.') })) {
          const { xml } = found as GridRow & { xml: string };
          this.markup.value = { xml: xml.slice(0, LONGEST_XML), isCut: xml.length > LONGEST_XML, isVerbatim: false };
          return;
        }
      },
      { isUrgent: true },
    );
  }
}

/** An offset counts unpacked bytes of UTF-8, so only in such a file does it lead to the row. A repair moves a row's end. */
async function readVerbatim({ files, options }: Input, { place, entry }: GridRow): Promise<Markup | null> {
  const named = files.length === 1 ? files : files.filter(({ name }) => name === entry);
  if (!place || named.length !== 1 || options.mode === 'recover' || options.fallbackEncoding) return null;
  const [file] = named;
  const head = await file.slice(0, HEAD_BYTES).text();
  const encoding = options.encoding ?? /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']*)/.exec(head)?.[1] ?? 'utf-8';
  if (!/^\s*<[^\0]*$/.test(head) || !/^utf-?8$/i.test(encoding)) return null;
  const text = await file.slice(place.offset, place.offset + LONGEST_XML).text();
  // A row that an entity produced has the place of the reference.
  if (!/^<[^/!?]/.test(text)) return null;
  let depth = 0;
  for (const { 1: tag, index } of text.matchAll(MARKUP)) {
    if (!tag) continue;
    depth += tag.startsWith('</') ? -1 : Number(!tag.endsWith('/>'));
    if (depth === 0) return { xml: text.slice(0, index + tag.length), isCut: false, isVerbatim: true };
  }
  return { xml: text.replace(/\ufffd$/, ''), isCut: true, isVerbatim: true };
}
