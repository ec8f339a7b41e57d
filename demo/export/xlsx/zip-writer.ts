/** Writes a zip from pieces of its files, one file after another. */
import { Zip, ZipPassThrough } from 'fflate';
import { deflatePiece } from './deflate.ts';

/** `ends` says what this is the last piece of. */
export type Piece = { path: string; bytes: Uint8Array<ArrayBuffer>; ends: 'file' | 'zip' | null };

/** fflate keeps the checksum and the sizes. */
class DeflatedFile extends ZipPassThrough {
  override compression: number = 8;
  /**
   * The zip flag for sizes that follow the data, halved as fflate takes flags. By itself fflate sets it in an entry's
   * header and not in the directory, and strict readers such as 7-Zip call that mismatch an error.
   */
  readonly flag: number = 4;

  protected override process(bytes: Uint8Array, isLast: boolean): void {
    this.ondata(null, deflatePiece(bytes, isLast), isLast);
  }
}

export class ZipWriter {
  private readonly output: Uint8Array<ArrayBuffer>[] = [];
  private readonly zip: Zip = new Zip((error, bytes) => {
    if (error) throw error;
    this.output.push(bytes as Uint8Array<ArrayBuffer>);
  });
  private file: DeflatedFile | null = null;

  /** Gives the next bytes of the zip. */
  write({ path, bytes, ends }: Piece): Uint8Array<ArrayBuffer>[] {
    if (!this.file) {
      this.file = new DeflatedFile(path);
      this.zip.add(this.file);
    }
    this.file.push(bytes, ends !== null);
    if (ends) this.file = null;
    if (ends === 'zip') this.zip.end();
    return this.output.splice(0);
  }
}
