/** Runs the input stage by itself, and saves text in the encodings that its tests need. */
import type { XmlError } from '../common/model/errors.ts';
import type { Formats } from '../worker/input/archive/context.ts';
import { type ChunkSource, type InputRequest, UNDECODABLE } from '../worker/input/document-input.ts';
import { openInput } from '../worker/input/open-input.ts';

export type InputOptions = Partial<InputRequest['settings']> & { charset?: string; formats?: Formats };

export type InputResult = {
  /** With `¿` for each `UNDECODABLE`. */
  text: string;
  encoding: string;
  warnings: string[];
  error: XmlError | null;
  bytesRead: number;
  chunkLengths: number[];
};

export function requestFor(source: Blob | ChunkSource, options: InputOptions = {}): InputRequest {
  const { charset, formats: _, ...settings } = options;
  return {
    source,
    charset: charset ? { label: charset, outranks: true } : null,
    settings: {
      mode: 'tolerant',
      structure: 'document',
      encoding: null,
      fallbackEncoding: null,
      entry: null,
      entries: false,
      ...settings,
    },
    warn: (): void => {},
  };
}

/** A sequence's documents must each be an `<a>` element, which is how the stand-in for the parser tells where it is. */
export async function readInput(source: Blob | ChunkSource, options: InputOptions = {}): Promise<InputResult> {
  const chunks: Buffer[] = [];
  const warnings: string[] = [];
  const input = openInput(
    {
      ...requestFor(source, options),
      warn: (code: string): void => void warnings.push(code),
    },
    options.formats,
  );
  input.watchParser((root) => root === null && /<\/a>\s*$/.test(Buffer.concat(chunks).toString()));
  let error: XmlError | null = null;
  try {
    for (let chunk = await input.read(); chunk; chunk = await input.read()) chunks.push(Buffer.from(chunk));
  } catch (thrown) {
    error = thrown as XmlError;
  }
  const marked = Buffer.concat(chunks).toString('latin1').replaceAll(String.fromCharCode(UNDECODABLE), '\xc2\xbf');
  const { encoding, bytesRead } = input;
  const chunkLengths = chunks.map(({ length }) => length);
  return { text: latin1(marked).toString(), encoding, warnings, error, bytesRead, chunkLengths };
}

/** Gives the chunks in turn, and spoils each one's bytes at the next read, as a source that reuses its buffer may. */
export function sourceOf(chunks: (string | Uint8Array)[], end: () => Promise<null> = async () => null): ChunkSource {
  let index = 0;
  let lent = new Uint8Array(0);
  return {
    async read(): Promise<string | Uint8Array | null> {
      lent.fill(0x21);
      const chunk = chunks[index++] ?? (await end());
      if (chunk === null || typeof chunk === 'string') return chunk;
      lent = new Uint8Array(chunk);
      return lent;
    },
  };
}

/** Cuts chunks of the given sizes, over and over. */
export function split(bytes: Uint8Array, sizes: number[]): ChunkSource {
  const chunks: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; start += chunks[chunks.length - 1].length) {
    chunks.push(bytes.subarray(start, start + sizes[chunks.length % sizes.length]));
  }
  return sourceOf(chunks);
}

export function blobOf(bytes: Uint8Array): Blob {
  return new Blob([new Uint8Array(bytes)]);
}

/** Each character is one byte. */
export function latin1(text: string): Buffer {
  return Buffer.from(text, 'latin1');
}

export function utf16(text: string, order: 'le' | 'be'): Buffer {
  const bytes = Buffer.from(text, 'utf16le');
  return order === 'le' ? bytes : bytes.swap16();
}

export function utf32(text: string, order: 'le' | 'be'): Buffer {
  const bytes = Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0) ?? 0).buffer);
  return order === 'le' ? bytes : bytes.swap32();
}

/** XML that compresses about as well as real data does. */
export function sampleRows(count: number): string {
  const rows = Array.from({ length: count }, (_, row) => `<row id="${Math.imul(row, 2654435761) >>> 0}">é${row}</row>`);
  return `<rows>${rows.join('\n')}</rows>`;
}
