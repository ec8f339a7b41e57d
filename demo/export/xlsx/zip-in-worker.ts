/** Packs a zip in a worker. That takes as long as making the sheet, so the page makes the next pieces meanwhile. */
import ZipWorker from './zip-worker.ts?worker&inline';
import type { Piece } from './zip-writer.ts';

/** Enough that neither thread waits for the other. */
const PIECES_AHEAD: number = 16;

export async function* zipInWorker(pieces: AsyncIterable<Piece>): AsyncGenerator<Uint8Array> {
  const worker = new ZipWorker();
  const answers = new ReadableStream<Uint8Array[]>({
    start(controller: ReadableStreamDefaultController<Uint8Array[]>): void {
      worker.onerror = (): void => controller.error(new Error('The worker that packs the Excel file failed.'));
      worker.onmessage = ({ data }: MessageEvent<Uint8Array[] | Error>): void =>
        Array.isArray(data) ? controller.enqueue(data) : controller.error(data);
    },
  }).getReader();
  const nextAnswer = async (): Promise<Uint8Array[]> => (await answers.read()).value ?? [];
  let ahead = 0;
  try {
    for await (const piece of pieces) {
      worker.postMessage(piece);
      if (ahead < PIECES_AHEAD) ahead++;
      else yield* await nextAnswer();
    }
    worker.postMessage(null);
    for (; ahead >= 0; ahead--) yield* await nextAnswer();
  } finally {
    worker.terminate();
  }
}
