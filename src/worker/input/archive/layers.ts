/** Takes compression and envelopes off a file, one inside another, down to a document's bytes or an archive of files. */
import { ByteReader, closing } from '../byte-reader.ts';
import type { Chunks } from '../bytes.ts';
import { type ArchiveContext, type Formats, unsupportedError } from './context.ts';
import { readGzip, readGzipBlob } from './gzip.ts';
import { recognize, SIGNED } from './recognize.ts';
import { readEnvelope } from './signed-envelope.ts';

/** Servers do compress a gzip file again. The bound stops a file that unpacks to itself. */
const MOST_LAYERS = 3;

const BUILT_IN: Formats = { gzip: { unpack: readGzip }, [SIGNED]: { unpack: readEnvelope } };

/** What is left of a file. The caller closes `reader`. */
export type Content = {
  reader: ByteReader;
  /** `null` for bytes that are not packed. */
  format: string | null;
  /** The formats that were taken off, from the innermost. */
  layers: string[];
};

/** `outer` are the formats already taken off. `blob` is where the chunks come from, if they can be read again. */
export async function takeOffLayers(
  chunks: Chunks,
  context: ArchiveContext,
  outer: string[],
  blob?: Blob,
): Promise<Content> {
  const reader = new ByteReader(chunks);
  const format = await recognize(reader);
  const unpack = format && outer.length < MOST_LAYERS && (BUILT_IN[format] ?? context.formats[format])?.unpack;
  if (!unpack) return { reader, format, layers: outer };
  const isGzipBlob = blob && format === 'gzip';
  if (isGzipBlob) await reader.close();
  const inner = isGzipBlob ? readGzipBlob(blob, context) : closing(reader, () => unpack(reader, context));
  return takeOffLayers(inner, context, [format, ...outer]);
}

/** The content as one document, if it is not an archive. */
export async function* readContent({ reader, format, layers }: Content, context: ArchiveContext): Chunks {
  try {
    if (format) {
      const problem = `The input is ${[format, ...layers].join(' inside ')}`;
      // A tar holds its files as they are, so recovery can find the elements among its headers.
      if (format !== 'tar' || context.settings.mode !== 'recover') throw unsupportedError(problem, format, context);
      const outcome = "It was searched for XML as it is. See 'xmlfold/full'.";
      context.warn('archive', `${problem}, which is not supported`, outcome);
    }
    yield* reader.rest();
  } finally {
    await reader.close();
  }
}

/** An entry of an archive as one document. Nothing is read, and so nothing can fail, before its first bytes are asked for. */
export async function* readPacked(chunks: Chunks, context: ArchiveContext, outer: string[]): Chunks {
  yield* readContent(await takeOffLayers(chunks, context, outer), context);
}
