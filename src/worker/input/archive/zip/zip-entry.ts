/** Unpacks the entries of a zip. */
import { ByteReader, closing } from '../../byte-reader.ts';
import { type Chunks, NO_BYTES } from '../../bytes.ts';
import { readBlob, readRange } from '../../read-blob.ts';
import { gzipTrailer, summing } from '../checksum.ts';
import { quote } from '../choose-entries.ts';
import { type ArchiveContext, archiveError, reportDamage, unsupportedError } from '../context.ts';
import { crc32 } from '../crc32.ts';
import { inflate } from '../inflate.ts';
import { INPUT_BYTES, Inflater } from '../inflater.ts';
import { GZIP_HEADER, unpackNativelyFirst } from '../native-gzip.ts';
import { formatOf } from '../recognize.ts';
import { StretchReader } from './stretch-reader.ts';
import { headerLength, type ZipEntry } from './zip-directory.ts';

const IS_ENCRYPTED = 1;
const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'zstd', 95: 'xz' };

/** An entry of up to this many packed bytes is read along with its neighbours. */
const SMALL_BYTES: number = INPUT_BYTES;
/** Enough for a usual header, DEFLATE's longest table of codes and some data after it. */
const START_BYTES = 2048;

export class EntryReader {
  private readonly zip: Blob;
  private readonly stretches: StretchReader;
  private inflater: Inflater | undefined;

  constructor(zip: Blob) {
    this.zip = zip;
    this.stretches = new StretchReader(zip, START_BYTES + SMALL_BYTES);
  }

  /**
   * The whole of an entry that is small, sound and not packed again, valid until the next call. For any other the answer
   * is `null`, and `read` gets past the cause or names it.
   */
  async readSmall(entry: ZipEntry): Promise<Uint8Array | null> {
    const { flags, method, crc, packedSize, offset } = entry;
    if (flags & IS_ENCRYPTED || packedSize > SMALL_BYTES || (method !== DEFLATED && method !== STORED)) return null;
    const head = this.stretches.atHand(offset) ?? (await this.readStart(entry).catch(() => NO_BYTES));
    const skipped = headerLength(head);
    if (skipped === null) return null;
    let bytes = head.subarray(skipped, skipped + packedSize);
    if (method === DEFLATED) {
      this.inflater ??= new Inflater();
      this.inflater.reset();
      this.inflater.add(bytes);
      bytes = this.inflater.read();
      if (this.inflater.stop !== 'ended') return null;
    }
    return crc32(bytes, 0) === crc && !formatOf(bytes) ? bytes : null;
  }

  /** With `wantsOnlyStart`, little is read or unpacked ahead. */
  async *read(entry: ZipEntry, context: ArchiveContext, wantsOnlyStart = false): Chunks {
    const { name, flags, method, crc, size, packedSize, offset } = entry;
    const subject = `The zip entry ${quote(name)}`;
    if (flags & IS_ENCRYPTED) throw archiveError(`${subject} is encrypted`, 'Unpack it with its password first.');
    const format = OTHER_METHODS[method] ?? `method ${method}`;
    const unpack = method === DEFLATED ? inflate : method === STORED ? asStored : context.formats[format]?.unpack;
    if (!unpack) throw unsupportedError(`${subject} is compressed with ${format}`, format, context);

    const head = await this.readStart(entry);
    const skipped = headerLength(head);
    if (skipped === null) return reportDamage(context, `${subject} is damaged`);
    const first = head.subarray(skipped, skipped + packedSize);
    const restStart = offset + skipped + first.length;
    context.onRead(restStart);
    const rest = (): Blob => this.zip.slice(restStart, restStart + packedSize - first.length);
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
  private readStart({ offset, packedSize }: ZipEntry): Promise<Uint8Array> {
    if (packedSize > SMALL_BYTES) return readRange(this.zip, offset, START_BYTES);
    return this.stretches.read(offset);
  }
}

function asStored(reader: ByteReader): Chunks {
  return reader.rest();
}
