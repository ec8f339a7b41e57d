/** Finds the documents in a file, however it is packed. One that is not passes through. */
import { XmlError } from '../../../common/model/errors.ts';
import { type Chunks, concat } from '../bytes.ts';
import { isLongerThanItsSize, readBlob, readBlobToEnd } from '../read-blob.ts';
import {
  type ArchiveContext,
  archiveError,
  type Documents,
  type Formats,
  needsFull,
  quietContext,
  unsupportedError,
} from './context.ts';
import { readContent, takeOffLayers } from './layers.ts';
import { hasZipAhead } from './recognize.ts';
import { readZip } from './zip/zip.ts';
import { readDirectory } from './zip/zip-directory.ts';

const GATHERED_PART_BYTES = 4_194_304;

/** `bytes` are all of the Blob's, if they have been read already. */
export async function* unpackBlob(blob: Blob, bytes: Uint8Array | null, context: ArchiveContext): Documents {
  async function* asRead(all: Uint8Array): Chunks {
    context.onRead(all.length);
    yield all;
  }
  if (bytes) yield* unpack(asRead(bytes), context, blob);
  else if (await isLongerThanItsSize(blob))
    yield* unpack(readBlobToEnd(blob, context.onRead), context, undefined, false);
  else yield* unpack(readBlob(blob, context.onRead), context, blob);
}

/** `blob` is where the chunks come from, if they can be read again. Without one, a zip is gathered if it `fitsBlob`. */
export async function* unpack(chunks: Chunks, context: ArchiveContext, blob?: Blob, fitsBlob = true): Documents {
  const content = await takeOffLayers(chunks, context, [], blob);
  const { reader, format, layers } = content;
  try {
    const readFiles = format && context.formats[format]?.documents;
    if (readFiles) return yield* readFiles(reader, context, [format, ...layers]);
    const mayHavePrefix = !format && context.settings.structure !== 'slice';
    const isZip = !layers.length && (format === 'zip' || (mayHavePrefix && (await hasZipAhead(reader, !!blob))));
    if (!isZip && !layers.length) context.unpacked = blob;
    if (!isZip) return yield readContent(content, context);
    if (!fitsBlob) throw zipOutOfReach();
    const zip = blob ?? (await gather(reader.rest()));
    await reader.close();
    const directory = await readDirectory(zip);
    if (!format) {
      // Other kinds of file may hold a zip as a part.
      if (!directory) return yield readBlob(zip, context.onRead);
      context.warn('archive', 'Bytes before the start of the zip were ignored');
    }
    yield* readZip(zip, directory, context);
  } finally {
    await reader.close();
  }
}

/** The files of an archive with their unpacked sizes, in its order. */
export async function listEntries(blob: Blob, formats: Formats = {}): Promise<{ name: string; size: number }[]> {
  const context = quietContext(formats);
  context.settings = { ...context.settings, mode: 'tolerant' };
  const isLonger = await isLongerThanItsSize(blob);
  const { reader, format } = await (isLonger
    ? takeOffLayers(readBlobToEnd(blob), context, [])
    : takeOffLayers(readBlob(blob), context, [], blob));
  try {
    const list = format && formats[format]?.list;
    if (list) return await list(reader, context);
    if (format && needsFull(format, context)) throw unsupportedError(`The file is ${format}`, format, context);
  } finally {
    await reader.close();
  }
  if (isLonger && format === 'zip') throw zipOutOfReach();
  const entries = await readDirectory(blob);
  if (!entries) throw archiveError('The file has no zip directory: it is not a zip, or it is cut off or damaged');
  return entries.map(({ name, size }) => ({ name, size }));
}

function zipOutOfReach(): XmlError {
  const problem = "The zip has 4 GiB or more, and Node's Blob cannot reach the directory at the end of such a file.";
  return new XmlError('source', `${problem} Unpack it first.`);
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
