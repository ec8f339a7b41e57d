/** The options that callers give. `check-options.ts` turns them into settings. */
import type { XmlWarning } from '../../common/model/errors.ts';
import type { Include, Limits, Mode, Structure, Whitespace } from '../../common/model/settings.ts';
import type { ScannerChoice } from '../../common/wire/protocol.ts';

/** How much of the source has been read, in its own bytes: those of the archive, if it is compressed. */
export type Progress = {
  bytesRead: number;
  /** `null` when the size is not known ahead: for text, streams, iterables and some responses. */
  totalBytes: number | null;
};

export type ParseOptions = {
  /**
   * What happens to whitespace in text. Inside `xml:space="preserve"` it is always kept.
   *
   * - `'trim-start'` drops blank text and the leading whitespace of other text. The default for events.
   * - `'drop-blank'` drops blank text only.
   * - `'trim'` drops blank text and trims both ends of other text.
   * - `'collapse'` trims, and turns each inner run into one space.
   * - `'keep'` changes nothing, which prose needs. The default for trees, elements and records.
   */
  whitespace?: Whitespace;
  /** Further kinds of event to deliver. Without `'cdata'`, a CDATA section joins the text around it. */
  include?: readonly Include[];
  /** Checks namespaces, and adds `uri`, `localName` and `namespaces` to events and elements. */
  namespaces?: boolean;
  /** Prefix to URI. Paths match these prefixes by URI, whatever the document calls them. Turns `namespaces` on. */
  prefixes?: Readonly<Record<string, string>>;
  /** What `$name` stands for in a path. A value is never read as part of the path, so users' text is safe here. */
  variables?: Readonly<Record<string, string | number>>;
  /** Names of elements that a record without a shape always holds as an array. `*:a` and `prefixes` work as in a path. */
  arrays?: readonly string[];
  /** Adds `line`, `column` and `offset` to events and elements. */
  positions?: boolean;
  /** Delivers text longer than this many UTF-16 units in pieces. Each but the last has `more: true`. */
  splitText?: number;
  /**
   * - `'document'`: one root element. The default.
   * - `'sequence'`: any number of elements or whole documents in a row.
   * - `'slice'`: a stretch cut out of a document, whose tags need not balance.
   */
  structure?: Structure;
  /**
   * - `'strict'`: well-formed XML only.
   * - `'tolerant'`: also files that were saved wrongly but have only one meaning, with a warning. The default.
   * - `'recover'`: also repairs broken markup, with a warning for each repair.
   */
  mode?: Mode;
  /**
   * With `mode: 'recover'`, reads the source twice, so that each element with no end tag is ended where it most likely
   * ended, in every kind of result. The source must be a string, bytes, a Blob or a list of Blobs.
   * @example parse(file, { mode: 'recover', lookAhead: true }).outline()
   */
  lookAhead?: boolean;
  /** The encoding of the source's bytes, over any byte-order mark, charset or declaration. */
  encoding?: string;
  /**
   * The encoding of each document that should be UTF-8 but is not. Unlike `encoding`, it leaves the others alone, so it
   * suits many files from different programs.
   */
  fallbackEncoding?: string;
  /** The zip entry to read. Needed only when the zip holds several XML files. */
  entry?: string | RegExp;
  /**
   * Reads every XML entry of an archive, or those whose names match, one after another. Not together with `entry`.
   * `true` also passes over a file in a list that is not XML, with a warning.
   */
  entries?: boolean | RegExp;
  /** Name to plain text, for entities that the document uses without declaring them. */
  entities?: Readonly<Record<string, string>>;
  /** System id to content, for the external DTDs and entities that the document may use. None is ever fetched. */
  external?: Readonly<Record<string, string | Uint8Array | Blob>>;
  limits?: Partial<Limits>;
  /** Aborting stops the parse at once, and rejects its reads with the signal's reason. */
  signal?: AbortSignal;
  /** Called about 20 times a second, and last with the final count. */
  onProgress?: (progress: Progress) => void;
  /** Called for each fault that was tolerated or repaired. Throw from it to stop the parse. */
  onWarning?: (warning: XmlWarning) => void;
};

export type ParserOptions = {
  /** The most workers at once. By default one fewer than the processor's cores, from 1 to 4. */
  workers?: number;
  /** Starts a worker that runs `xmlfold/worker`, for pages whose Content Security Policy blocks the built-in one. */
  createWorker?: () => Worker;
  /** `'auto'`, the default, takes the portable scanner only where WebAssembly SIMD is unavailable. */
  scanner?: ScannerChoice;
};
