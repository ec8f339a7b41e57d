/**
 * A program written against release 0.2.0, which uses every export, entry, option, field and form of path that it added,
 * as values and as types. Never edit it to make it pass: a failure here is a break for someone. It allows for additions.
 */
import type * as Main from 'xmlfold';
import {
  type ConversionOptions,
  type CsvOptions,
  createParser,
  extract,
  type Feed,
  type Field,
  field,
  type Infer,
  type JsonFeed,
  listEntries,
  type NumberOptions,
  type Outline,
  type OutlineOptions,
  type ParseOptions,
  type Parser,
  parse,
  prepare,
  type QueryOptions,
  type RecordFeed,
  type RecordOptions,
  type Shape,
  type ShapeItem,
  type Source,
  select,
  textOf,
  XmlError,
  type XmlErrorCode,
  type XmlRecord,
  type XmlWarning,
  type ZipEntry,
} from 'xmlfold';
import * as direct from 'xmlfold/direct';
import * as full from 'xmlfold/full';
import type {} from 'xmlfold/full/worker';

const BANK: string =
  '<bank name="B"><account no="1"><iban>AA01</iban>\n' +
  '<entry id="a" kind="card"><amount>4.50</amount><fee>5</fee><day>2024-03-09</day><tag>food</tag><tag>cash</tag></entry>' +
  '<entry id="b" kind="wire"><amount>250</amount><fee>1</fee><day>2024-03-11</day><tag>rent</tag></entry></account>' +
  '<account no="2"><iban>BB02</iban>' +
  '<entry id="c"><amount>-7</amount><day>2024-04-01</day><note> two  words </note></entry></account></bank>';
/** `one.xml` holds `<a>one</a>`, and `two.xml` holds `<a>two</a>`. */
const ZIP: string =
  'UEsDBBQAAAAIAAAAIVD6daNgDAAAAAoAAAAHAAAAb25lLnhtbLNJtMvPS7XRT7QDAFBLAwQUAAAACAAAACFQPPYTawwAAAAKAAAABwAA' +
  'AHR3by54bWyzSbQrKc+30U+0AwBQSwECFAAUAAAACAAAACFQ+nWjYAwAAAAKAAAABwAAAAAAAAAAAAAAAAAAAAAAb25lLnhtbFBLAQIU' +
  'ABQAAAAIAAAAIVA89hNrDAAAAAoAAAAHAAAAAAAAAAAAAAAAADEAAAB0d28ueG1sUEsFBgAAAAACAAIAagAAAGIAAAAAAA==';
/** The same two files. */
const TAR_GZ: string =
  'H4sIAAAAAAACA+3TOw6DQAxFUS+FFQQPDE6D2MsUdMBIfESWn0mqiBpQEPc0T3JlS35xaB+vvpMjaWLefzPZpqorxJWmxdPUf+ZOq9Ik' +
  'UznBMs1hTKvsceTvcRdRhyYObZ2HRnBD8xr/sv9G/8/qf3oB+g8AAAAAAAAAAAAAAHBVb7yFsugAKAAA';
/** Each of the next four holds `<a>one</a>`. */
const BZIP2: string = 'QlpoOTFBWSZTWThHuGYAAAEZAAAAgAUiAaAAMQwBDTaTIZgT5RdyRThQkDhHuGY=';
const XZ: string = '/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAJPGE+b25lPC9hPgAAANVEXytiNksAAAEiChUa4WcftvN9AQAAAAAEWVo=';
const ZSTD: string = 'KLUv/SQKUQAAPGE+b25lPC9hPhCh1NQ=';
const SIGNED: string = 'MDEGCSqGSIb3DQEHAqAkMCICAQExADAZBgkqhkiG9w0BBwGgDAQKPGE+b25lPC9hPjEA';
/** A zip whose one entry has 300 times `z` in an `<a>`. */
const DEFLATE64: string =
  'UEsDBBUAAAAJAOh7mF2qXR1aGQAAADMBAAAFAAAAei54bWzlwUERAAAAAbBICjhd1JBeBX8brdzbEVYBUEsBAj8DFQAAAAkA6HuYXapd' +
  'HVoZAAAAMwEAAAUAJAAAAAAAAAAggKSBAAAAAHoueG1sCgAgAAAAAAABABgAs8yB0LuT3QEAAAAAAAAAAAAAAAAAAAAAUEsFBgAAAAAB' +
  'AAEAVwAAADwAAAAAAA==';

