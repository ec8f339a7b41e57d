/**
 * A program written against release 0.1.0, which uses every export, option and entry that it had, as values and as
 * types. Never edit it to make it pass: a failure here is a break for someone. It allows for additions.
 */
import type * as Main from 'xmlfold';
import {
  type Chunk,
  createParser,
  type Declaration,
  extract,
  type Feed,
  type Field,
  field,
  type Infer,
  type Limits,
  listEntries,
  type Outline,
  type OutlineElement,
  type ParseOptions,
  type Parser,
  type ParserOptions,
  type Progress,
  parse,
  type SerializeOptions,
  type Shape,
  type ShapeItem,
  type Source,
  select,
  serialize,
  serializeStream,
  textOf,
  toElement,
  type XmlCdataEvent,
  type XmlCommentEvent,
  type XmlDoctypeEvent,
  type XmlDocument,
  type XmlElement,
  type XmlEndEvent,
  XmlError,
  type XmlErrorCode,
  type XmlEvent,
  type XmlInstructionEvent,
  type XmlNode,
  type XmlReader,
  type XmlRecord,
  type XmlStartEvent,
  type XmlTextEvent,
  type XmlWarning,
  type ZipEntry,
} from 'xmlfold';
import * as direct from 'xmlfold/direct';

const BOOKS: string =
  '<shelf name="s"><book id="007"><title>Salt &amp; Stone</title><by>Ada</by><by>Bo</by>' +
  '<price>12.50</price><sold>TRUE</sold></book><book id="8"><title>Ash</title><price>x</price></book></shelf>';
/** `<a>é</a>`. */
const GZIP: string = 'H4sIAAAAAAAAA7NJtDu80kY/0Q4ANskxFAkAAAA=';
/** `one.xml` holds `<a>one</a>`, and `two.xml` holds `<a>two</a>`. */
const ZIP: string =
  'UEsDBBQAAAAIAAAAIVD6daNgDAAAAAoAAAAHAAAAb25lLnhtbLNJtMvPS7XRT7QDAFBLAwQUAAAACAAAACFQPPYTawwAAAAKAAAABwAA' +
  'AHR3by54bWyzSbQrKc+30U+0AwBQSwECFAAUAAAACAAAACFQ+nWjYAwAAAAKAAAABwAAAAAAAAAAAAAAAAAAAAAAb25lLnhtbFBLAQIU' +
  'ABQAAAAIAAAAIVA89hNrDAAAAAoAAAAHAAAAAAAAAAAAAAAAADEAAAB0d28ueG1sUEsFBgAAAAACAAIAagAAAGIAAAAAAA==';

