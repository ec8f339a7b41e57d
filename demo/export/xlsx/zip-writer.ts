/** Writes a zip from pieces of its files, one file after another. */
import { Zip, type ZipInputFile } from 'fflate';
import { crc32 } from './crc.ts';
import { deflatePiece } from './deflate.ts';

/** `ends` says what this is the last piece of. */
export type Piece = { path: string; bytes: Uint8Array<ArrayBuffer>; ends: 'file' | 'zip' | null };

/**
 * The zip flag for sizes that follow the data, halved as fflate takes flags. By itself fflate sets it in an entry's
 * header and not in the directory, and strict readers such as 7-Zip call that mismatch an error.
 */
const SIZES_FOLLOW: number = 4;
const DEFLATED: number = 8;

export class ZipWriter {
  private readonly output: Uint8Array<ArrayBuffer>[] = [];
  private readonly zip: Zip = new Zip((error, bytes) => {
    if (error) throw error;
    this.output.push(bytes as Uint8Array<ArrayBuffer>);
  });
  private file: ZipInputFile | null = null;

  /** Gives the next bytes of the zip. */
  write({ path, bytes, ends }: Piece): Uint8Array<ArrayBuffer>[] {
    if (!this.file) {
      this.file = { filename: path, compression: DEFLATED, flag: SIZES_FOLLOW, size: 0, crc: 0 };
      this.zip.add(this.file);
    }
    this.file.size += bytes.length;
    this.file.crc = crc32(bytes, this.file.crc);
    this.file.ondata?.(null, deflatePiece(bytes, ends !== null), ends !== null);
    if (ends) this.file = null;
    if (ends === 'zip') this.zip.end();
    return this.output.splice(0);
  }
}
