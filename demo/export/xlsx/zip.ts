/** Streams texts into a zip. fflate lays it out, and the platform deflates, since that is faster and packs tighter. */
import { Zip, ZipPassThrough } from 'fflate';

/** The next text of the file at this path. A file's pieces come one after another. */
export type Piece = { path: string; text: string };

/** The sizes in a zip have 32 bits. */
const MOST_BYTES: number = 4e9;
const DEFLATED: number = 8;
/**
 * The zip flag for sizes that follow the data, halved as fflate takes flags. By itself fflate sets it in an entry's
 * header and not in the directory, and strict readers such as 7-Zip call that mismatch an error.
 */
const SIZES_FOLLOW: number = 4;

export async function* zip(pieces: AsyncIterable<Piece>): AsyncGenerator<Uint8Array> {
  const output: Uint8Array[] = [];
  let size = 0;
  const archive = new Zip((error, bytes) => {
    if (error) throw error;
    output.push(bytes);
    size += bytes.length;
  });
  let file: DeflatedFile | undefined;
  for await (const { path, text } of pieces) {
    if (file?.filename !== path) {
      await file?.end();
      file = new DeflatedFile(path);
      archive.add(file);
    }
    await file.write(text);
    if (size > MOST_BYTES) throw new Error('An Excel file cannot pass 4 GB. Filter the rows, or use CSV.');
    yield* output.splice(0);
  }
  await file?.end();
  archive.end();
  yield* output;
}

/** fflate's `push` keeps the size and the checksum, and hands the bytes to `process`. */
class DeflatedFile extends ZipPassThrough {
  override compression: number = DEFLATED;
  readonly flag: number = SIZES_FOLLOW;
  private readonly deflater: CompressionStream = new CompressionStream('deflate-raw');
  private readonly writer: WritableStreamDefaultWriter<BufferSource> = this.deflater.writable.getWriter();
  private readonly drained: Promise<void> = this.deflater.readable.pipeTo(
    new WritableStream({ write: (bytes: Uint8Array<ArrayBuffer>): void => this.ondata(null, bytes, false) }),
  );

  write(text: string): Promise<void> {
    const bytes = new TextEncoder().encode(text);
    this.push(bytes);
    return this.writer.write(bytes);
  }

  async end(): Promise<void> {
    await Promise.all([this.writer.close(), this.drained]);
    this.push(new Uint8Array(), true);
  }

  protected override process(bytes: Uint8Array<ArrayBuffer>, isLast: boolean): void {
    if (isLast) this.ondata(null, bytes, true);
  }
}
