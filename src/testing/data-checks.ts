/**
 * The checks on the cases and the corpus, written once. Vitest runs them under Node, and the same module runs
 * them in each browser, so it may use nothing that only one of those has.
 */
import type { ParseOptions, Source, XmlError, XmlEvent, XmlReader, XmlWarning } from '../client/index.ts';

export type Parse = (source: Source, options?: ParseOptions) => XmlReader;
type Bytes = Uint8Array<ArrayBuffer>;

/** One way to hand a file's bytes to the parser. */
export type Way = (bytes: Bytes) => Source;

/** What a row asks for and what was found, in a form that is the same exactly when its JSON is. */
export type Comparison = { expected: unknown; actual: unknown };

export type CaseRow = {
  file: string;
  about: string;
  options: ParseOptions;
  events?: XmlEvent[];
  warnings?: string[];
  error?: { code: string; line?: number; column?: number; mentions?: string };
};

export type CorpusRow = {
  file: string;
  about: string;
  options?: ParseOptions;
  elements: number;
  attributes: number;
  texts: number;
  sha256: string;
};

export function asFile(bytes: Bytes): Source {
  return new File([bytes], 'upload');
}

export function asStream(bytes: Bytes): Source {
  return new Blob([bytes]).stream();
}

export function inChunks(size: number): (bytes: Bytes) => Generator<Bytes | string> {
  return function* (bytes: Bytes): Generator<Bytes | string> {
    for (let start = 0; start < bytes.length; start += size) {
      yield bytes.subarray(start, start + size);
      // The client gathers small chunks, but never across a string. This keeps each split all the way to the parser.
      yield '';
    }
  };
}

export async function checkCase(parse: Parse, source: Source, row: CaseRow): Promise<Comparison> {
  const expected = row.error ? { error: row.error } : success(row.events ?? [], row.warnings ?? []);
  const warnings: string[] = [];
  const onWarning = ({ code }: XmlWarning): number => warnings.push(code);
  try {
    const events = await parse(source, { ...row.options, onWarning }).toArray();
    return { expected, actual: success(events, warnings) };
  } catch (error) {
    return { expected, actual: { error: failure(error as XmlError, row.error) } };
  }
}

/** The row holds expat's reading: counts, and a hash of every event's fields, each followed by a NUL. */
export async function checkCorpusFile(parse: Parse, source: Source, row: CorpusRow): Promise<Comparison> {
  const counts = { elements: 0, attributes: 0, texts: 0 };
  const fields: string[] = [];
  for await (const event of parse(source, { ...row.options, whitespace: 'keep' })) {
    if (event.type === 'start') {
      const attributes = Object.entries(event.attributes);
      counts.elements++;
      counts.attributes += attributes.length;
      fields.push('S', event.name, ...attributes.flat());
    } else if (event.type === 'text') {
      counts.texts++;
      fields.push('T', event.text);
    } else {
      fields.push(...(event.type === 'end' ? ['E', event.name] : [event.type]));
    }
  }
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(`${fields.join('\0')}\0`));
  const sha256 = Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
  return {
    expected: { elements: row.elements, attributes: row.attributes, texts: row.texts, sha256: row.sha256 },
    actual: { ...counts, sha256 },
  };
}

/** The order of an event's keys is free, but that of its attributes is not, and a key that is undefined shows. */
function success(events: XmlEvent[], warnings: string[]): unknown {
  return {
    events: events.map((event) => JSON.stringify(Object.entries(event).sort(([a], [b]) => a.localeCompare(b)))),
    warnings: [...new Set(warnings)].sort(),
  };
}

/** The fields that the row gives, in its order. An error that no row expected is shown whole. */
export function failure(error: XmlError, wanted: CaseRow['error']): unknown {
  if (wanted === undefined || error.name !== 'XmlError') return String(error);
  const { code, line, column, message } = error;
  const found = { code, line, column, mentions: message.includes(wanted.mentions ?? '') ? wanted.mentions : message };
  return Object.fromEntries(Object.keys(wanted).map((key) => [key, found[key as keyof typeof found]]));
}
