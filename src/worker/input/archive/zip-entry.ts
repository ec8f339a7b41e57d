/** Unpacks one entry of a zip. */
import { shorten, type XmlError } from '../../../common/model/errors.ts';
import { ByteReader } from '../byte-reader.ts';
import { type Chunks, concat } from '../bytes.ts';
import { readBlob } from '../read-blob.ts';
import { gzipTrailer, summing } from './checksum.ts';
import { type ArchiveContext, archiveError, reportDamage } from './context.ts';
import { type Flaw, inflate } from './inflate.ts';
import { GZIP_HEADER, unpackNativelyFirst } from './native-gzip.ts';
import { findData, type ZipEntry } from './zip-directory.ts';

const IS_ENCRYPTED = 1;
const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'zstd', 95: 'xz' };

/** Enough packed bytes for DEFLATE's longest table of codes and some data after it. */
const SAMPLE_BYTES = 1024;

export async function* readEntry(zip: Blob, entry: ZipEntry, context: ArchiveContext): Chunks {
  const refusal = refusalOf(entry);
  if (refusal) throw refusal;
  const start = await findData(zip, entry);
  if (start === null) return reportDamage(context, `${describe(entry)} is damaged`);
  const { crc, size, packedSize } = entry;
  const packed = (): Chunks => readBlob(zip.slice(start, start + packedSize), (read) => context.onRead(start + read));

  async function* careful(): Chunks {
    const reader = new ByteReader(packed());
    try {
      const result = yield* summing(unpack(reader, entry));
      if (typeof result === 'string') reportDamage(context, `${describe(entry)} is ${result}`);
      else if (crc !== null && result.crc !== crc) reportDamage(context, `${describe(entry)} has a wrong checksum`);
    } finally {
      await reader.close();
    }
  }

  if (entry.method === STORED || crc === null) return yield* careful();

  // Framed as gzip, the entry has its checksum verified by the platform too.
  const trailer = gzipTrailer({ crc, size });
  async function* asGzip(): Chunks {
    yield Uint8Array.from(GZIP_HEADER);
    yield* packed();
    yield trailer;
  }
  yield* unpackNativelyFirst(packedSize, asGzip, careful);
}

/** An entry's first bytes, or `null` if not even those can be unpacked. */
export async function sampleEntry(zip: Blob, entry: ZipEntry): Promise<Uint8Array | null> {
  const start = refusalOf(entry) ? null : await findData(zip, entry);
  if (start === null) return null;
  const packed = zip.slice(start, start + Math.min(entry.packedSize, SAMPLE_BYTES));
  const parts: Uint8Array[] = [];
  for await (const part of unpack(new ByteReader(readBlob(packed)), entry)) parts.push(part);
  const sample = concat(...parts);
  return sample.length || !entry.size ? sample : null;
}

function unpack(reader: ByteReader, { method }: ZipEntry): Chunks | AsyncGenerator<Uint8Array, Flaw | null> {
  return method === STORED ? reader.rest() : inflate(reader);
}

function refusalOf(entry: ZipEntry): XmlError | null {
  const { flags, method } = entry;
  if (flags & IS_ENCRYPTED)
    return archiveError(`${describe(entry)} is encrypted`, 'Unpack it with its password first.');
  if (method === STORED || method === DEFLATED) return null;
  const name = OTHER_METHODS[method] ?? `method ${method}`;
  return archiveError(`${describe(entry)} is compressed with ${name}, which is not supported`, 'Unpack it first.');
}

function describe({ name }: ZipEntry): string {
  return `The zip entry "${shorten(name, 200)}"`;
}
