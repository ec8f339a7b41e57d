/** The check of one row of `data/rows`. Like those in `data-checks.ts`, it runs under Node and in each browser. */
import type { ParseOptions, Source, XmlError } from '../client/index.ts';
import { asFile, type Comparison, failure, type Way } from './data-checks.ts';
import { type Library, shapeFrom, type WrittenShape } from './report-checks.ts';

/** `data/README.md` says what each key means. */
export type QueryRow = {
  name: string;
  about: string;
  xml?: string;
  files?: Record<string, string>;
  full?: boolean;
  options?: ParseOptions;
  path: string;
  shape: WrittenShape;
  recordOptions?: object;
  records?: unknown[];
  csv?: string;
  csvOptions?: object;
  error?: { code: string; mentions?: string };
  warnings?: string[];
  mentions?: string;
  invalid?: [key: string, text: string, line: number][];
};

export async function checkQuery({ parse, field }: Library, way: Way, row: QueryRow): Promise<Comparison> {
  const { error, records, csv, warnings, mentions, invalid } = row;
  const expected = error ? { error } : { records, csv, warnings, mentions, invalid };
  const reported: unknown[] = [];
  const onInvalid = ({ key, text, line }: Record<string, unknown>): number => reported.push([key, text, line]);
  const options = { ...withDates(row.recordOptions ?? {}), ...(invalid && { onInvalid }) };
  const reader = parse(sourceOf(row, way), row.options);
  try {
    const feed = Reflect.apply(reader.records, reader, [row.path, shapeFrom(row.shape, field), options]);
    const result =
      csv === undefined
        ? { records: await feed.toArray() }
        : { csv: await new Response(feed.csv(row.csvOptions)).text() };
    const messages = reader.warnings.map(({ message }) => message);
    const actual = {
      ...result,
      warnings: warnings && [...new Set(reader.warnings.map(({ code }) => code))],
      mentions: mentions === undefined || messages.some((text) => text.includes(mentions)) ? mentions : messages,
      invalid: invalid && reported,
    };
    return { expected, actual: JSON.parse(JSON.stringify(actual)) };
  } catch (thrown) {
    const isExpected =
      error?.code === 'TypeError' && thrown instanceof TypeError && thrown.message.includes(error.mentions ?? '');
    return { expected, actual: { error: isExpected ? error : failure(thrown as XmlError, error) } };
  }
}

function sourceOf({ xml, files = {}, options }: QueryRow, way: Way): Source {
  // Chunks cannot be read twice.
  if (xml !== undefined) return (options?.lookAhead ? asFile : way)(new TextEncoder().encode(xml));
  return Object.entries(files).map(
    ([name, base64]) => new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name),
  );
}

function withDates(options: object): object {
  return JSON.parse(JSON.stringify(options), (_, value) => (value?.date ? new Date(value.date) : value));
}