export const checks: Record<string, () => Promise<void>> = {
  async 'chooses records by tests'(): Promise<void> {
    const idsByPath: Record<string, string> = {
      'entry[amount = 250]': 'b',
      'entry[amount != 250]': 'ac',
      'entry[amount < 4.5]': 'c',
      'entry[amount <= 4.5]': 'ac',
      'entry[amount > -7]': 'ab',
      'entry[amount >= 250]': 'b',
      'entry[amount > fee]': 'b',
      'entry[day >= "2024-03-10"]': 'bc',
      "entry[tag = 'cash']": 'a',
      'entry[tag != "food"]': 'ab',
      'entry[not(tag = "food")]': 'bc',
      'entry[note]': 'c',
      'entry[tag and (amount > 100 or @id = "c")]': 'b',
      'entry[tag][amount < 100]': 'a',
      'entry[contains(note, "words")]': 'c',
      'entry[starts-with(@kind, "wi")]': 'b',
      'entry[normalize-space(note) = "two words"]': 'c',
      'entry[tag[. = "rent"]]': 'b',
      'entry[.//tag/text() = "rent"]': 'b',
      'entry[@* = "card"]': 'a',
      'entry[1]': 'ac',
      'entry[position() > 1]': 'b',
      'account[2]/entry': 'c',
      'account[@no < 2]/entry': 'ab',
      'entry[../iban = "BB02"]': 'c',
      'entry[/bank/@name = "B"]': 'abc',
      'entry[amount < $most and @kind = $kind]': 'a',
    };
    const variables: ParseOptions['variables'] = { most: 100, kind: 'card' };
    const tree = await parse(BANK).tree();
    for (const [path, ids] of Object.entries(idsByPath)) {
      const records = await parse(BANK, { variables }).records(path, { id: '@id' }).toArray();
      const elements = await parse(BANK, { variables }).elements(path).toArray();
      same([path, records.map(({ id }) => id).join('')], [path, ids]);
      for (const found of [elements, select(tree, path, { variables })]) {
        same([path, found.map(({ attributes }) => attributes.id).join('')], [path, ids]);
      }
    }
  },

  async 'reads fields by every new form of path'(): Promise<void> {
    const document = '<d x="1" y="2" xmlns:p="u">own<key>A</key><n>1</n><key>B</key><n>2</n><n>3</n> text</d>';
    const shape = {
      second: 'n[2]',
      last: 'n[last()]',
      later: field.many('n[position() > 1]'),
      tested: 'n[. > $least]',
      sibling: 'key[. = "B"]/following-sibling::*[1]',
      own: 'text()',
      inner: 'key/text()',
      attributes: field.many('@*'),
      items: field.many('key', { x: '../@x', last: '../n[last()]' }),
    };
    const expected: Infer<typeof shape> = {
      second: '2',
      last: '3',
      later: ['2', '3'],
      tested: '3',
      sibling: '2',
      own: 'own text',
      inner: 'A',
      attributes: ['1', '2'],
      items: Array(2).fill({ x: '1', last: '3' }),
    };
    const options: QueryOptions = { variables: { least: 2 }, prefixes: {} };
    same(await parse(document, options).records('d', shape).toArray(), [expected]);
    same(extract((await parse(document).elements('d').toArray())[0], shape, options), expected);
  },

  async 'reads context, and warns if it comes late'(): Promise<void> {
    const shape = { iban: '../iban', bank: '../../@name', absolute: '/bank/@name', parent: field.name('..') };
    same(
      await parse(BANK).records('entry[1]', shape).toArray(),
      ['AA01', 'BB02'].map((iban) => ({ iban, bank: 'B', absolute: 'B', parent: 'account' })),
    );
    const headed = parse('<d><h>1</h><h>2</h><p/></d>');
    same(await headed.records('p', { latest: '../h[last()]', all: field.many('/*/h') }).toArray(), [
      { latest: '2', all: ['1', '2'] },
    ]);
    const late = parse('<d><p/><id>1</id></d>');
    same(await late.records('p', { id: '../id' }).toArray(), [{ id: null }]);
    same(codesOf(late.warnings).includes('late-context'), true);
    const mistyped = parse(BANK);
    await mistyped.records('entry', { amount: 'Amount' }).toArray();
    same(codesOf(mistyped.warnings), ['no-match']);
  },

  async 'reads records with every new field'(): Promise<void> {
    const day: Field<Date | null> = field.date('day');
    const amount: Field<number> = field.required(field.number('amount'));
    const shape = {
      day,
      amount,
      hasNote: field.exists('note'),
      names: { own: field.name(), first: field.name('*'), attribute: field.name('@*') },
      positions: { own: field.position(), parent: field.position('..'), tag: field.position('tag[last()]') },
      place: field.place(),
      dayPlace: field.place('day'),
      file: field.entry(),
      size: field.map('@kind', (kind: string) => kind.length),
      tags: field.map(field.many('tag'), (tags: string[]) => tags.join('+')),
    } satisfies Shape;
    type Place = { line: number; column: number; offset: number };
    type Entry = {
      day: Date | null;
      amount: number;
      hasNote: boolean;
      names: Record<'own' | 'first' | 'attribute', string | null>;
      positions: Record<'own' | 'parent' | 'tag', number | null>;
      place: Place | null;
      dayPlace: Place | null;
      file: string | null;
      size: number | null;
      tags: string;
    };
    const first: Infer<typeof shape> = {
      day: new Date('2024-03-09'),
      amount: 4.5,
      hasNote: false,
      names: { own: 'entry', first: 'amount', attribute: 'id' },
      positions: { own: 1, parent: 1, tag: 2 },
      place: { line: 2, column: 1, offset: 49 },
      dayPlace: { line: 2, column: 60, offset: 108 },
      file: 'bank.xml',
      size: 4,
      tags: 'food+cash',
    } satisfies Entry;
    const entries: Entry[] = await parse(new File([BANK], 'bank.xml'))
      .records('entry', shape)
      .toArray();
    same([entries[0], entries[0].day instanceof Date], [first, true]);
    same([entries[2].hasNote, entries[2].size, entries[2].positions], [true, null, { own: 1, parent: 2, tag: null }]);
  },

  async 'converts dates and written numbers, and refuses what is invalid or missing'(): Promise<void> {
    for (const text of [
      '2024-03-09T11:30:00+01:00',
      '2024-03-09 10:30:00',
      'Sat, 09 Mar 2024 10:30:00 GMT',
      '20240309103000',
    ]) {
      same(await fieldOf(text, field.date('.')), new Date('2024-03-09T10:30:00Z'));
    }
    const lenient: ConversionOptions = { invalid: 'null' };
    const german: NumberOptions = { decimal: ',', invalid: 'error' };
    same(await fieldOf('2024-02-30', field.date('.', lenient)), null);
    same(await fieldOf('1.024,5', field.number('.', german)), 1024.5);
    same(await fieldOf("1'024.5", field.number('.', { decimal: '.' })), 1024.5);
    for (const item of [field.date('.'), field.number('.', german), field.required('missing')]) {
      same((await failure(fieldOf('never', item))).code, 'invalid-value');
    }
    const recovered = parse(BANK, { mode: 'recover' });
    same(await recovered.records('entry', { kind: field.required('@kind') }).toArray(), [
      { kind: 'card' },
      { kind: 'wire' },
    ]);
    same(codesOf(recovered.warnings), ['invalid-value']);
    const refuse = (): never => {
      throw new RangeError('Mine.');
    };
    same((await failure(fieldOf('x', field.map('.', refuse)))).name, 'RangeError');
  },

  async 'skips records, and reads several kinds'(): Promise<void> {
    const options: RecordOptions = { skip: 1 };
    same(await parse(BANK).records('entry[amount < 100]', { id: '@id' }, options).toArray(), [{ id: 'c' }]);
    const kinds = parse(BANK).records({
      account: ['account', { no: field.number('@no') }],
      entry: ['entry', { id: '@id' }],
    });
    const seen: (string | number | null)[] = [];
    for await (const item of kinds) seen.push(item.kind === 'entry' ? item.record.id : item.record.no);
    same(seen, ['a', 'b', 1, 'c', 2]);
  },

  async 'writes tables'(): Promise<void> {
    type Row = { id: string | null; sum: { net: number | null }; tags: string[] };
    const shape = { id: '@id', sum: { net: field.number('amount') }, tags: field.many('tag') };
    const rows = (): RecordFeed<Row> => parse(BANK).records('entry[@id != "b"]', shape);
    same(await read(rows().csv()), 'id,sum.net,tags\r\na,4.5,"[""food"",""cash""]"\r\nc,-7,[]\r\n');
    const options: CsvOptions = { delimiter: ';', header: false, bom: true, join: '|', formulas: 'guard' };
    same(await read(rows().csv(options)), '\ufeffa;4.5;food|cash\r\nc;-7;\r\n');
    const formula = (more?: CsvOptions): Promise<string> => read(parse('<a>=1</a>').records('a', { f: '.' }).csv(more));
    same([await formula(), await formula({ formulas: 'keep' })], ["f\r\n'=1\r\n", 'f\r\n=1\r\n']);
    const feed: Feed<Row> = rows();
    same(await read(rows().jsonLines()), (await feed.toArray()).map((row) => `${JSON.stringify(row)}\n`).join(''));
    const shapeless: JsonFeed<XmlRecord> = parse('<a b="c"><d>e</d></a>').records('a');
    same(await read(shapeless.jsonLines()), '{"@b":"c","d":"e"}\n');
    const kinds = parse('<a b="c"/>').records({ one: ['a', { b: '@b' }] });
    same(await read(kinds.jsonLines()), '{"kind":"one","record":{"b":"c"}}\n');
    same(await new Response(parse('<a/>').records('a').jsonLines()).text(), '""\n');
    same((await failure(read(parse('<a><b/>').records('b', { c: '.' }).csv()))).code, 'unexpected-end');
  },

  async 'reads many documents'(): Promise<void> {
    const named = async (source: Source, options?: ParseOptions): Promise<string[]> => {
      const rows = await parse(source, options).records('a', { entry: field.entry(), text: '.' }).toArray();
      return rows.map(({ entry, text }) => `${entry} ${text}`);
    };
    same(await named(fromBase64(ZIP), { entries: true }), ['one.xml one', 'two.xml two']);
    same(await named(fromBase64(ZIP), { entries: /^two/ }), ['two.xml two']);
    same(await named(fromBase64(ZIP), { entries: false, entry: 'ONE.xml' }), ['one.xml one']);
    const files = [new File(['<a>1</a>'], 'x.xml'), new File(['<a>2</a>'], 'y.xml')];
    const sources: Source[] = [files];
    if (typeof DataTransfer === 'function') {
      const picked = new DataTransfer();
      for (const file of files) picked.items.add(file);
      sources.push(picked.files);
    }
    for (const source of sources) same(await named(source), ['x.xml 1', 'y.xml 2']);
    const broken = [files[0], new File(['<a>1 & 2</a>'], 'z.xml')];
    const entry: string | null = (await failure(named(broken))).entry;
    const warnings: XmlWarning[] = [];
    await named(broken, { mode: 'recover', onWarning: (warning: XmlWarning) => warnings.push(warning) });
    same([entry, warnings.map((warning) => warning.entry)], ['z.xml', ['z.xml']]);
  },

  async 'reads more kinds of input'(): Promise<void> {
    const zip = fromBase64(ZIP);
    for (const archive of [zip, zip.buffer as ArrayBuffer, new DataView(zip.buffer)]) {
      same((await listEntries(archive)).length, 2);
    }
    same(await textIn(new Blob(['Notice\n', zip]), { entry: 'two.xml' }), 'two');
    const signed = parse(fromBase64(SIGNED));
    same([textOf(await signed.tree()), signed.warnings.length], ['one', 1]);
    same(await textIn(new Blob(['\ufeff\ufeff<a>one</a>'])), 'one');
    same(await textIn(new Blob(['<a>', Uint8Array.of(0xed, 0xa0, 0xbd, 0xed, 0xb8, 0x80), '</a>'])), '😀');
  },

  async 'repairs records in recover mode'(): Promise<void> {
    const reader = parse('<list><e><n>1<t>a List<String> b</t></e><e><n>2</n></e></list>', { mode: 'recover' });
    same(await reader.records('e', { n: field.number('n'), t: 't' }).toArray(), [
      { n: 1, t: 'a List<String> b' },
      { n: 2, t: null },
    ]);
    const restarted = parse('<l><e>1</e><e>2<?xml version="1.0"?><l><e>3</e></l>', { mode: 'recover' });
    same(await restarted.records('e').toArray(), ['1', '3']);
  },

  async 'gives a remedy that can be spread into the options'(): Promise<void> {
    const cyrillic = Uint8Array.of(0xef, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2, 32, 0xec, 0xe8, 0xf0, 32);
    const faults: [Source, ParseOptions, XmlError['remedy']][] = [
      ['<a>1 & 2</a>', {}, { mode: 'recover' }],
      ['\n<?xml version="1.0"?><a/>', { mode: 'strict' }, { mode: 'tolerant' }],
      ['<a/><a/>', {}, { structure: 'sequence' }],
      [new Blob(['<a>', ...Array(9).fill(cyrillic), '</a>']), {}, { encoding: 'windows-1251' }],
      [fromBase64(ZIP), {}, { entries: true }],
      ['<a><b/></a>', { limits: { depth: 1 } }, { limits: { depth: 10 } }],
    ];
    for (const [source, options, remedy] of faults) {
      const error = await failure(parse(source, options).toArray());
      same([error.remedy, error.entry], [remedy, null]);
      same((await parse(source, { ...options, ...error.remedy }).toArray())[0].type, 'start');
    }
    const made = new XmlError('late-context', 'Mine.', { entry: 'e.xml', remedy: { mode: 'recover' } });
    same([made.entry, made.remedy?.mode, new XmlError('source', 'Mine.').remedy], ['e.xml', 'recover', null]);
  },

  async 'starts early, and names the options of an outline'(): Promise<void> {
    const parsers: Pick<Parser, 'parse' | 'prepare'>[] = [{ parse, prepare }, direct, full];
    const own = createParser();
    for (const { parse: parseThere, prepare: prepareThere } of [...parsers, own]) {
      same(await prepareThere(), undefined);
      const updates: Outline[] = [];
      const options: OutlineOptions = { onUpdate: (soFar: Outline) => updates.push(soFar) };
      same(await parseThere('<a/>').outline(options), updates.pop());
    }
    own.close();
  },

  async 'reads the rarer formats through the full entry'(): Promise<void> {
    const entry: typeof Main = full;
    same([entry.XmlError === XmlError, (await failure(textIn(fromBase64(XZ)))).code], [true, 'archive']);
    // The page that runs this serves the `xmlfold/full/worker` entry there. Under Node the option is ignored.
    const hosted = entry.createParser({ createWorker: (): Worker => new Worker('/xmlfold-full-worker.js') });
    for (const parser of [entry, hosted]) {
      const texts = (packed: string, options?: ParseOptions): Promise<XmlRecord[]> =>
        parser.parse(fromBase64(packed), options).records('a').toArray();
      for (const packed of [BZIP2, XZ, ZSTD]) same(await texts(packed), ['one']);
      same(await texts(DEFLATE64), ['z'.repeat(300)]);
      same(await texts(TAR_GZ, { entries: true }), ['one', 'two']);
      same(await texts(TAR_GZ, { entry: 'two.xml' }), ['two']);
      const entries: ZipEntry[] = await parser.listEntries(fromBase64(TAR_GZ));
      same(entries, [
        { name: 'one.xml', size: 10 },
        { name: 'two.xml', size: 10 },
      ]);
    }
    hosted.close();
    const shape: Infer<{ n: full.Field<number | null> }> = { n: 1 };
    same(
      await direct
        .parse('<a>1</a>')
        .records('a', { n: entry.field.number('.') })
        .toArray(),
      [shape],
    );
  },
};

