/** Packs a zip in a worker, so that the page writes the next pieces while the last ones are being deflated. */
import ZipWorker from './zip-worker.ts?worker&inline';
import type { Piece } from './zip-writer.ts';

/** Enough that neither thread waits for the other. */
const PIECES_AHEAD: number = 16;
/** The sizes in a zip have 32 bits. */
const MOST_BYTES: number = 4e9;

export async function* zipInWorker(pieces: AsyncIterable<Piece>): AsyncGenerator<Uint8Array> {
  const worker = new ZipWorker();
  const answers = new ReadableStream<Uint8Array[]>({
    start(controller: ReadableStreamDefaultController<Uint8Array[]>): void {
      worker.onmessage = ({ data }: MessageEvent<Uint8Array[]>): void => controller.enqueue(data);
      worker.onerror = (): void => controller.error(new Error('The worker that packs the Excel file failed.'));
    },
  }).getReader();
  let [ahead, size] = [0, 0];

  async function* takeAnswers(left: number): AsyncGenerator<Uint8Array> {
    for (; ahead > left; ahead--) {
      for (const bytes of (await answers.read()).value ?? []) {
        size += bytes.length;
        if (size > MOST_BYTES) throw new Error('An Excel file cannot pass 4 GB. Filter the rows, or use CSV.');
        yield bytes;
      }
    }
  }

  try {
    for await (const piece of pieces) {
      worker.postMessage(piece, [piece.bytes.buffer]);
      ahead++;
      yield* takeAnswers(PIECES_AHEAD);
    }
    yield* takeAnswers(0);
  } finally {
    worker.terminate();
  }
}
