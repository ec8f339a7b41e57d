/** What the readers of archives share: how they report progress, damage and refusals. */
import { errorWithAdvice, type Remedy, type XmlError } from '../../../common/model/errors.ts';
import type { ByteReader } from '../byte-reader.ts';
import type { Chunks } from '../bytes.ts';
import type { InputRequest } from '../document-input.ts';
import type { ZipEntry } from './zip/zip-directory.ts';

/** The unpacked bytes of one document after another, a small one perhaps whole. Each is done with before the next is asked for. */
export type Documents = AsyncGenerator<Chunks | Uint8Array, void>;

/** How to read a format that an entry plugs in. It holds either one stream of bytes, or files. */
export type Format = {
  unpack?(reader: ByteReader, context: ArchiveContext): Chunks;
  /** `layers` are the formats around the files, from this one outward. */
  documents?(reader: ByteReader, context: ArchiveContext, layers: string[]): Documents;
  list?(reader: ByteReader, context: ArchiveContext): Promise<{ name: string; size: number }[]>;
};

/** By the names that `recognize` and zip's methods give. */
export type Formats = Partial<Record<string, Format>>;

export type ArchiveContext = Pick<InputRequest, 'settings' | 'warn' | 'charset'> & {
  formats: Formats;
  /** The name of the archive entry, or else of the file, that was opened last. */
  entry: string | null;
  /** The file is one of a list, of which only those with XML are wanted. */
  mayBeStray?: boolean;
  /** Set to a Blob that has turned out not to be packed. */
  unpacked?: Blob;
  /** Told which of a zip's chosen entries is about to be read. */
  onEntry?(entries: ZipEntry[], index: number): void;
  /** Told how far into the source Blob reading has come. */
  onRead(position: number): void;
};

/** For a look into a file, which goes as far as it can and leaves the reporting to the real reading. */
export function quietContext(formats: Formats): ArchiveContext {
  const settings = {
    mode: 'recover',
    structure: 'document',
    encoding: null,
    fallbackEncoding: null,
    entry: null,
    entries: false,
  } as const;
  return { settings, formats, charset: null, entry: null, warn: (): void => {}, onRead: (): void => {} };
}

/** Whether `xmlfold/full` would read the format, which this entry does not. */
export function needsFull(format: string, { formats }: ArchiveContext): boolean {
  return /^(bzip2|xz|zstd|tar|Deflate64)$/.test(format) && !formats[format];
}

export function unsupportedError(problem: string, format: string, context: ArchiveContext): XmlError {
  const advice = needsFull(format, context) ? "Import from 'xmlfold/full', or unpack it first." : 'Unpack it first.';
  return archiveError(`${problem}, which is not supported`, advice);
}

export function archiveError(problem: string, advice?: string, remedy?: Remedy): XmlError {
  return errorWithAdvice('archive', problem, null, advice, remedy);
}

/** For an archive that holds no XML. In a list, that makes it one more file that is not XML. */
export function noDocumentError(problem: string, context: ArchiveContext, advice?: string): XmlError {
  return context.mayBeStray ? errorWithAdvice('not-xml', problem, null) : archiveError(problem, advice);
}

/** Throws, except in recover mode, where it warns and the caller goes on with what it can. */
export function reportDamage({ settings, warn }: ArchiveContext, problem: string): void {
  const advice = "Use mode: 'recover' to read what can be unpacked.";
  if (settings.mode !== 'recover') throw archiveError(problem, advice, { mode: 'recover' });
  warn('archive', problem);
}
