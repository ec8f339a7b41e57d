/** The parsers. Each is given a file and counts its elements, in the way that its own users would. */
import EasySax from 'easysax';
import { SaxesParser } from 'saxes';
import { parse } from 'xmlfold/full';
import { chunksOf } from '../common/chunks.ts';
import { nextTask } from '../common/next-task.ts';

export type Contestant = {
  name: string;
  manner: string;
  countElements: (file: Blob, signal: AbortSignal) => Promise<number>;
};

export const CONTESTANTS: readonly Contestant[] = [
  { name: 'DOMParser', manner: 'whole, on the main thread', countElements: countWithDomParser },
  { name: 'saxes', manner: 'streamed, on the main thread', countElements: countWithSaxes },
  { name: 'easysax', manner: 'streamed, on the main thread', countElements: countWithEasysax },
  { name: 'xmlfold', manner: 'streamed, in a worker', countElements: countWithXmlfold },
];

/** In characters. A file's own chunks can be megabytes long. */
const PIECE: number = 262_144;

async function countWithDomParser(file: Blob, signal: AbortSignal): Promise<number> {
  const text = await file.text();
  signal.throwIfAborted();
  const parsed = new DOMParser().parseFromString(text, 'application/xml');
  const fault = parsed.getElementsByTagNameNS(faultNamespace(), 'parsererror')[0];
  if (fault) throw new Error((fault.querySelector('div') ?? fault).textContent ?? '');
  return parsed.getElementsByTagName('*').length;
}

/** It differs between browsers, and tells their report of a fault from a file's own element of the same name. */
function faultNamespace(): string | null {
  return new DOMParser().parseFromString('<', 'application/xml').getElementsByTagName('parsererror')[0].namespaceURI;
}

async function countWithSaxes(file: Blob, signal: AbortSignal): Promise<number> {
  let count = 0;
  const parser = new SaxesParser();
  parser.on('opentag', () => count++);
  await feed(file, signal, (text) => parser.write(text));
  parser.close();
  return count;
}

async function countWithEasysax(file: Blob, signal: AbortSignal): Promise<number> {
  let count = 0;
  const parser = new EasySax();
  parser.on('startNode', (_, readAttributes) => {
    // It reads them only if asked, and the others always do.
    readAttributes();
    count++;
  });
  parser.on('error', (message) => {
    throw new Error(message);
  });
  await feed(file, signal, (text) => parser.write(text));
  parser.end();
  return count;
}

/** Yields between pieces, as a considerate page would: reads that are ready at once give it no turn by themselves. */
async function feed(file: Blob, signal: AbortSignal, write: (text: string) => void): Promise<void> {
  for await (const text of chunksOf(file.stream().pipeThrough(new TextDecoderStream()))) {
    for (let at = 0; at < text.length; at += PIECE) {
      signal.throwIfAborted();
      write(text.slice(at, at + PIECE));
      await nextTask();
    }
  }
}

/** The file has passed its limit of depth once already, and the copy is one level deeper. */
function countWithXmlfold(file: Blob, signal: AbortSignal): Promise<number> {
  return parse(file, { signal, limits: { depth: Infinity } }).fold(
    (count, event) => count + (event.type === 'start' ? 1 : 0),
    0,
  );
}
