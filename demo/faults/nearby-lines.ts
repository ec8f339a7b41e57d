/** Fetches the lines before and after a fault, of which an error's excerpt has only its own. */
import { Unzip, UnzipInflate } from 'fflate';
import { parse, type XmlError } from 'xmlfold/full';
import { chunksOf } from '../common/chunks.ts';
import { shorten } from '../common/format.ts';
import { nextTask } from '../common/next-task.ts';

export type NearbyLines = { before: string[]; after: string[] };

/** The document that has the fault. `entry` names it within a zip. */
export type Faulty = { file: Blob; entry?: string; encoding?: string };

type Fault = Pick<XmlError, 'offset' | 'excerpt'>;
type Chunks = AsyncIterable<Uint8Array>;
/** Some of a document as UTF-8, which is what an offset counts. */
type Stretch = { start: number; bytes: Uint8Array };

const LINES_EACH_WAY: number = 4;
const LONGEST_LINE: number = 160;
/** In bytes, each way. A longer line hides its neighbours. */
const REACH: number = 16_384;
/** Small, since packed bytes can unpack to a thousand times as many. */
const PACKED_PIECE: number = 16_384;
const MARK_LENGTH: number = 3;
const ENCODINGS_BY_MARK: Readonly<Record<string, string | undefined>> = {
  '255,254': 'utf-16le',
  '254,255': 'utf-16be',
};

/** `null` where the page cannot get at the text that the parser saw: in the rarer packings and encodings. */
export async function readNearbyLines(faulty: Faulty, fault: Fault, signal: AbortSignal): Promise<NearbyLines | null> {
  try {
    const { start, bytes } = await readStretch(faulty, fault.offset, signal);
    // A byte-order mark may or may not have been counted, so the excerpt settles where the fault is.
    const places = [0, MARK_LENGTH, -MARK_LENGTH].map((shift) => Math.max(0, fault.offset - start + shift));
    for (const at of places) {
      const before = linesOf(bytes.subarray(0, at));
      const after = linesOf(bytes.subarray(at));
      if (!agrees(fault.excerpt, before.pop() ?? '', after.shift() ?? '')) continue;
      // The outermost lines are cut short, or else are the nothing after the last line end.
      if (start > 0) before.shift();
      if (after.at(-1) === '' || bytes.length - at >= REACH - MARK_LENGTH) after.pop();
      const tidy = (lines: string[]): string[] => lines.map((line) => shorten(line, LONGEST_LINE));
      return { before: tidy(before.slice(-LINES_EACH_WAY)), after: tidy(after.slice(0, LINES_EACH_WAY)) };
    }
  } catch {
    // The error's own excerpt is still shown.
  }
  return null;
}

async function readStretch({ file, entry, encoding }: Faulty, offset: number, signal: AbortSignal): Promise<Stretch> {
  const [start, end] = [Math.max(0, offset - REACH), offset + REACH];
  const magic = (await bytesOf(file.slice(0, 2))).join();
  const declared = async (): Promise<string | null | undefined> =>
    (await parse(file, { entry, mode: 'recover', signal }).declaration())?.encoding;
  const decoder = new TextDecoder(encoding ?? ENCODINGS_BY_MARK[magic] ?? (await declared()) ?? 'utf-8');
  const unpacked = unpack(file, magic, entry);
  if (!unpacked && decoder.encoding === 'utf-8') return { start, bytes: await bytesOf(file.slice(start, end)) };

  const kept: Uint8Array<ArrayBuffer>[] = [];
  let position = 0;
  for await (const chunk of unpacked ?? chunksOf(file.stream())) {
    const bytes = new TextEncoder().encode(decoder.decode(chunk, { stream: true }));
    if (position + bytes.length > start) kept.push(bytes.slice(Math.max(0, start - position), end - position));
    position += bytes.length;
    if (position >= end || signal.aborted) break;
    await nextTask();
  }
  return { start, bytes: await bytesOf(new Blob(kept)) };
}

/** `null` unless the file is a gzip or a zip. */
function unpack(file: Blob, magic: string, entry: string | undefined): Chunks | null {
  if (magic === '31,139') return chunksOf(file.stream().pipeThrough(new DecompressionStream('gzip')));
  return magic === '80,75' ? unzip(file, entry) : null;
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

/** With the same stand-ins for tabs and control characters as an excerpt has. */
function linesOf(bytes: Uint8Array): string[] {
  const lines = new TextDecoder().decode(bytes).split(/\r\n?|\n/);
  return lines.map((line) => line.replaceAll('\t', ' ').replace(/\p{Cc}/gu, '\ufffd'));
}

/** Whether the text on both sides of the caret is what the file has there. */
function agrees(excerpt: string, left: string, right: string): boolean {
  const [line, caret] = excerpt.split('\n');
  const characters = [...line];
  const column = caret.length - 1;
  return (
    left.endsWith(characters.slice(0, column).join('').replace(/^…/, '')) &&
    right.startsWith(characters.slice(column).join('').replace(/…$/, ''))
  );
}
