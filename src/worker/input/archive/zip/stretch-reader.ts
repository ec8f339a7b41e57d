/** Serves many short ranges of a Blob from one read, since a read takes a browser longer than unpacking a small entry does. */
import { CHUNK_BYTES, NO_BYTES } from '../../bytes.ts';
import { readRange } from '../../read-blob.ts';

/** For ranges that come in their order. Others get a chunk's worth. */
const LONG_STRETCH_BYTES: number = 4 * CHUNK_BYTES;

export class StretchReader {
  private readonly blob: Blob;
  private readonly rangeBytes: number;
  /** The bytes serve the ranges that begin from `#start` and before `#end`. */
  private bytes: Uint8Array = NO_BYTES;
  private start = 0;
  private end = 0;
  /** The long stretch from `#end` on, which is read while this one is used. */
  private next: Promise<Uint8Array> | null = null;

  /** Every range is `rangeBytes` long, unless the Blob ends first. */
  constructor(blob: Blob, rangeBytes: number) {
    this.blob = blob;
    this.rangeBytes = rangeBytes;
  }

  /** The range at this offset, if it needs no read. */
  atHand(offset: number): Uint8Array | null {
    const at = offset - this.start;
    return at >= 0 && offset < this.end ? this.bytes.subarray(at, at + this.rangeBytes) : null;
  }

  async read(offset: number): Promise<Uint8Array> {
    if (!this.atHand(offset)) {
      const goesOn = this.end > 0 && offset >= this.end && offset < this.end + CHUNK_BYTES;
      const [start, length] = goesOn ? [this.end, LONG_STRETCH_BYTES] : [offset, CHUNK_BYTES];
      const next = goesOn && this.next;
      this.bytes = await (next || this.readStretch(start, length));
      this.start = start;
      this.end = start + length;
      this.next = goesOn ? this.readStretch(this.end, length) : null;
      // Its failure counts only if it is used.
      this.next?.catch(() => {});
    }
    return this.atHand(offset) as Uint8Array;
  }

  private readStretch(start: number, length: number): Promise<Uint8Array> {
    return readRange(this.blob, start, length + this.rangeBytes);
  }
}
