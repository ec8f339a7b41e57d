/** Reduces every kind of source to a Blob, which the service reads itself, or to an iterator of chunks. */
import { XmlError } from '../../common/model/errors.ts';
import type { Charset } from '../../common/wire/protocol.ts';
import { asBytes, isBlob, showValue, tagOf } from '../platform/platform-types.ts';
import { type ChunkIterator, PIECE_SIZE } from './chunk-pump.ts';

/** A piece of a document. It may end anywhere, even inside a character. */
export type Chunk = string | ArrayBuffer | ArrayBufferView;

/** A document, or with an array of Blobs or a `FileList`, one for each. A string is the text, never a URL. */
export type Source =
  Chunk | Blob | ArrayLike<Blob> | Response | ReadableStream<Chunk> | Iterable<Chunk> | AsyncIterable<Chunk>;

export type Input = {
  blob?: Blob | Blob[];
  /** A whole string, for the service to read twice. */
  text?: string;
  /** Present unless `blob` or `text` is. Nothing is locked or read before it is called. */
  openChunks?: () => ChunkIterator;
  /** At hand, and small enough to be sent whole without waiting for the service. */
  isSmall?: boolean;
  totalBytes?: number;
  charset?: Charset;
  /** Why the source must not be read at all. */
  refusal?: XmlError;
};

/** A Node `Readable`. Only a request that a server received has a `method`. */
type NodeReadable = AsyncIterable<unknown> & { destroy(): void; method?: string | null };

/** What to do with things that are often taken for a source, by their tag. */
const HINTS: Record<string, string> = {
  Promise: ' Await it first.',
  URL: ' Pass the response of fetch(url), or the bytes of the file.',
  Request: ' Pass request.body, or the response of fetch(request).',
};

export function toInput(source: unknown): Input {
  const bytes = asBytes(source);
  const whole = typeof source === 'string' ? source : bytes;
  if (whole !== null) {
    return { openChunks: () => [whole].values(), isSmall: whole.length < PIECE_SIZE, totalBytes: bytes?.length };
  }
  if (isBlob(source)) return { blob: source, totalBytes: source.size };
  const blobs = Array.isArray(source) || tagOf(source) === 'FileList' ? Array.from(source as Blob[]) : [];
  if (blobs.length && blobs.every(isBlob))
    return { blob: blobs, totalBytes: blobs.reduce((sum, { size }) => sum + size, 0) };

  const object = Object(source);
  if ('bodyUsed' in object && 'ok' in object) return fromResponse(object);
  // Not as an async iterable: Safari's streams are none, and an iterator cannot cancel during a pending read.
  if (typeof object.getReader === 'function') return { openChunks: () => iterateStream(object) };
  const iterate = object[Symbol.asyncIterator] ?? object[Symbol.iterator];
  if (typeof iterate === 'function') {
    return { openChunks: () => (object.pipe && object.destroy ? iterateReadable(object) : iterate.call(object)) };
  }

  throw new TypeError(
    'Expected the source to be a string, bytes, a Blob, a Response, a ReadableStream or an iterable of chunks, ' +
      `but found ${showValue(source)}.${HINTS[tagOf(source)] ?? ''}`,
  );
}

/** For `lookAhead`. A string does not become a Blob, whose encoding would be looked for and whose faults would be hidden. */
export function toRepeatableInput(source: unknown): Input {
  if (typeof source === 'string') return { text: source };
  const bytes = asBytes(source);
  const input = toInput(bytes ? new Blob([bytes.slice()]) : source);
  // An empty list of files is an empty input, as it is without the option.
  if ((source as Blob[]).length === 0) return { text: '' };
  if (input.blob) return input;
  throw new TypeError(
    `Expected the source to be a string, bytes or Blobs, which lookAhead reads twice, but found ${showValue(source)}.`,
  );
}

function fromResponse({ ok, status, statusText, headers, body, bodyUsed }: Response): Input {
  if (!ok) {
    const found = `${status} ${statusText}`.trim();
    return { refusal: new XmlError('source', `Expected a successful response, but its status is ${found}.`) };
  }
  if (bodyUsed) throw new TypeError("The response's body has already been read.");
  const length = headers.get('content-length') ?? '';
  const type = headers.get('content-type') ?? '';
  const label = /;\s*charset=["']?([^\s"';]+)/i.exec(type)?.[1];
  return {
    ...toInput(body ?? []),
    // Under a Content-Encoding the length counts compressed bytes, while the body yields plain ones.
    totalBytes: /^\d+$/.test(length) && !headers.has('content-encoding') ? Number(length) : undefined,
    charset: label ? { label, outranks: /^(text\/|[^;]*(\/xml|\+xml))/i.test(type) } : undefined,
  };
}

function iterateStream(stream: ReadableStream): AsyncIterator<unknown, unknown> {
  const reader = stream.getReader();
  return {
    async next(): Promise<IteratorResult<unknown>> {
      const result = await reader.read();
      if (result.done) reader.releaseLock();
      return result;
    },
    async return(reason: unknown): Promise<IteratorResult<unknown>> {
      const cancelled = reader.cancel(reason);
      reader.releaseLock();
      return { done: true, value: await cancelled };
    },
  };
}

/** A Readable's own iterator closes it only between two reads: not before the first, nor while one is pending. */
function iterateReadable(stream: NodeReadable): AsyncIterator<unknown, unknown> {
  const chunks = stream[Symbol.asyncIterator]();
  return {
    next: (): Promise<IteratorResult<unknown>> => chunks.next(),
    async return(): Promise<IteratorResult<unknown>> {
      // As that iterator does, this spares a server's socket, so that the server can still answer.
      if (stream.method) Reflect.set(stream, 'socket', null);
      stream.destroy();
      return { done: true, value: await chunks.return?.() };
    },
  };
}
