/** Joins the steps of the input stage: reading, unpacking and decoding. */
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
  readonly #request: InputRequest;
  readonly #documents: JoinedDocuments;
  readonly #chunks: Chunks;
  #isText = false;

  constructor(request: InputRequest) {
    const { source, settings, charset, isBetweenDocuments } = request;
    this.#request = request;
    // The option and the charset speak for the whole input.
    const mayChange = settings.structure === 'sequence' && settings.encoding === null && !charset;
    this.#documents = new JoinedDocuments(request, mayChange ? isBetweenDocuments : undefined);
    // A Blob is told by its shape, because one from jsdom or another realm is no instance of this realm's.
    this.#chunks = 'size' in source ? this.#readBlob(source) : this.#readPushed(source);
  }

  get encoding(): string {
    return this.#isText ? 'string' : this.#documents.transcoder.encoding.name;
  }

  async read(): Promise<Uint8Array | null> {
    return (await this.#chunks.next()).value ?? null;
  }

  redeclare(label: string | null): void {
    if (!this.#isText) this.#documents.transcoder.confirm(label);
  }

  cancel(): void {
    this.#chunks.return().catch(() => {});
  }

  async *#readBlob(blob: Blob): Chunks {
    // An archive is not read in order, and may be read twice.
    const onRead = (position: number): void => {
      this.bytesRead = Math.max(this.bytesRead, position);
    };
    yield* this.#decode(unpack(readBlob(blob, onRead), blob, { ...this.#request, onRead }));
    onRead(blob.size);
  }

  /** Strings and bytes may take turns, as when a caller puts a root around a file. Only the first bytes can be packed. */
  async *#readPushed(source: ChunkSource): Chunks {
    const decodeString = createStringDecoder();
    let next = await readFilled(source);
    const byteRun = async function* (this: Input): Chunks {
      for (; next !== null && typeof next !== 'string'; next = await readFilled(source)) {
        this.bytesRead += next.length;
        yield next;
      }
    }.bind(this);
    const count = (bytes: Uint8Array): Iterable<Uint8Array> => {
      this.bytesRead += bytes.length;
      return pieces(bytes, CHUNK_BYTES);
    };
    const context = { ...this.#request, onRead: (): void => {} };
    for (let mayBePacked = true; next !== null; mayBePacked = false) {
      for (; typeof next === 'string'; next = await readFilled(source)) {
        this.#isText = true;
        yield* count(decodeString(next, false));
      }
      yield* count(decodeString('', true));
      if (next === null) return;
      this.#isText = false;
      yield* this.#decode(mayBePacked ? unpack(byteRun(), null, context) : byteRun());
    }
  }

  async *#decode(chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      for (const piece of pieces(chunk, CHUNK_BYTES)) yield* this.#decodePiece(piece, false);
    }
    yield* this.#decodePiece(NO_BYTES, true);
  }

  *#decodePiece(piece: Uint8Array, last: boolean): Generator<Uint8Array, void> {
    for (const decoded of this.#documents.decode(piece, last)) yield* pieces(decoded, CHUNK_BYTES);
  }
}

/** An empty chunk of the other kind must not end a run in the middle of a character. */
async function readFilled(source: ChunkSource): Promise<string | Uint8Array | null> {
  for (;;) {
    const chunk = await source.read();
    if (chunk === null || chunk.length) return chunk;
  }
}
