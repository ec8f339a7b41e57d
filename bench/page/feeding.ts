/** The ways to get a file's contents to a peer, through the platform's own decompressor and decoder. */
import type { Work } from './contender.ts';

/** A reader that only its own pending read refers to can be collected in Chromium, and that read never settles. */
const readers: Set<unknown> = new Set();

export async function feedBytes(
  file: Blob,
  { form, feeding }: Work,
  write: (bytes: Uint8Array) => void,
): Promise<void> {
  if (feeding === 'whole' && form !== 'gzip') return write(new Uint8Array(await file.arrayBuffer()));
  const stream = form === 'gzip' ? file.stream().pipeThrough(new DecompressionStream('gzip')) : file.stream();
  if (feeding === 'whole') return write(new Uint8Array(await new Response(stream).arrayBuffer()));
  if (feeding === 'stream') {
    for await (const bytes of stream) write(bytes);
    return;
  }
  const reader = stream.getReader({ mode: 'byob' });
  readers.add(reader);
  let result = await reader.read(new Uint8Array(feeding * 1024));
  while (!result.done) {
    write(result.value);
    result = await reader.read(new Uint8Array(result.value.buffer));
  }
  readers.delete(reader);
}

export async function feedText(file: Blob, work: Work, write: (text: string) => void): Promise<void> {
  const decoder = new TextDecoder(work.form === 'gzip' ? 'utf-8' : work.form);
  await feedBytes(file, work, (bytes) => write(decoder.decode(bytes, { stream: work.feeding !== 'whole' })));
}

/** For the parsers that take only a whole document. */
export async function wholeText(file: Blob, work: Work): Promise<string> {
  const pieces: string[] = [];
  await feedText(file, work, (piece) => pieces.push(piece));
  return pieces.join('');
}
