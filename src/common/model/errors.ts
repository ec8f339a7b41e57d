/** Errors and warnings, and the plain data that they cross the thread as. */
import type { Place } from './events.ts';
import type { Limits, Mode, Structure } from './settings.ts';

/** What went wrong. Errors and warnings share these codes. */
export type XmlErrorCode =
  | 'syntax'
  | 'not-xml'
  | 'unexpected-end'
  | 'mismatched-tag'
  | 'multiple-roots'
  | 'text-outside-root'
  | 'misplaced-declaration'
  | 'duplicate-attribute'
  | 'unescaped-character'
  | 'invalid-character'
  | 'undefined-entity'
  | 'external-entity'
  | 'invalid-doctype'
  | 'undeclared-prefix'
  | 'invalid-bytes'
  | 'encoding-mismatch'
  | 'unsupported-encoding'
  | 'archive'
  | 'invalid-path'
  | 'no-match'
  | 'late-context'
  | 'nested-match'
  | 'stale-index'
  | 'invalid-value'
  | 'limit'
  | 'source'
  | 'worker';

/** Something that was tolerated or repaired. `line` and `column` are 0 where it has no place. */
export type XmlWarning = Place & {
  code: XmlErrorCode;
  message: string;
  /** Among many documents, the name of the archive entry, or else of the File, that it concerns. */
  entry?: string | null;
};

/** What `onInvalid` is told of a value that cannot be converted, or is required and missing. */
export type InvalidValue = Place & {
  /** The field's keys from the top of the shape, such as `price.amount`. */
  key: string;
  /** As the document has it, or `''` for a missing value, whose place is its record's. */
  text: string;
  message: string;
  /** Among many documents, the name of the archive entry, or else of the File, that holds it. */
  entry: string | null;
};

/** Options of `parse` that may get past a fault. */
export type Remedy = {
  mode?: Mode;
  structure?: Structure;
  encoding?: string;
  entries?: true;
  limits?: Partial<Limits>;
};

/** An error as data, because Comlink keeps only the name, message and stack of one that is thrown. */
export type Fault = XmlWarning & { excerpt: string; remedy: Remedy | null };

/** A fault in the document, its source or the worker. */
export class XmlError extends Error {
  override readonly name: string = 'XmlError';
  readonly code: XmlErrorCode;
  /** From 1, or 0 where the fault has no place. */
  readonly line: number;
  /** From 1, in code points, or 0 where the fault has no place. */
  readonly column: number;
  /** Bytes into the unpacked document. Other encodings count as if they were UTF-8. */
  readonly offset: number;
  /** The line around the fault, shortened, with a caret under it. Empty where the fault has no place. */
  readonly excerpt: string;
  /** Among many documents, the name of the archive entry, or else of the File, that holds the fault. */
  readonly entry: string | null;
  /** The options that the message suggests, to add to those of the parse for another try. */
  readonly remedy: Remedy | null;
  /** What `fold`, `toArray` or `tree` had gathered before the fault. */
  declare partial?: unknown;

  constructor(code: XmlErrorCode, message: string, details: Partial<Fault> & { cause?: unknown } = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.line = details.line ?? 0;
    this.column = details.column ?? 0;
    this.offset = details.offset ?? 0;
    this.excerpt = details.excerpt ?? '';
    this.entry = details.entry ?? null;
    this.remedy = details.remedy ?? null;
  }
}

/** Anything but an `XmlError` is the parser's own failure, whose stack trace is kept as the cause. */
export function toFault(error: unknown): Fault & { cause?: string } {
  const { code, message, line, column, offset, excerpt, remedy } =
    error instanceof XmlError ? error : new XmlError('worker', `The parser failed: ${error}`);
  const fault = { code, message, line, column, offset, excerpt, remedy };
  return error instanceof Error && !(error instanceof XmlError) ? { ...fault, cause: error.stack } : fault;
}

/** `advice` tells a person how to get past the fault, and `remedy` gives a program the first option that it names. */
export function errorWithAdvice(
  code: XmlErrorCode,
  problem: string,
  place: (Place & Partial<Fault>) | null,
  advice = '',
  remedy?: Remedy | null,
): XmlError {
  return new XmlError(code, composeMessage(problem, place, advice), { remedy, ...place });
}

/**
 * `problem` is followed by the limit, as in "An element has more attributes than" 65,536. The remedy raises the limit
 * tenfold and never lifts it, so that trying it on a hostile file is still bounded.
 */
export function limitError(
  name: keyof Limits,
  limit: number,
  problem: string,
  place: Place | null,
  more = '',
): XmlError {
  const advice = `Raise limits.${name} if you trust this input.${more}`;
  const message = composeMessage(`${problem} the limit of ${limit.toLocaleString('en')}`, place, advice);
  return new XmlError('limit', message, { ...place, remedy: { limits: { [name]: 10 * limit || 1 } } });
}

/** Builds every message the same way: the problem, its place, then what would get past it. */
export function composeMessage(problem: string, place: Place | null, advice = ''): string {
  const where = place?.line ? ` (line ${place.line}, column ${place.column})` : '';
  return `${problem}${where}.${advice && ` ${advice}`}`;
}

/** Says which of many documents an error or a warning concerns. */
export function inEntry<T extends XmlWarning>(fault: T, entry: string | null): T {
  return entry === null ? fault : { ...fault, entry, message: `In "${shorten(entry, 200)}": ${fault.message}` };
}

/** Keeps users' text in a message short. The result is a copy, since in V8 a slice keeps all of its text alive. */
export function shorten(text: string, length = 60): string {
  // V8 makes no slice of fewer than 13 characters.
  if (text.length <= Math.min(length, 12)) return text;
  const start = text.slice(0, length).split('').join('');
  return text.length > length ? `${start.replace(/[\ud800-\udbff]$/, '')}…` : start;
}