/** Runs every check, and gives a line for each that failed. */
export async function findBreaks(): Promise<string[]> {
  const breaks: string[] = [];
  for (const [name, check] of Object.entries(checks)) await check().catch((error) => breaks.push(`${name}: ${error}`));
  return breaks;
}

async function fieldOf(text: string, value: ShapeItem): Promise<unknown> {
  return (await parse(`<a>${text}</a>`).records('a', { value }).toArray())[0].value;
}

async function textIn(source: Source, options?: ParseOptions): Promise<string> {
  return textOf(await parse(source, options).tree());
}

/** Through a reader, since a `Response` would drop a byte-order mark and hide the stream's error. */
async function read(table: ReadableStream<Uint8Array>): Promise<string> {
  const [reader, decoder] = [table.getReader(), new TextDecoder('utf-8', { ignoreBOM: true })];
  let text = '';
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    text += decoder.decode(next.value, { stream: true });
  }
  return text;
}

function codesOf(warnings: readonly XmlWarning[]): XmlErrorCode[] {
  return warnings.map(({ code }) => code);
}

function failure(promise: Promise<unknown>): Promise<XmlError> {
  return promise.then(
    () => Promise.reject(new Error('Expected a failure.')),
    (error) => error,
  );
}

function fromBase64(text: string): ReturnType<Uint8Array['slice']> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

function same(actual: unknown, expected: unknown): void {
  const [found, wanted] = [actual, expected].map((value) => JSON.stringify(value, withSortedKeys));
  if (found !== wanted) throw new Error(`Expected ${wanted}, but found ${found}.`);
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (!value || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
