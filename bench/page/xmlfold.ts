/** The jobs that xmlfold is measured on. The page has loaded the built package as the global `xmlfold`. */
import type { ParseOptions, Shape, XmlEvent, XmlNode } from '../../src/client/index.ts';
import type { Contender, Fields, RecordQuery, Tally, Work } from './contender.ts';

export const ownContenders: Record<string, Contender> = {
  events: eventsWith({}),
  // `time` calls `prepare()` before it starts the clock.
  prepared: eventsWith({}),
  keep: eventsWith({ whitespace: 'keep' }),
  namespaces: eventsWith({ namespaces: true }),
  positions: eventsWith({ positions: true }),
  async portable(file: Blob, tally: Tally): Promise<void> {
    await xmlfold.createParser({ scanner: 'portable' }).parse(file).fold(touchEvent, tally);
  },
  async full(file: Blob, tally: Tally): Promise<void> {
    await (await loadFullEntry()).parse(file, { entries: true }).fold(touchEvent, tally);
  },
  async loop(file: Blob, tally: Tally): Promise<void> {
    for await (const event of xmlfold.parse(file)) touchEvent(tally, event);
  },
  async stream(file: Blob, tally: Tally): Promise<void> {
    const reader = xmlfold.parse(file).stream().getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) touchEvent(tally, next.value);
  },
  async rows(file: Blob, tally: Tally, work: Work): Promise<void> {
    const { path, fields } = queryOf(work);
    await xmlfold.parse(file).records(path, shapeOf(fields)).fold(touchRecord, tally);
  },
  csv: tableWith('csv'),
  jsonl: tableWith('jsonLines'),
  'portable-csv': tableWith('csv', 'portable'),
  async shapeless(file: Blob, tally: Tally, work: Work): Promise<void> {
    await xmlfold.parse(file).records(queryOf(work).path).fold(touchRecord, tally);
  },
  async outline(file: Blob, tally: Tally): Promise<void> {
    for (const { count } of (await xmlfold.parse(file).outline()).elements) tally.elements += count;
  },
  async tree(file: Blob, tally: Tally): Promise<void> {
    walk((await xmlfold.parse(file).tree()).children, tally);
  },
};

/** `time` calls this before it starts the clock, as the main entry too is loaded by then. */
export function loadFullEntry(): Promise<typeof xmlfold> {
  const url = '/dist/full.js';
  return import(/* @vite-ignore */ url);
}

function eventsWith(options: ParseOptions): Contender {
  return async (file: Blob, tally: Tally): Promise<void> => {
    await xmlfold.parse(file, options).fold(touchEvent, tally);
  };
}

function tableWith(method: 'csv' | 'jsonLines', scanner?: 'portable'): Contender {
  return async (file: Blob, tally: Tally, work: Work): Promise<void> => {
    const { path, fields } = queryOf(work);
    const { parse } = scanner ? xmlfold.createParser({ scanner }) : xmlfold;
    const reader = parse(file).records(path, shapeOf(fields))[method]().getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) tally.bytes += next.value.length;
  };
}

function queryOf({ query }: Work): RecordQuery {
  if (query === null) throw new Error('No element repeats, so there are no records to read.');
  return query;
}

function shapeOf(fields: Fields): Shape {
  const { many } = xmlfold.field;
  return Object.fromEntries(
    Object.entries(fields).map(([path, kind]) => [
      path,
      kind === 'text' ? path : kind === 'texts' ? many(path) : many(path, shapeOf(kind)),
    ]),
  );
}

function touchEvent(tally: Tally, event: XmlEvent): Tally {
  if (event.type === 'start') {
    tally.start(event.name);
    tally.attributes(event.attributes);
  } else if (event.type === 'end') tally.touch(event.name);
  else if (event.type === 'text') tally.touch(event.text);
  return tally;
}

function touchRecord(tally: Tally, record: unknown): Tally {
  tally.records++;
  touchValue(tally, record);
  return tally;
}

function touchValue(tally: Tally, value: unknown): void {
  if (typeof value === 'string') tally.touch(value);
  else if (Array.isArray(value)) for (const item of value) touchValue(tally, item);
  else if (value) for (const key in value) touchValue(tally, (value as Record<string, unknown>)[key]);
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
