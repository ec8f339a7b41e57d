/** Streams texts into a zip. fflate lays it out, and the platform deflates, since that is faster and packs tighter. */
import { Zip, type ZipInputFile } from 'fflate';
import { chunksOf } from '../../common/chunks.ts';

/** The next text of the file at this path. A file's pieces come one after another. */
export type Piece = { path: string; text: string };

/** The sizes in a zip have 32 bits. */
const MOST_BYTES: number = 4e9;
const DEFLATED: number = 8;
/** In bytes. */
const GZIP_HEADER: number = 10;
const GZIP_TRAILER: number = 8;
/**
 * The zip flag for sizes that follow the data, halved as fflate takes flags. By itself fflate sets it in an entry's
 * header and not in the directory, and strict readers such as 7-Zip call that mismatch an error.
 */
const SIZES_FOLLOW: number = 4;

export class ZipWriter {
  private readonly output: Uint8Array[] = [];
  private readonly zip: Zip = new Zip((error, bytes) => {
    if (error) throw error;
    this.output.push(bytes);
    this.size += bytes.length;
  });
  private size: number = 0;
  private file: DeflatedFile | undefined;

  /** Gives the next bytes of the zip. `null` ends it. */
  async write(piece: Piece | null): Promise<Uint8Array[]> {
    if (piece?.path !== this.file?.filename) {
      await this.file?.end();
      this.file = piece ? new DeflatedFile(piece.path) : undefined;
      if (this.file) this.zip.add(this.file);
    }
    if (piece) await this.file?.write(piece.text);
    else this.zip.end();
    if (this.size > MOST_BYTES) throw new Error('An Excel file cannot pass 4 GB. Filter the rows, or use CSV.');
    return this.output.splice(0);
  }
}

/**
 * A gzip is a header, the deflated bytes, and a trailer that begins with the same checksum as a zip needs. The
 * platform works that out faster than fflate does.
 */
class DeflatedFile implements ZipInputFile {
  readonly filename: string;
  readonly compression: number = DEFLATED;
  readonly flag: number = SIZES_FOLLOW;
  size: number = 0;
  crc: number = 0;
  /** The zip sets it. */
  ondata: ZipInputFile['ondata'];
  private readonly gzip: CompressionStream = new CompressionStream('gzip');
  private readonly writer: WritableStreamDefaultWriter<BufferSource> = this.gzip.writable.getWriter();
  private readonly drained: Promise<void> = this.drain();

  constructor(path: string) {
    this.filename = path;
  }

  write(text: string): Promise<void> {
    const bytes = new TextEncoder().encode(text);
    this.size += bytes.length;
    return this.writer.write(bytes);
  }

  async end(): Promise<void> {
    await Promise.all([this.writer.close(), this.drained]);
  }

  /** It always holds back the last bytes, which may turn out to be the trailer. */
  private async drain(): Promise<void> {
    let held = new Uint8Array();
    let start = GZIP_HEADER;
    for await (const chunk of chunksOf(this.gzip.readable)) {
      const bytes = new Uint8Array(held.length + chunk.length);
      bytes.set(held);
      bytes.set(chunk, held.length);
      held = bytes.slice(-GZIP_TRAILER);
      this.ondata?.(null, bytes.subarray(start, -GZIP_TRAILER), false);
      start = Math.max(0, start - (bytes.length - held.length));
    }
    this.crc = new DataView(held.buffer).getUint32(0, true);
    this.ondata?.(null, new Uint8Array(), true);
  }
}
