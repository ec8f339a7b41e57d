/** Errors and warnings, and the plain data that they cross the thread as. */
import type { Place } from './events.ts';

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
  | 'invalid-value'
  | 'limit'
  | 'source'
  | 'worker';

/** Something that was tolerated or repaired. `line` and `column` are 0 where it has no place. */
export type XmlWarning = Place & { code: XmlErrorCode; message: string };

/** An error as data, because Comlink keeps only the name, message and stack of one that is thrown. */
export type Fault = XmlWarning & { excerpt: string };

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
  /** What `fold`, `toArray` or `tree` had gathered before the fault. */
  declare partial?: unknown;

  constructor(
    code: XmlErrorCode,
    message: string,
    details: Partial<Place> & { excerpt?: string; cause?: unknown } = {},
  ) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.line = details.line ?? 0;
    this.column = details.column ?? 0;
    this.offset = details.offset ?? 0;
    this.excerpt = details.excerpt ?? '';
  }
}

/** Anything but an `XmlError` is the parser's own failure. */
export function toFault(error: unknown): Fault {
  const { code, message, line, column, offset, excerpt } =
    error instanceof XmlError ? error : new XmlError('worker', `The parser failed: ${error}`);
  return { code, message, line, column, offset, excerpt };
}

/** Builds every message the same way: the problem, its place, then what would get past it. */
export function composeMessage(problem: string, place: Place | null, advice = ''): string {
  const where = place?.line ? ` (line ${place.line}, column ${place.column})` : '';
  return `${problem}${where}.${advice && ` ${advice}`}`;
}

/** Keeps users' text in a message short. */
export function shorten(text: string, length = 60): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
}
