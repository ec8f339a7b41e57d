/** Joins the steps of the input stage: reading, unpacking and decoding. */
import type { ArchiveContext, Documents, Formats } from './archive/context.ts';
import { unpack, unpackBlob } from './archive/unpack.ts';
import { readSome } from './archive/zip/zip.ts';
import type { ZipEntry } from './archive/zip/zip-directory.ts';
import { CHUNK_BYTES, type Chunks, NO_BYTES, pieces } from './bytes.ts';
import type { BeginsDocument, ChunkSource, DocumentInput, InputRequest } from './document-input.ts';
import { createStringDecoder } from './encoding/decoders/strings.ts';
import { JoinedDocuments } from './encoding/joined-documents.ts';
import { readAhead } from './read-ahead.ts';
import { readBlob } from './read-blob.ts';

/** Reads nothing until the first `read()`. */
export function openInput(request: InputRequest, formats: Formats = {}): DocumentInput {
  return new Input(request, formats);
}

/** A chunk, the end of a document that another follows, or a fault. A fault is not thrown, so that reading can go on. */
type Steps = AsyncGenerator<Uint8Array | null | { error: unknown }, void>;

class Input implements DocumentInput {
  bytesRead = 0;
  entry: string | null = null;
  hasNext = false;
  items: Blob[] | ZipEntry[] | undefined;
  nextItem = 0;
  private readonly context: InputRequest & ArchiveContext;
  private readonly isList: boolean;
  private steps: Steps;
  private decoder: JoinedDocuments;
  /** The size of the files before the current one. */
  private earlierBytes = 0;
  private hasBegun = false;
  private isSkipping = false;
  /** The chunk that the client pushed last. */
  private pushed: string | Uint8Array | null = null;
  private isText = false;

  constructor(request: InputRequest, formats: Formats) {
    const { source } = request;
    const isList = Array.isArray(source);
    this.context = {
      ...request,
      formats,
      entry: null,
      mayBeStray: isList && request.settings.entries === true,
      // An archive is not read in order, and may be read twice.
      onRead: (position: number): void => {
        this.bytesRead = Math.max(this.bytesRead, this.earlierBytes + position);
      },
    };
    this.items = isList ? source : request.zipEntries;
    this.isList = isList;
    if (!isList && !('read' in source)) {
      this.context.onEntry = (entries: ZipEntry[], index: number): void => {
        this.items = entries;
        this.nextItem = index;
      };
    }
    this.decoder = new JoinedDocuments(this.context);
    // A Blob is told by its shape, because one from jsdom or another realm is no instance of this realm's.
    this.steps = 'read' in source ? this.readPushed(source) : this.readBlobs(0);
  }

  get latestEntry(): string | null {
    return this.context.entry;
  }

  get encoding(): string {
    return this.isText ? 'string' : this.decoder.transcoder.encoding.name;
  }

  get isAboutToAsk(): boolean {
    return this.decoder.isAboutToAsk;
  }

  get isPlain(): boolean {
    return this.context.unpacked === this.context.source && this.encoding === 'utf-8';
  }

  async read(): Promise<Uint8Array | null> {
    const { value } = await this.steps.next();
    this.hasNext = value === null;
    if (value && 'error' in value) throw value.error;
    return value ?? null;
  }

  seek(rest: Blob, offset: number): void {
    const { transcoder, beginsDocument } = this.decoder;
    this.cancel();
    // The encoding stands, but not the bytes that were held back from the last chunk.
    this.decoder = new JoinedDocuments(this.context, beginsDocument);
    this.decoder.transcoder = transcoder;
    this.earlierBytes = offset;
    this.context.onRead(0);
    this.steps = this.decode(readBlob(rest, this.context.onRead));
  }

  skipTo(item: number, items: Blob[] | ZipEntry[] = this.items ?? []): void {
    this.cancel();
    if (this.isList) for (const { size } of items.slice(this.nextItem, item)) this.earlierBytes += size;
    this.context.onRead((items[item - 1] as ZipEntry | undefined)?.offset ?? 0);
    this.items = items;
    this.nextItem = item;
    this.steps = this.readBlobs(item);
  }

  skipDocument(): void {
    this.isSkipping = true;
  }

  redeclare(label: string | null): void {
    if (!this.isText) this.decoder.transcoder.confirm(label);
  }

  watchParser(beginsDocument: BeginsDocument): void {
    this.decoder.beginsDocument = beginsDocument;
  }

  cancel(): void {
    this.steps.return().catch(() => {});
  }

