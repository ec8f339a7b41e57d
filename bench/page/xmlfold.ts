/** The jobs that xmlfold is measured on. The page has loaded the built package as the global `xmlfold`. */
import type { ParseOptions, XmlEvent, XmlNode } from '../../src/client/index.ts';
import type { Contender, Tally, Work } from './contender.ts';

type Parser = Pick<typeof xmlfold, 'parse'>;
type Scanner = 'simd' | 'portable';

const parsers: Map<Scanner, Parser> = new Map();

export const ownContenders: Record<string, Contender> = {
  events: eventsWith('simd', {}),
  portable: eventsWith('portable', {}),
  namespaces: eventsWith('simd', { namespaces: true }),
  positions: eventsWith('simd', { positions: true }),
  records,
  outline,
  tree,
};

/**
 * An idle worker ends, and loses its compiled code, while the other contenders take their turns. The peers' code stays
 * warm, so a parse of a stream that never speaks keeps this one's warm too.
 */
function parserWith(scanner: Scanner): Parser {
  let parser = parsers.get(scanner);
  if (parser === undefined) {
    parser = xmlfold.createParser({ scanner, workers: 1 });
    parser.parse(new ReadableStream()).toArray();
    parsers.set(scanner, parser);
  }
  return parser;
}

function eventsWith(scanner: Scanner, options: ParseOptions): Contender {
  return async (file: File, tally: Tally): Promise<void> => {
    await parserWith(scanner).parse(file, options).fold(touchEvent, tally);
  };
}

function touchEvent(tally: Tally, event: XmlEvent): Tally {
  if (event.type === 'start') {
    tally.start(event.name);
    tally.attributes(event.attributes);
  } else if (event.type === 'end') tally.touch(event.name);
  else if (event.type === 'text') tally.touch(event.text);
  return tally;
}

async function records(file: File, tally: Tally, { query }: Work): Promise<void> {
  if (query === null) throw new Error('No element repeats, so there are no records to read.');
  const numbers = Object.entries(query.numbers ?? {}).map(([key, path]) => [key, xmlfold.field.number(path)]);
  const feed = parserWith('simd')
    .parse(file)
    .records(query.path, { ...query.texts, ...Object.fromEntries(numbers) });
  await feed.fold(touchRecord, tally);
}

function touchRecord(tally: Tally, record: Record<string, unknown>): Tally {
  tally.records++;
  for (const key in record) {
    const value = record[key];
    if (typeof value === 'string') tally.touch(value);
    else if (typeof value === 'number') tally.checksum ^= value;
  }
  return tally;
}

async function outline(file: File, tally: Tally): Promise<void> {
  for (const { count } of (await parserWith('simd').parse(file).outline()).elements) tally.elements += count;
}

async function tree(file: File, tally: Tally): Promise<void> {
  walk((await parserWith('simd').parse(file).tree()).children, tally);
}

function walk(nodes: XmlNode[], tally: Tally): void {
  for (const node of nodes) {
    if (node.type === 'element') {
      tally.start(node.name);
      tally.attributes(node.attributes);
      walk(node.children, tally);
    } else if (node.type === 'text') tally.touch(node.text);
  }
}