export const checks: Record<string, () => Promise<void>> = {
  async 'takes every kind of source'(): Promise<void> {
    const bytes = new TextEncoder().encode('<a>é</a>');
    const chunks: Chunk[] = ['<a>', bytes.slice(3, 5).buffer, new DataView(bytes.buffer, 5)];
    const sources: Source[] = [
      '<a>é</a>',
      bytes,
      bytes.slice().buffer,
      new DataView(bytes.buffer),
      new Blob([bytes]),
      new File([bytes], 'a.xml'),
      new Response(bytes),
      new Response(Uint8Array.of(60, 97, 62, 0xe9, 60, 47, 97, 62), {
        headers: { 'content-type': 'text/xml; charset=iso-8859-1' },
      }),
      new Blob([bytes]).stream(),
      chunks,
      (async function* (): AsyncGenerator<Chunk, void, undefined> {
        yield* chunks;
      })(),
      fromBase64(GZIP),
    ];
    for (const source of sources) same(await texts(source), ['é']);
  },

  async 'reads zips'(): Promise<void> {
    const entries: ZipEntry[] = await listEntries(fromBase64(ZIP));
    same(entries, [
      { name: 'one.xml', size: 10 },
      { name: 'two.xml', size: 10 },
    ]);
    same(await texts(fromBase64(ZIP), { entry: 'one.xml' }), ['one']);
    same(await texts(fromBase64(ZIP), { entry: /^two/ }), ['two']);
    same((await failure(texts(fromBase64(ZIP)))).code, 'archive');
  },

  async 'consumes a feed in every way'(): Promise<void> {
    const ids = (): Feed<{ id: string | null }> => parse(BOOKS).records('book', { id: '@id' });
    const expected = [{ id: '007' }, { id: '8' }];
    same(await ids().toArray(), expected);
    same(await ids().fold((joined: string, { id }) => joined + id, '#'), '#0078');
    const found: { id: string | null }[] = [];
    for await (const item of ids()) found.push(item);
    for await (const items of ids().batches()) found.push(...items);
    const reader = ids().stream().getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) found.push(next.value);
    same(found, [...expected, ...expected, ...expected]);
  },

  async 'delivers every kind of event'(): Promise<void> {
    const reader: XmlReader = parse(
      '<?xml version="1.0" encoding="UTF-8" standalone="no"?><!DOCTYPE a PUBLIC "p" "s" [<!ATTLIST a d CDATA "e">]>' +
        '<a b="c">t<![CDATA[<]]><!--n--><?go on?></a>',
      { include: ['cdata', 'comment', 'instruction', 'doctype'] },
    );
    const declaration: Declaration | null = await reader.declaration();
    same(declaration, { version: '1.0', encoding: 'UTF-8', standalone: false });
    const internalSubset = '<!ATTLIST a d CDATA "e">';
    const expected: XmlEvent[] = [
      { type: 'doctype', name: 'a', publicId: 'p', systemId: 's', internalSubset } satisfies XmlDoctypeEvent,
      { type: 'start', name: 'a', attributes: { b: 'c', d: 'e' } } satisfies XmlStartEvent,
      { type: 'text', text: 't' } satisfies XmlTextEvent,
      { type: 'cdata', text: '<' } satisfies XmlCdataEvent,
      { type: 'comment', text: 'n' } satisfies XmlCommentEvent,
      { type: 'instruction', target: 'go', data: 'on' } satisfies XmlInstructionEvent,
      { type: 'end', name: 'a' } satisfies XmlEndEvent,
    ];
    same(await reader.toArray(), expected);
  },

  async 'takes the options that shape events'(): Promise<void> {
    const spaced = '<a> <b> x  y </b></a>';
    same(await texts(spaced), ['x  y ']);
    same(await texts(spaced, { whitespace: 'trim-start' }), ['x  y ']);
    same(await texts(spaced, { whitespace: 'keep' }), [' ', ' x  y ']);
    same(await texts(spaced, { whitespace: 'drop-blank' }), [' x  y ']);
    same(await texts(spaced, { whitespace: 'trim' }), ['x  y']);
    same(await texts(spaced, { whitespace: 'collapse' }), ['x y']);
    const named = { name: 'p:a', uri: 'u', localName: 'a' };
    same(await parse('<p:a xmlns:p="u"/>', { namespaces: true }).toArray(), [
      { type: 'start', ...named, attributes: { 'xmlns:p': 'u' }, namespaces: { p: 'u' } },
      { type: 'end', ...named },
    ]);
    const [, placed] = await parse('<a>\n <b/></a>', { positions: true }).toArray();
    same(placed, { type: 'start', name: 'b', attributes: {}, line: 2, column: 2, offset: 5 });
    same((await parse('<a>abc</a>', { splitText: 2 }).toArray()).slice(1, 3), [
      { type: 'text', text: 'ab', more: true },
      { type: 'text', text: 'c' },
    ]);
  },

  async 'takes the options that say how to read'(): Promise<void> {
    same(await texts('<a>1</a>', { structure: 'document' }), ['1']);
    same(await texts('<a>1</a><a>2</a>', { structure: 'sequence' }), ['1', '2']);
    same(await texts('</z><a>1</a><b>', { structure: 'slice' }), ['1']);
    const late = '\n<?xml version="1.0"?><a>1</a>';
    same((await failure(texts(late, { mode: 'strict' }))).code, 'misplaced-declaration');
    same(await texts(late, { mode: 'tolerant' }), ['1']);
    same(await texts('<a>1 & 2</a>', { mode: 'recover' }), ['1 & 2']);
    same(await texts(Uint8Array.of(60, 97, 62, 0xe6, 60, 47, 97, 62), { encoding: 'windows-1251' }), ['ж']);
    same(await texts('<a>&e;</a>', { entities: { e: '<é>' } }), ['<é>']);
    for (const content of ['é', new TextEncoder().encode('é'), new Blob(['é'])]) {
      same(await texts('<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a>&e;</a>', { external: { 'e.xml': content } }), [
        'é',
      ]);
    }
  },

  async 'takes every limit'(): Promise<void> {
    const limits: Limits = {
      depth: 1,
      attributes: 1,
      namespaces: 1,
      nameBytes: 4,
      tokenBytes: 16,
      expansion: 1,
      inputBytes: 32,
    };
    const document =
      `<!DOCTYPE root [<!ENTITY e "${'x'.repeat(100_000)}">]>` +
      `<root xmlns:a="u" xmlns:b="v"><longer>${'&e;'.repeat(90)}</longer></root>`;
    same((await texts(document, { namespaces: true }))[0].length, 9_000_000);
    for (const [name, value] of Object.entries(limits)) {
      const error = await failure(texts(document, { namespaces: true, limits: { [name]: value } }));
      same([error.code, error.message.includes(`limits.${name}`)], ['limit', true]);
    }
  },

  async 'reports progress and warnings'(): Promise<void> {
    const reports: Progress[] = [];
    const warnings: XmlWarning[] = [];
    const reader = parse(new Blob(['<a>1 & 2</a>']), {
      mode: 'recover',
      onProgress: (progress: Progress) => reports.push(progress),
      onWarning: (warning: XmlWarning) => warnings.push(warning),
    });
    await reader.toArray();
    same(reports.pop(), { bytesRead: 12, totalBytes: 12 });
    same(reader.warnings, warnings);
    same(
      warnings.map(({ code, message, line, column, offset }) => [code, message.includes('&'), line, column, offset]),
      [['unescaped-character', true, 1, 6, 5]],
    );
  },

  async 'fails with an XmlError, or a TypeError for a wrong call'(): Promise<void> {
    const error = await failure(parse('<a>\n<b></a>').fold((count: number) => count + 1, 0));
    const code: XmlErrorCode = error.code;
    same([error instanceof XmlError, error instanceof direct.XmlError, error instanceof Error], [true, true, true]);
    same([error.name, code, error.line, error.column, error.offset], ['XmlError', 'mismatched-tag', 2, 4, 7]);
    same([error.excerpt.includes('<b></a>'), error.partial], [true, 2]);
    const made = new XmlError('source', 'Mine.', { line: 1, column: 2, offset: 3, excerpt: 'x', cause: 4 });
    same([made.code, made.message, made.line, made.column, made.offset], ['source', 'Mine.', 1, 2, 3]);
    same([made.excerpt, made.cause, new XmlError('limit', 'Mine.').line], ['x', 4, 0]);
    // @ts-expect-error
    same((await failure(Promise.resolve().then(() => parse('<a/>', { mode: 'lax' })))).name, 'TypeError');
    same((await failure(Promise.resolve().then(() => parse('<a/>').elements('a[')))).code, 'invalid-path');
  },

  async 'stops for a signal, cancel and close'(): Promise<void> {
    const controller = new AbortController();
    const aborted = failure(parse(new ReadableStream(), { signal: controller.signal }).toArray());
    controller.abort('enough');
    same(await aborted, 'enough');
    const reader = parse(new ReadableStream());
    const cancelled = failure(reader.toArray());
    reader.cancel();
    same((await cancelled).name, 'AbortError');
    const parser = createParser();
    const closed = failure(parser.parse(new ReadableStream()).toArray());
    parser.close();
    same([(await closed).name, (await failure(parser.parse('<a/>').toArray())).code], ['AbortError', 'worker']);
  },

  async 'reads records with every field'(): Promise<void> {
    const price: Field<number | null> = field.number('price', { invalid: 'null' });
    const item: ShapeItem = { text: '.' };
    const shape = {
      id: '@id',
      nested: { title: 'title' },
      price,
      sold: field.boolean('sold', { invalid: 'error' }),
      markup: field.xml('title'),
      first: field.one('by', { name: '.' }),
      names: field.many('by'),
      prices: field.many('price', field.number('.', { invalid: 'null' })),
    } satisfies Shape;
    type Book = {
      id: string | null;
      nested: { title: string | null };
      price: number | null;
      sold: boolean | null;
      markup: string | null;
      first: { name: string | null } | null;
      names: string[];
      prices: (number | null)[];
    };
    const salt: Infer<typeof shape> = {
      id: '007',
      nested: { title: 'Salt & Stone' },
      price: 12.5,
      sold: true,
      markup: '<title>Salt &amp; Stone</title>',
      first: { name: 'Ada' },
      names: ['Ada', 'Bo'],
      prices: [12.5],
    } satisfies Book;
    const books: Book[] = await parse(BOOKS).records('/shelf/book', shape).toArray();
    same(books[0], salt);
    same([books[1].price, books[1].sold, books[1].first, books[1].names], [null, null, null, []]);
    const [element] = await parse(BOOKS).elements('book').toArray();
    const extracted: Book = extract(element, shape);
    same(extracted, salt);
    same(await parse(BOOKS).records('book[@id="8"]', { shelf: '../@name', item }).toArray(), [
      { shelf: 's', item: { text: 'Ashx' } },
    ]);
    const strict = parse(BOOKS).records('book', { price: field.number('price') });
    same((await failure(strict.toArray())).code, 'invalid-value');
    same(await direct.parse(BOOKS).records('book', shape).toArray(), books);
  },

  async 'reads records without a shape, and by namespace'(): Promise<void> {
    const records: XmlRecord[] = await parse(BOOKS, { arrays: ['title'] })
      .records('book')
      .toArray();
    same(records[1], { '@id': '8', title: ['Ash'], price: 'x' });
    const prefixes = { q: 'u' };
    const document = '<a xmlns="u"><b><c>1</c></b></a>';
    same(await parse(document, { prefixes }).records('q:b', { c: 'q:c' }).toArray(), [{ c: '1' }]);
    const [b] = select(await parse(document).tree(), 'q:b', { prefixes });
    same(extract(await parse(document).tree().then(rootOf), { c: 'q:b/q:c' }, { prefixes }), { c: textOf(b) });
  },

  async 'reads trees and outlines'(): Promise<void> {
    const tree: XmlDocument = await parse('<a b="c">t</a>').tree();
    const child: XmlNode = { type: 'text', text: 't' };
    const root: XmlElement = { type: 'element', name: 'a', attributes: { b: 'c' }, children: [child] };
    same(tree, { type: 'document', declaration: null, children: [root] });
    same([textOf(tree), textOf(child), select(tree, 'a')], ['t', 't', [root]]);
    same(toElement('a', { '@b': 'c', '#text': 't' }), root);
    const updates: Outline[] = [];
    const outline = await parse('<a><b c="d">t</b><b/></a>').outline({
      onUpdate: (soFar: Outline) => updates.push(soFar),
    });
    const elements: OutlineElement[] = [
      { path: '/a', count: 1, repeats: false, attributes: {}, sample: null },
      { path: '/a/b', count: 2, repeats: true, attributes: { c: { count: 1, sample: 'd' } }, sample: 't' },
    ];
    same([outline, updates.pop()], Array(2).fill({ elements, truncated: false } satisfies Outline));
    same((await parse('<a/>').outline()).elements.length, 1);
  },

  async 'writes XML'(): Promise<void> {
    const document = '<a><b>&lt;</b></a>';
    const tree = await parse(document).tree();
    same(
      [serialize(tree), serialize(rootOf(tree)), serialize(await parse(document).toArray())],
      Array(3).fill(document),
    );
    const options: SerializeOptions = { indent: ' ', declaration: false };
    same(serialize(tree, options).trim(), '<a>\n <b>&lt;</b>\n</a>');
    const declaration: Declaration = { version: '1.0', encoding: null, standalone: true };
    same(serialize(tree, { declaration }).includes('standalone="yes"'), true);
    const stream = serializeStream(parse(document), { declaration: true });
    same(/^<\?xml .*\?>\s*<a><b>&lt;<\/b><\/a>\s*$/.test(await new Response(stream).text()), true);
    const { value = new Uint8Array() } = await serializeStream([rootOf(tree)])
      .getReader()
      .read();
    same(await new Blob([value]).text(), document);
  },

  async 'makes parsers of its own from either entry'(): Promise<void> {
    const entry: typeof Main = direct;
    same(await entry.listEntries(fromBase64(ZIP)), await listEntries(fromBase64(ZIP)));
    // The page that runs this serves the `xmlfold/worker` entry there. Under Node the option is ignored.
    const createWorker = (): Worker => new Worker('/xmlfold-worker.js');
    const choices: ParserOptions[] = [
      { workers: 2, scanner: 'auto' },
      { scanner: 'simd' },
      { scanner: 'portable' },
      { createWorker },
    ];
    for (const options of choices) {
      for (const parser of [createParser(options), entry.createParser(options)] satisfies Parser[]) {
        const { parse: parseThere, listEntries: listThere, close } = parser;
        same(await parseThere(BOOKS).records('by', { name: '.' }).toArray(), [{ name: 'Ada' }, { name: 'Bo' }]);
        same((await listThere(fromBase64(ZIP))).length, 2);
        close();
      }
    }
    const { extract: read, field: fields, select: find, serialize: write, textOf: text, toElement: make } = entry;
    const element = make('a', { b: '1' });
    same([read(element, { b: fields.number('b') }), text(find(element, 'b')[0])], [{ b: 1 }, '1']);
    same(await new Response(entry.serializeStream([element])).text(), write(element));
  },
};

/** Runs every check, and gives a line for each that failed. */
export async function findBreaks(): Promise<string[]> {
  const breaks: string[] = [];
  for (const [name, check] of Object.entries(checks)) await check().catch((error) => breaks.push(`${name}: ${error}`));
  return breaks;
}

async function texts(source: Source, options?: ParseOptions): Promise<string[]> {
  return (await parse(source, options).toArray()).flatMap((event) => (event.type === 'text' ? [event.text] : []));
}

function failure(promise: Promise<unknown>): Promise<XmlError> {
  return promise.then(
    () => Promise.reject(new Error('Expected a failure.')),
    (error) => error,
  );
}

function rootOf(tree: XmlDocument): XmlElement {
  return tree.children[0] as XmlElement;
}

function fromBase64(text: string): Blob {
  return new Blob([Uint8Array.from(atob(text), (character) => character.charCodeAt(0))]);
}

function same(actual: unknown, expected: unknown): void {
  const [found, wanted] = [actual, expected].map((value) => JSON.stringify(value, withSortedKeys));
  if (found !== wanted) throw new Error(`Expected ${wanted}, but found ${found}.`);
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (!value || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
