/** What the input stage takes and what it gives the parser. */
import type { XmlErrorCode } from '../../common/model/errors.ts';
import type { Place } from '../../common/model/events.ts';
import type { Settings } from '../../common/model/settings.ts';
import type { Charset } from '../../common/wire/protocol.ts';
import type { ZipEntry } from './archive/zip/zip-directory.ts';

/** The chunks that the client pushes. A chunk stays valid until the next read; `null` is the end. */
export interface ChunkSource {
  read(): Promise<string | Uint8Array | null>;
}

export type InputRequest = {
  source: Blob | Blob[] | ChunkSource;
  charset: Charset | null;
  /** The source is a zip, of which only these are to be read. */
  zipEntries?: ZipEntry[];
  settings: Pick<Settings, 'mode' | 'structure' | 'encoding' | 'fallbackEncoding' | 'entry' | 'entries'>;
  /** `problem` is a sentence without its full stop. */
  warn(code: XmlErrorCode, problem: string, advice?: string): void;
  /** Where the document or declaration that is being decoded begins. */
  placeOfOpening?(): Place | null;
};

/** Stands in the UTF-8 for whatever could not be decoded, so that the parser reports it with its place. */
export const UNDECODABLE = 0xff;

/**
 * Asked once the parser has consumed every chunk so far. Given `null`: whether it is outside all elements and inside no
 * markup. Given a name: whether recover mode would begin a new document at a declaration with that root after it.
 */
export type BeginsDocument = (root: string | null) => boolean;

/** Bytes flow from the input to the parser. These are the parser's only calls back. */
export interface InputFeedback {
  /** The name of the archive entry, or else of the File, that holds the current document. */
  readonly entry: string | null;
  /** The encoding in use, such as `utf-8` or `shift_jis`, or `string` for text. Final once the declaration is read. */
  readonly encoding: string;
  /**
   * The declaration of a later document names this encoding. If that is not the one in use, this warns or, in strict
   * mode, throws an `XmlError`.
   */
  redeclare(label: string | null): void;
  /** Before the first read. A mark or a declaration that begins a document sets the encoding afresh. */
  watchParser(beginsDocument: BeginsDocument): void;
}

/** The unpacked documents as UTF-8. UTF-8 input passes through unchecked, because the scanner checks it. */
export interface DocumentInput extends InputFeedback {
  /**
   * The next bytes, which may be none, may be cut anywhere and stay valid until the next read, or `null` at the end of a
   * document. A byte-order mark arrives as UTF-8's. A fault rejects with an `XmlError`, after all the bytes before it.
   */
  read(): Promise<Uint8Array | null>;
  /** After a `null`: whether the next read begins another document. */
  readonly hasNext: boolean;
  /** What the input's own warnings concern. It is ahead of `entry` while the next document is being looked for. */
  readonly latestEntry: string | null;
  /** Makes the reads that follow hurry to the end of the current document, even after a fault in it. */
  skipDocument(): void;
  /** The last chunk was cut short so that the next read can ask `beginsDocument`: the parser should catch up first. */
  readonly isAboutToAsk: boolean;
  /** Of the source's own (compressed) bytes. */
  readonly bytesRead: number;
  /** The source is one Blob, and the last chunk was its own bytes, neither unpacked nor decoded. */
  readonly isPlain: boolean;
  /** For a plain source, past its declaration: makes the reads that follow give its `rest`, which begins at this offset. */
  seek(rest: Blob, offset: number): void;
  /** The files of a list, or the chosen entries of a zip that is the whole source. */
  readonly items: Blob[] | ZipEntry[] | undefined;
  /** After a `null`: which of those the next document is the first of. 0 for any other document. */
  readonly nextItem: number;
  /** After a `null`: goes on with this one of the items, or of others. The next read ends a document again. */
  skipTo(item: number, items?: Blob[] | ZipEntry[]): void;
  /** Releases the source. A pending read need not settle. */
  cancel(): void;
}
