/**
 * A program written against the release that brought conditions, suggested tables and the index. It uses every export,
 * option and field added since 0.2.0, as values and as types. Never edit it to make it pass: a failure here is a break for
 * someone. It allows for additions.
 */
import {
  type BooleanOptions,
  type Column,
  type CsvOptions,
  createParser,
  type DateOptions,
  type DayOptions,
  extract,
  field,
  type InvalidValue,
  parse,
  type RecordOptions,
  type RowIndex,
  type ShapeItem,
  type SuggestOptions,
  suggestTables,
  type Table,
  toBlob,
  toCsv,
  toShape,
} from 'xmlfold';
import * as direct from 'xmlfold/direct';
import * as full from 'xmlfold/full';

const SHOP: string =
  '<shop name="North">\n' +
  '<offer id="a"><name>Green Tea</name><price>4.50</price><added>9 Mar 2024</added><tag>new</tag></offer>\n' +
  '<offer id="b"><name>Teapot</name><price>N/A</price><added>2024-03-31T18:00</added></offer>\n' +
  '<offer id="c"><name>Cup</name><price>ask</price><added>2024-04-01</added></offer></shop>';
const TREE: string = '<c n="top"><c n="left"><c n="leaf"/></c><c n="right"/></c>';

export const checks: Record<string, () => Promise<void>> = {
  async 'keeps rows by conditions and by a search'(): Promise<void> {
    const shape = { id: '@id', name: 'name', added: field.day('added'), tags: field.many('tag') };
    const cases: [RecordOptions<typeof shape>, string][] = [
      [{ where: { id: 'b', name: undefined } }, 'b'],
      [{ where: { id: { eq: 'a' } } }, 'a'],
      [{ where: { id: { in: ['a', 'c'] }, tags: { ne: 'new' } } }, 'c'],
      [{ where: { added: { gt: '2024-03-09', lte: '2024-03' } } }, 'b'],
      [{ where: { added: { gte: '2024', lt: '2024-04' } } }, 'ab'],
      [{ where: { name: { contains: 'tea', ignoreCase: true } } }, 'ab'],
      [{ where: { name: { startsWith: 'Tea' } } }, 'b'],
      [{ search: 'CUP' }, 'c'],
    ];
    for (const [options, ids] of cases) {
      const rows = await parse(SHOP).records('offer', shape, options).toArray();
      same([options, rows.map(({ id }) => id).join('')], [options, ids]);
    }
    const kinds = parse(SHOP).records({ offer: ['offer', { id: '@id' }, { where: { id: 'c' } }] });
    same(await kinds.toArray(), [{ kind: 'offer', record: { id: 'c' } }]);
  },

  async 'takes texts for null, and hands over bad values'(): Promise<void> {
    const bad: InvalidValue[] = [];
    const options = { nulls: ['N/A'], onInvalid: (value: InvalidValue): void => void bad.push(value) };
    const feed = parse(SHOP).records('offer', { price: field.number('price') }, options);
    same(await feed.toArray(), [{ price: 4.5 }, { price: null }]);
    const [{ key, text, line, column, offset, entry, message }] = bad;
    same([key, text, line, column, SHOP.startsWith('<price>ask', offset), entry], ['price', 'ask', 4, 31, true, null]);
    same(typeof message, 'string');
  },

  async 'reads nested rows with their keys and ancestors'(): Promise<void> {
    const shape = { n: '@n', key: field.key(), parent: field.key('..'), above: field.many('ancestor::c/@n') };
    const [leaf, left, ...rest] = await parse(TREE).records('c', shape, { nested: true }).toArray();
    same([leaf.n, leaf.parent === left.key, leaf.above, rest.length], ['leaf', true, ['top', 'left'], 2]);
    same(await parse(TREE).records('c', { n: '@n' }, { nested: false }).toArray(), [{ n: 'top' }]);
    const reader = parse(TREE);
    same([await reader.records('c', { n: '@n' }).count(), reader.warnings[0].code], [1, 'nested-match']);
  },

  async 'converts values by the new options'(): Promise<void> {
    const words: BooleanOptions = { true: ['yes', 'ja'], false: 'no' };
    const paris: DateOptions = { format: 'dd.MM.yyyy HH:mm', zone: 'Europe/Paris' };
    const american: DayOptions = { format: 'M/d/yyyy' };
    const cases: [string, ShapeItem, unknown][] = [
      ['Ja', field.boolean('.', words), true],
      ['1.024,50 €', field.number('.', { decimal: ',', unit: ['€', 'EUR'] }), 1024.5],
      ['10.06.2024 09:15', field.date('.', paris), new Date('2024-06-10T07:15Z')],
      ['86400', field.date('.', { format: 'unix' }), new Date('1970-01-02')],
      ['March 9th, 2024 at 2:30 PM', field.date('.'), new Date('2024-03-09T14:30Z')],
      ['3/4/2024', field.day('.', american), '2024-03-04'],
      ['2025-01-01+01:00', field.day('.'), '2025-01-01'],
      ['7', field.first('@missing', field.number('.')), 7],
    ];
    for (const [text, value, expected] of cases) {
      same(await parse(`<a>${text}</a>`).records('a', { value }).toArray(), [{ value: expected }]);
      same(extract((await parse(`<a>${text}</a>`).elements('a').toArray())[0], { value }), { value: expected });
    }
  },

  async 'counts, skips and goes by an index'(): Promise<void> {
    const file = new Blob([SHOP]);
    const counted = parse(file).records('offer', {});
    same([await counted.count(), await parse(file).elements('offer').count()], [3, 3]);
    const index: RowIndex = JSON.parse(JSON.stringify(counted.index()));
    const reader = parse(file);
    same(await reader.records('offer', { id: '@id' }, { skip: index.count - 1, index }).toArray(), [{ id: 'c' }]);
    same(reader.warnings, []);
    const other = parse(file);
    same(await other.records('name', undefined, { skip: 2, index }).toArray(), ['Cup']);
    same(other.warnings[0].code, 'stale-index');
    same(await parse(file).elements('offer', { skip: 1 }).count(), 2);
    same(
      await parse(file)
        .records({ one: ['offer', {}] }, { skip: 1, index: null })
        .count(),
      2,
    );
  },

  async 'writes chosen columns, and rows of its own'(): Promise<void> {
    const german: CsvOptions = { delimiter: ';', decimal: ',' };
    const shape = { id: '@id', price: field.number('price') };
    const csv = parse(SHOP)
      .records('offer[1]', shape)
      .csv({ ...german, columns: ['price'] });
    const blob: Blob = await toBlob(csv, 'text/csv');
    same([blob.type, await blob.text()], ['text/csv', 'price\r\n4,5\r\n']);
    const lines = parse(SHOP)
      .records('offer[1]', shape)
      .jsonLines({ columns: ['id'] });
    same(await (await toBlob(lines)).text(), '{"id":"a"}\n');
    const own = toCsv([{ id: '007', price: { amount: 9.5 }, other: 1 }], { ...german, columns: ['id', 'price'] });
    same(await (await toBlob(own)).text(), 'id;price.amount\r\n007;9,5\r\n');
  },

  async 'suggests tables in every entry'(): Promise<void> {
    const xml = '<shop><order id="007"><total>1.5</total></order><order id="008"><total>5</total></order></shop>';
    // The page that runs this serves the `xmlfold/worker` entry there. Under Node the option is ignored.
    const parser = createParser({ createWorker: (): Worker => new Worker('/xmlfold-worker.js') });
    for (const suggest of [suggestTables, direct.suggestTables, full.suggestTables]) {
      const updates: Table[][] = [];
      const options: SuggestOptions = { parser, onUpdate: (tables: Table[]): void => void updates.push(tables) };
      const [{ name, count, path, options: own, columns, truncated }] = await suggest(xml, options);
      same([name, count, truncated, updates.length > 0], ['order', 2, false, true]);
      const { type, lists, isList, isHidden, isInherited, filled, samples }: Column = columns[1];
      same([type, lists, isList, isHidden, isInherited, filled], ['number', [], false, false, false, 2]);
      same(samples, ['1.5', '5']);
      same((await parse(xml).records(path, toShape(columns), own).toArray())[0], { id: '007', total: 1.5 });
    }
    parser.close();
  },

  async 'looks ahead, and falls back on an encoding'(): Promise<void> {
    const damaged = `<l>${'<e><n>1</n><t>a</t></e>'.repeat(9)}<e><n>2<t>b</t></e></l>`;
    const { elements } = await parse(damaged, { mode: 'recover', lookAhead: true }).outline();
    same(
      elements.map(({ path }) => path),
      ['/l', '/l/e', '/l/e/n', '/l/e/t'],
    );
    const files = [new Blob(['<a>é</a>']), new Blob(['<a>', Uint8Array.of(0xe9), '</a>'])];
    same(await parse(files, { fallbackEncoding: 'windows-1252' }).records('a').toArray(), ['é', 'é']);
    const prefixed = parse('<a xmlns:p="u"><p:b>1</p:b></a>', { arrays: ['*:b'] });
    same(Object((await prefixed.records('a').toArray())[0])['p:b'], ['1']);
  },
};

/** Runs every check, and gives a line for each that failed. */
export async function findBreaks(): Promise<string[]> {
  const breaks: string[] = [];
  for (const [name, check] of Object.entries(checks)) await check().catch((error) => breaks.push(`${name}: ${error}`));
  return breaks;
}

function same(actual: unknown, expected: unknown): void {
  const [found, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (found !== wanted) throw new Error(`Expected ${wanted}, but found ${found}.`);
}
