/** The check of one row of the reports. Like those in `data-checks.ts`, it runs under Node and in each browser. */
import type { ParseOptions, Source, XmlError, XmlWarning } from '../client/index.ts';
import { type Comparison, failure, type Parse } from './data-checks.ts';

/** A shape as JSON: a path, a call of `field` such as `['many', 'a', { … }]`, or an object of those. */
export type WrittenShape = string | number | WrittenShape[] | { [key: string]: WrittenShape };

/** `data/README.md` says what each key means. */
export type ReportRow = {
  file: string;
  about: string;
  path?: string;
  shape?: WrittenShape;
  kinds?: Record<string, [string, WrittenShape]>;
  options?: ParseOptions;
  contentType?: string;
  full?: boolean;
  records?: unknown[];
  includes?: unknown[];
  error?: { code: string; mentions?: string };
  warnings?: string[];
  mentions?: string;
};

export type Library = { parse: Parse; field: object };

export async function checkReport({ parse, field }: Library, source: Source, row: ReportRow): Promise<Comparison> {
  const { error, records = row.includes, warnings = [], mentions } = row;
  const expected = error ? { error } : { records, warnings, mentions };
  const seen: XmlWarning[] = [];
  const reader = parse(row.contentType ? asResponse(source, row.contentType) : source, {
    ...row.options,
    onWarning: (warning: XmlWarning): number => seen.push(warning),
  });
  try {
    const feed = Reflect.apply(reader.records, reader, argumentsOf(row, field));
    const found: unknown[] = await feed.toArray();
    const codes = seen.map(({ code }): string => code);
    const messages = seen.map(({ message }) => message);
    // Where a row asks only for a part, what has that part stands as the part, and anything else is shown whole.
    const actual = {
      records: row.includes && hasAll(found, row.includes) ? row.includes : found,
      warnings: hasAll(codes, warnings) ? warnings : codes,
      mentions: mentions === undefined || messages.some((text) => text.includes(mentions)) ? mentions : messages,
    };
    return { expected, actual: JSON.parse(JSON.stringify(actual)) };
  } catch (thrown) {
    return { expected, actual: { error: failure(thrown as XmlError, error) } };
  }
}

/** Makes the calls that a written shape names. */
export function shapeFrom(written: WrittenShape, field: object): unknown {
  if (typeof written !== 'object') return written;
  if (!Array.isArray(written)) {
    return Object.fromEntries(Object.entries(written).map(([key, item]) => [key, shapeFrom(item, field)]));
  }
  const [name, ...parameters] = written;
  const takesItems = /^(one|many|required|first)$/.test(name as string);
  return Reflect.get(field, name as string)(...parameters.map((each) => (takesItems ? shapeFrom(each, field) : each)));
}

function argumentsOf({ path, shape = {}, kinds }: ReportRow, field: object): unknown[] {
  if (kinds === undefined) return [path, shapeFrom(shape, field)];
  return [Object.fromEntries(Object.entries(kinds).map(([kind, [at, each]]) => [kind, [at, shapeFrom(each, field)]]))];
}

function hasAll(found: unknown[], wanted: unknown[]): boolean {
  const texts = new Set(found.map((item) => JSON.stringify(item)));
  return wanted.every((item) => texts.has(JSON.stringify(item)));
}

/** The source is a `Blob`, or chunks as `inChunks` gives them. */
function asResponse(source: Source, contentType: string): Response {
  const headers = { 'Content-Type': contentType };
  if (source instanceof Blob) return new Response(source, { headers });
  const body = new ReadableStream<Uint8Array>({
    start(controller: ReadableStreamDefaultController<Uint8Array>): void {
      for (const chunk of source as Iterable<Uint8Array | string>) {
        if (typeof chunk !== 'string') controller.enqueue(chunk.slice());
      }
      controller.close();
    },
  });
  return new Response(body, { headers });
}
