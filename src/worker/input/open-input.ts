/** Joins the steps of the input stage: reading, unpacking and decoding. */
import type { ArchiveContext } from './archive/context.ts';
import { unpack } from './archive/unpack.ts';
import { CHUNK_BYTES, type Chunks, NO_BYTES, pieces } from './bytes.ts';
import type { ChunkSource, DocumentInput, InputRequest } from './document-input.ts';
import { JoinedDocuments } from './encoding/joined-documents.ts';
import { createStringDecoder } from './encoding/strings.ts';
import { readBlob } from './read-blob.ts';

/** Reads nothing until the first `read()`. */
export function openInput(request: InputRequest): DocumentInput {
  return new Input(request);
}

class Input implements DocumentInput {
  bytesRead = 0;
  readonly #context: InputRequest & ArchiveContext;
  readonly #documents: JoinedDocuments;
  readonly #chunks: Chunks;
  /** The chunk that the client pushed last. */
  #pushed: string | Uint8Array | null = null;
  #isText = false;

  constructor(request: InputRequest) {
    const { source } = request;
    this.#context = {
      ...request,
      // An archive is not read in order, and may be read twice.
      onRead: (position: number): void => {
        this.bytesRead = Math.max(this.bytesRead, position);
      },
    };
    this.#documents = new JoinedDocuments(this.#context);
    // A Blob is told by its shape, because one from jsdom or another realm is no instance of this realm's.
    this.#chunks = 'size' in source ? this.#readBlob(source) : this.#readPushed(source);
  }

  get encoding(): string {
    return this.#isText ? 'string' : this.#documents.transcoder.encoding.name;
  }

  get isAboutToAsk(): boolean {
    return this.#documents.isAboutToAsk;
  }

  async read(): Promise<Uint8Array | null> {
    return (await this.#chunks.next()).value ?? null;
  }

  redeclare(label: string | null): void {
    if (!this.#isText) this.#documents.transcoder.confirm(label);
  }

  watchParser(isBetweenDocuments: () => boolean): void {
    this.#documents.isBetweenDocuments = isBetweenDocuments;
  }

  cancel(): void {
    this.#chunks.return().catch(() => {});
  }

  async *#readBlob(blob: Blob): Chunks {
    yield* this.#decode(unpack(readBlob(blob, this.#context.onRead), blob, this.#context));
    this.bytesRead = blob.size;
  }

  /** Strings and bytes may take turns, as when a caller puts a root around a file. Only the first bytes can be packed. */
  async *#readPushed(source: ChunkSource): Chunks {
    await this.#pull(source);
    for (let mayBePacked = true; ; mayBePacked = false) {
      if (typeof this.#pushed === 'string') yield* this.#encodeStrings(source);
      if (this.#pushed === null) return;
      const bytes = this.#pushedBytes(source);
      yield* this.#decode(mayBePacked ? unpack(bytes, null, this.#context) : bytes);
    }
  }

  async *#encodeStrings(source: ChunkSource): Chunks {
    const decode = createStringDecoder();
    this.#isText = true;
    for (;;) {
      const text = typeof this.#pushed === 'string' ? this.#pushed : '';
      const bytes = decode(text, !text);
      this.bytesRead += bytes.length;
      yield* pieces(bytes, CHUNK_BYTES);
      if (!text) return;
      await this.#pull(source);
    }
  }

  async *#pushedBytes(source: ChunkSource): Chunks {
    this.#isText = false;
    for (; this.#pushed !== null && typeof this.#pushed !== 'string'; await this.#pull(source)) {
      this.bytesRead += this.#pushed.length;
      yield this.#pushed;
    }
  }

  /** Skips empty chunks, since one of the other kind must not end a run in the middle of a character. */
  async #pull(source: ChunkSource): Promise<void> {
    do this.#pushed = await source.read();
    while (this.#pushed?.length === 0);
  }

  async *#decode(chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      if (!chunk.length) yield chunk;
      for (const piece of pieces(chunk, CHUNK_BYTES)) yield* this.#decodePiece(piece, false);
    }
    yield* this.#decodePiece(NO_BYTES, true);
  }

  *#decodePiece(piece: Uint8Array, last: boolean): Generator<Uint8Array, void> {
    for (const decoded of this.#documents.decode(piece, last)) {
      // Even an empty chunk gives the parser its chance to catch up.
      if (!decoded.length && this.isAboutToAsk) yield decoded;
      yield* pieces(decoded, CHUNK_BYTES);
    }
  }
}
