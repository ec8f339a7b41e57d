/** Unpacks the entries of a zip. */
import { ByteReader, closing } from '../../byte-reader.ts';
import { CHUNK_BYTES, type Chunks, NO_BYTES } from '../../bytes.ts';
import { readBlob, readRange } from '../../read-blob.ts';
import { gzipTrailer, summing } from '../checksum.ts';
import { quote } from '../choose-entries.ts';
import { type ArchiveContext, archiveError, reportDamage, unsupportedError } from '../context.ts';
import { crc32 } from '../crc32.ts';
import { inflate, inflateWhole } from '../inflate.ts';
import { GZIP_HEADER, unpackNativelyFirst } from '../native-gzip.ts';
import { headerLength, type ZipEntry } from './zip-directory.ts';

const IS_ENCRYPTED = 1;
const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'zstd', 95: 'xz' };

/** An entry of up to this many packed bytes is read along with its neighbours. */
const SMALL_BYTES = 32_768;
/** Enough for a usual header, DEFLATE's longest table of codes and some data after it. */
const START_BYTES = 2048;

export class EntryReader {
  readonly #zip: Blob;
  /** Each read of a Blob takes a browser longer than unpacking a small entry does, so one read serves many. */
  #stretch: { start: number; bytes: Uint8Array } = { start: Infinity, bytes: NO_BYTES };

  constructor(zip: Blob) {
    this.#zip = zip;
  }

  /** With `wantsOnlyStart`, little is read or unpacked ahead. */
  async *read(entry: ZipEntry, context: ArchiveContext, wantsOnlyStart = false): Chunks {
    const { name, flags, method, crc, size, packedSize, offset } = entry;
    const subject = `The zip entry ${quote(name)}`;
    if (flags & IS_ENCRYPTED) throw archiveError(`${subject} is encrypted`, 'Unpack it with its password first.');
    const format = OTHER_METHODS[method] ?? `method ${method}`;
    const unpack = method === DEFLATED ? inflate : method === STORED ? asStored : context.formats[format]?.unpack;
    if (!unpack) throw unsupportedError(`${subject} is compressed with ${format}`, format, context);

    const head = await this.#readStart(entry);
    const skipped = headerLength(head);
    if (skipped === null) return reportDamage(context, `${subject} is damaged`);
    const first = head.subarray(skipped, skipped + packedSize);
    const restStart = offset + skipped + first.length;
    context.onRead(restStart);
    if (method === DEFLATED && first.length === packedSize && size <= CHUNK_BYTES) {
      const whole = inflateWhole(first, size);
      if (whole.length && crc32(whole, 0) === crc) return yield whole;
    }
    const rest = (): Blob => this.#zip.slice(restStart, restStart + packedSize - first.length);
    async function* packed(): Chunks {
      yield first;
      if (first.length < packedSize) yield* readBlob(rest(), (read) => context.onRead(restStart + read));
    }

    const fallback = (): Chunks =>
      closing(new ByteReader(packed()), async function* (reader: ByteReader): Chunks {
        const result = yield* summing(unpack(reader, context));
        if (typeof result === 'string') reportDamage(context, `${subject} is ${result}`);
        else if (crc !== null && result.crc !== crc) reportDamage(context, `${subject} has a wrong checksum`);
      });
    if (method !== DEFLATED || crc === null || wantsOnlyStart) return yield* fallback();

    // Framed as gzip, the entry has its checksum verified by the platform too.
    const trailer = gzipTrailer({ crc, size });
    async function* asGzip(): Chunks {
      yield Uint8Array.from(GZIP_HEADER);
      yield* packed();
      yield trailer;
    }
    yield* unpackNativelyFirst(packedSize, asGzip, fallback);
  }

  /** The entry's header and its first packed bytes, which are all of them if it is small. */
  async #readStart({ offset, packedSize }: ZipEntry): Promise<Uint8Array> {
    if (packedSize > SMALL_BYTES) return readRange(this.#zip, offset, START_BYTES);
    const end = offset + START_BYTES + packedSize;
    if (offset < this.#stretch.start || end > this.#stretch.start + CHUNK_BYTES) {
      this.#stretch = { start: offset, bytes: await readRange(this.#zip, offset, CHUNK_BYTES) };
    }
    const { start, bytes } = this.#stretch;
    return bytes.subarray(offset - start, end - start);
  }
}

function asStored(reader: ByteReader): Chunks {
  return reader.rest();
}
