/** Recognises an archive by its first bytes, and gives the document that it holds. Other input passes through. */
import { ByteReader } from '../byte-reader.ts';
import { type Chunks, concat, leadingText } from '../bytes.ts';
import { readZip } from '../zip.ts';
import { type ArchiveContext, archiveError } from './context.ts';
import { readGzip, readGzipBlob } from './gzip.ts';

/** Each format's offset and signature. */
const SIGNATURES: readonly (readonly [format: string, offset: number, signature: string])[] = [
  ['gzip', 0, '\x1f\x8b'],
  ['zip', 0, 'PK\x03\x04'],
  ['zip', 0, 'PK\x05\x06'],
  ['bzip2', 4, '1AY&SY'],
  ['xz', 0, '\xfd7zXZ'],
  ['zstd', 0, '\x28\xb5\x2f\xfd'],
  ['7z', 0, '7z\xbc\xaf'],
  ['RAR', 0, 'Rar!\x1a'],
  ['LZ4', 0, '\x04\x22\x4d\x18'],
  ['Unix compress', 0, '\x1f\x9d'],
  ['tar', 256, '\0ustar'],
];
const SIGNATURE_REACH = 262;

/** Servers do compress a gzip file again. The bound stops a file that unpacks to itself. */
const MOST_LAYERS = 3;

const GATHERED_PART_BYTES = 4_194_304;

/** `blob` is where the chunks come from, if they can be read again. `layers` are the formats already taken off. */
export async function* unpack(
  chunks: Chunks,
  blob: Blob | null,
  context: ArchiveContext,
  layers: string[] = [],
): Chunks {
  const reader = new ByteReader(chunks);
  try {
    const format = await recognize(reader);
    if (!format) return yield* reader.rest();
    if (format === 'gzip' ? layers.length < MOST_LAYERS : format === 'zip' && !layers.length) {
      if (blob) await reader.close();
      // Some servers add a charset to every type. A zip's cannot be meant for its entries.
      if (format === 'zip') context.charset = null;
      const content =
        format === 'zip'
          ? readZip(blob ?? (await gather(reader.rest())), context)
          : blob
            ? readGzipBlob(blob, context)
            : readGzip(reader, context);
      return yield* unpack(content, null, context, [format, ...layers]);
    }
    const problem = `The input is ${[format, ...layers].join(' inside ')}, which is not supported`;
    // A tar holds its files as they are, so recovery can find the elements among its headers.
    if (format !== 'tar' || context.settings.mode !== 'recover') throw archiveError(problem, 'Unpack it first.');
    context.warn('archive', problem, 'It was searched for XML as it is.');
    yield* reader.rest();
  } finally {
    await reader.close();
  }
}

/** Looks no further than the first `<`, so that a live stream's first tag is never kept waiting. */
async function recognize(reader: ByteReader): Promise<string | null> {
  for (let count = 1; count <= SIGNATURE_REACH; ) {
    const bytes = await reader.peek(count);
    const tag = bytes.subarray(0, SIGNATURE_REACH).indexOf(0x3c);
    const text = leadingText(bytes, tag < 0 ? SIGNATURE_REACH : tag);
    const match = SIGNATURES.find(([, offset, signature]) => text.startsWith(signature, offset));
    if (match) return match[0];
    if (tag >= 0 || bytes.length < count) break;
    count = bytes.length + 1;
  }
  return null;
}

/** A zip's directory is at its end. Large parts become Blobs at once, which a browser may keep on disk. */
async function gather(chunks: Chunks): Promise<Blob> {
  const parts: Blob[] = [];
  let recent: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    recent.push(concat(chunk));
    length += chunk.length;
    if (length < GATHERED_PART_BYTES) continue;
    parts.push(new Blob(recent));
    recent = [];
    length = 0;
  }
  return new Blob([...parts, ...recent]);
}