  /** From this one of the items, if there are any. */
  private async *readBlobs(from: number): Steps {
    const context = this.context;
    const entries = this.isList ? undefined : (this.items as ZipEntry[] | undefined);
    const blobs = this.isList ? (this.items as Blob[]).slice(from) : [context.source as Blob];
    for await (const [blob, bytes] of readAhead(blobs)) {
      context.entry = (blob as File).name ?? null;
      if (!entries) this.nextItem = from++;
      yield* this.readDocuments(entries ? readSome(blob, entries, from, context) : unpackBlob(blob, bytes, context));
      // Under Node, a file can be longer than its size says.
      this.bytesRead = this.earlierBytes = Math.max(this.bytesRead, this.earlierBytes + blob.size);
    }
  }

  private async *readDocuments(documents: Documents): Steps {
    try {
      for await (const chunks of documents) {
        if (this.hasBegun) yield null;
        this.beginDocument();
        try {
          if (ArrayBuffer.isView(chunks)) {
            // Each step of an asynchronous generator costs as much as parsing a few hundred bytes.
            for (const chunk of this.decodeWhole(chunks)) {
              yield chunk;
              if (this.isSkipping) break;
            }
            continue;
          }
          for await (const chunk of this.decode(chunks)) {
            yield chunk;
            if (this.isSkipping) break;
          }
        } catch (error) {
          yield { error };
        }
      }
    } catch (error) {
      // An archive that cannot be opened stands for a document that cannot be read.
      if (this.hasBegun) yield null;
      this.beginDocument();
      yield { error };
    }
  }

  private beginDocument(): void {
    if (this.hasBegun) this.decoder = new JoinedDocuments(this.context, this.decoder.beginsDocument);
    this.hasBegun = true;
    this.isSkipping = false;
    this.nextItem = 0;
    this.entry = this.context.entry;
  }

  /** Strings and bytes may take turns, as when a caller puts a root around a file. Only the first bytes can be packed. */
  private async *readPushed(source: ChunkSource): Steps {
    await this.pull(source);
    for (let mayBePacked = true; ; mayBePacked = false) {
      if (typeof this.pushed === 'string') yield* this.encodeStrings(source);
      if (this.pushed === null || this.isSkipping) return;
      const bytes = this.pushedBytes(source);
      yield* mayBePacked ? this.readDocuments(unpack(bytes, this.context)) : this.decode(bytes);
      // An archive may stop before its bytes do, and has then warned of that. The rest is no XML.
      while (ArrayBuffer.isView(this.pushed) && !this.isSkipping) await this.pull(source);
    }
  }

  private async *encodeStrings(source: ChunkSource): Chunks {
    const decode = createStringDecoder();
    this.isText = true;
    for (;;) {
      const text = typeof this.pushed === 'string' ? this.pushed : '';
      const bytes = decode(text, !text);
      this.bytesRead += bytes.length;
      yield* pieces(bytes, CHUNK_BYTES);
      if (!text) return;
      await this.pull(source);
    }
  }

  private async *pushedBytes(source: ChunkSource): Chunks {
    this.isText = false;
    for (; ArrayBuffer.isView(this.pushed); await this.pull(source)) yield this.pushed;
  }

  /** Skips empty chunks, since one of the other kind must not end a series of one kind in the middle of a character. */
  private async pull(source: ChunkSource): Promise<void> {
    do this.pushed = await source.read();
    while (this.pushed?.length === 0);
    // A string is counted once it is encoded.
    if (ArrayBuffer.isView(this.pushed)) this.bytesRead += this.pushed.length;
  }

  private async *decode(chunks: Chunks): Chunks {
    try {
      for await (const chunk of chunks) {
        if (!chunk.length) yield chunk;
        for (const piece of pieces(chunk, CHUNK_BYTES)) yield* this.decodePiece(piece, false);
      }
    } catch (error) {
      // What was held for the trial of UTF-8 came before the fault.
      const held = this.decoder.transcoder.release();
      if (held.length) yield held;
      throw error;
    }
    yield* this.decodePiece(NO_BYTES, true);
  }

  /** The end is a step of its own, as in `decode`, since what it finds is only said once the parser has come that far. */
  private *decodeWhole(bytes: Uint8Array): Generator<Uint8Array, void> {
    yield* this.decodePiece(bytes, false);
    yield* this.decodePiece(NO_BYTES, true);
  }

  private *decodePiece(piece: Uint8Array, last: boolean): Generator<Uint8Array, void> {
    for (const decoded of this.decoder.decode(piece, last)) {
      // Even an empty chunk gives the parser its chance to catch up.
      if (!decoded.length && this.isAboutToAsk) yield decoded;
      yield* pieces(decoded, CHUNK_BYTES);
    }
  }
}
