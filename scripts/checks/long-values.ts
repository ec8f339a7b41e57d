/** For `limits.ts`: single values so long that work which takes memory or stack for each character would crash. */
import { createHash } from 'node:crypto';
import type { ParseOptions, ShapeItem, XmlReader } from '../../src/client/direct.ts';
import { xmlfold } from '../harness/built-package.ts';

/** A text that is a unit many times over, between a start and an end. */
type Repeated = [start: string, unit: string, end: string];
type Pieces = Iterable<unknown> | AsyncIterable<unknown>;
type Read = (reader: XmlReader) => Pieces | Promise<Pieces>;
type LongValue = [about: string, document: Repeated, read: Read, result: Repeated, options?: ParseOptions];

const { field, serializeStream, toCsv }: typeof xmlfold = xmlfold;
const UNITS_IN_CHUNK = 10_000;
const COLLAPSE: ParseOptions = { whitespace: 'collapse' };

/** The "€" in most of these makes V8 take two bytes for every character of the value. */
export const LONG_VALUES: LongValue[] = [
  ['collapsed in events', ['<e>€', 'a\n', 'z</e>'], texts, ['€', 'a ', 'z'], COLLAPSE],
  ['collapsed in a record', ['<e>€', 'a\n', 'z</e>'], value('.'), ['€', 'a ', 'z'], COLLAPSE],
  ['joined', ['<e>€', '|', '</e>'], csv(field.many('.'), '|'), ['€', '\\|', '\r\n']],
  ['quoted', ['<e>€', '"', '</e>'], csv('.'), ['"€', '""', '"\r\n']],
  ['quoted in a list', ['<e>€', '"', '</e>'], csv(field.many('.')), ['"[""€', '\\""', '""]"\r\n']],
  // No "€" in these two, since `toCsv` holds a whole row as a string.
  ['quoted by toCsv', ['<e>', '"', '</e>'], csvOfObjects('.'), ['"', '""', '"\r\n']],
  [
    'quoted in a list by toCsv',
    ['<e>', 'abc"', '</e>'],
    csvOfObjects(field.many('.')),
    ['"[""', 'abc\\""', '""]"\r\n'],
  ],
  ['that is a signed number', ['<e>-1', ',1.5', '</e>'], csv('.'), ['"-1', ',1.5', '"\r\n']],
  ['that is a formula', ['<e>-1', ',1.5', '+A1</e>'], csv('.'), ['"\'-1', ',1.5', '+A1"\r\n']],
  ['as JSON Lines without a shape', ['<e>€', '"', '</e>'], lines, ['"€', '\\"', '"\n']],
  [
    'in groups of digits',
    ['<e>1', '’000', 'e-99999999</e>'],
    value(field.number('.', { decimal: '.' })),
    ['0', '', ''],
  ],
  [
    'that is no date',
    ['<e>2024-03-09T10:30:00.', '1', '\nZ</e>'],
    value(field.date('.', { invalid: 'null' })),
    ['null', '', ''],
  ],
  ['as markup, escaped', ["<e k='", 'abc"', "'/>"], value(field.xml('.')), ['<e k="', 'abc&quot;', '"/>']],
  ['as markup of many tags', ['<e>', '<b>x</b>', '</e>'], value(field.xml('.')), ['<e>', '<b>x</b>', '</e>']],
  ['written out again', ['<e>', 'abc>', '</e>'], serializeStream, ['<e>', 'abc&gt;', '</e>']],
  ['in many pieces, as events', ['<e>', 'xy<?a?>', '</e>'], texts, ['', 'xy', '']],
  ['in many pieces, as text()', ['<e>', 'xy<?a?>', '</e>'], value('text()'), ['', 'xy', '']],
  ['in many pieces, as JSON Lines', ['<e>', 'xy<?a?>', '</e>'], lines, ['"', 'xy', '"\n']],
  [
    'that is a list of tokens',
    ['<!DOCTYPE e [<!ATTLIST e k NMTOKENS #IMPLIED>]><e k=" €', 'a  ', 'z "/>'],
    value('@k'),
    ['€', 'a ', 'z'],
  ],
  ['that is a DTD', ['<!DOCTYPE e [', '\r', ']><e/>'], subset, ['', '\n', ''], { include: ['doctype'] }],
  ['that is a system id', ['<!DOCTYPE e [<!ENTITY a SYSTEM "', 'ab/', '">]><e>x</e>'], texts, ['x', '', '']],
];

/** Whether a value of about this many bytes gives the right result, on the portable scanner, which has no shortcuts. */
export async function readsLongValue([, document, read, result, options]: LongValue, bytes: number): Promise<boolean> {
  const count = Math.ceil(bytes / Buffer.byteLength(document[1]) / UNITS_IN_CHUNK);
  const reader = xmlfold.createParser({ scanner: 'portable' }).parse(chunksOf(document, count), options);
  return (await digest(await read(reader))) === (await digest(chunksOf(result, count)));
}

function* chunksOf([start, unit, end]: Repeated, count: number): Generator<string> {
  const chunk = unit.repeat(UNITS_IN_CHUNK);
  yield start;
  for (let done = 0; done < count; done++) yield chunk;
  yield end;
}

async function digest(pieces: Pieces): Promise<string> {
  const hash = createHash('sha1');
  for await (const piece of pieces) hash.update(piece instanceof Uint8Array ? piece : String(piece));
  return hash.digest('hex');
}

async function texts(reader: XmlReader): Promise<Pieces> {
  return (await reader.toArray()).map((event) => (event.type === 'text' ? event.text : ''));
}

async function subset(reader: XmlReader): Promise<Pieces> {
  return (await reader.toArray()).map((event) => (event.type === 'doctype' ? event.internalSubset : ''));
}

function value(item: ShapeItem): Read {
  return async (reader: XmlReader): Promise<Pieces> =>
    (await reader.records('e', { item }).toArray()).map(({ item }) => item);
}

function csv(item: ShapeItem, join?: string): Read {
  return (reader: XmlReader): Pieces => reader.records('e', { item }).csv({ header: false, join });
}

function csvOfObjects(item: ShapeItem): Read {
  return (reader: XmlReader): Pieces => toCsv(reader.records('e', { item }), { header: false });
}

function lines(reader: XmlReader): Pieces {
  return reader.records('e').jsonLines();
}
