/** Reads a document as text, for the lines around a fault. It knows plain files, gzip and zip. */
import { Unzip, UnzipInflate } from 'fflate';
import { parse } from 'xmlfold/full';
import { chunksOf } from '../common/chunks.ts';
import { nextTask } from '../common/next-task.ts';

/** The document that has the fault. `entry` names it within a zip. */
export type Faulty = { file: Blob; entry?: string; encoding?: string };

type Chunks = AsyncIterable<Uint8Array>;

/** In bytes. The page gets its turn between two pieces. */
const PIECE: number = 131_072;
/** Small, since packed bytes can unpack to a thousand times as many. */
const PACKED_PIECE: number = 16_384;
const ENCODINGS_BY_MARK: Readonly<Record<string, string | undefined>> = {
  '255,254': 'utf-16le',
  '254,255': 'utf-16be',
};

/** Every line ends in `\n`, however the document ends it. */
export async function* readText({ file, entry, encoding }: Faulty): AsyncGenerator<string> {
  const magic = (await bytesOf(file.slice(0, 2))).join();
  const declared = async (): Promise<string | null | undefined> =>
    (await parse(file, { entry, mode: 'recover' }).declaration())?.encoding;
  const decoder = new TextDecoder(encoding ?? ENCODINGS_BY_MARK[magic] ?? (await declared()) ?? 'utf-8');
  let endedInReturn = false;
  for await (const chunk of unpack(file, magic, entry)) {
    for (let at = 0; at < chunk.length; at += PIECE) {
      const text = decoder.decode(chunk.subarray(at, at + PIECE), { stream: true });
      yield text.slice(Number(endedInReturn && text[0] === '\n')).replace(/\r\n?/g, '\n');
      if (text) endedInReturn = text.endsWith('\r');
      await nextTask();
    }
  }
  yield decoder.decode();
}

function unpack(file: Blob, magic: string, entry: string | undefined): Chunks {
  if (magic === '31,139') return chunksOf(file.stream().pipeThrough(new DecompressionStream('gzip')));
  return magic === '80,75' ? unzip(file, entry) : chunksOf(file.stream());
}

async function* unzip(file: Blob, entry: string | undefined): Chunks {
  const output: Uint8Array[] = [];
  let ended = false;
  const zip = new Unzip((member) => {
    // An entry that is not started is held in memory, so the others are read as well, and dropped.
    const wanted = member.name === entry;
    member.ondata = (_: Error | null, bytes: Uint8Array | null, final: boolean): void => {
      if (wanted && bytes) output.push(bytes);
      ended ||= wanted && final;
    };
    member.start();
  });
  zip.register(UnzipInflate);
  for (let at = 0; at < file.size && !ended; at += PACKED_PIECE) {
    zip.push(await bytesOf(file.slice(at, at + PACKED_PIECE)), at + PACKED_PIECE >= file.size);
    yield new Uint8Array(await new Blob(output.splice(0) as BlobPart[]).arrayBuffer());
  }
}

async function bytesOf(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.arrayBuffer());
}
