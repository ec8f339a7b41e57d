/** Sources and parsers that the service tests and the soak script use inside a page. */
import type { Parser, XmlError } from '../../src/client/index.ts';

export type Source = { stream: ReadableStream<Uint8Array>; bytesGiven: number; cancelled: boolean };

export type WatchedParser = Parser & {
  /** Every worker that the parser has started. */
  workers: Worker[];
  /** Makes the newest worker throw an uncaught error. */
  crash(): void;
  /** In the page and in each worker. Needs Chromium's `--js-flags=--expose-gc`. */
  collectGarbage(): void;
  /** The size of the live WebAssembly memories in every worker, none of which may have ended. */
  webAssemblyBytes(): Promise<number>;
};

export const ROW: string = `<row id="1" name="${'n'.repeat(40)}">some text</row>\n`;

const WATCHED_WORKER = `let memories = [];
  WebAssembly.Memory = class extends WebAssembly.Memory {
    registered = memories.push(new WeakRef(this));
  };
  addEventListener('message', ({ data, ports }) => {
    if (data === 'crash') throw new Error('crashed');
    if (data === 'collect') gc();
    if (data !== 'measure') return;
    memories = memories.filter((memory) => memory.deref());
    ports[0].postMessage(memories.reduce((sum, memory) => sum + memory.deref().buffer.byteLength, 0));
  });
  importScripts('${location.origin}/dist/worker.js');`;
const workerUrl: string = URL.createObjectURL(new Blob([WATCHED_WORKER], { type: 'text/javascript' }));

/** A root's start and then `chunks` chunks of a thousand rows. Without a `tail` it then stays open in silence. */
export function rows(chunks: number, tail?: string): Source {
  const encoder = new TextEncoder();
  const chunk = encoder.encode(ROW.repeat(1000));
  let left = chunks;
  const source: Source = {
    bytesGiven: 0,
    cancelled: false,
    stream: new ReadableStream({
      start: (controller: ReadableStreamDefaultController): void => controller.enqueue(encoder.encode('<rows>\n')),
      pull(controller: ReadableStreamDefaultController): void {
        if (left-- > 0) {
          source.bytesGiven += chunk.length;
          controller.enqueue(chunk);
        } else if (tail !== undefined) {
          controller.enqueue(encoder.encode(tail));
          controller.close();
        }
      },
      cancel(): void {
        source.cancelled = true;
      },
    }),
  };
  return source;
}

/** The real worker file, in workers that a test can count and break. */
export function watchedParser(capacity: number): WatchedParser {
  const workers: Worker[] = [];
  const createWorker = (): Worker => workers[workers.push(new Worker(workerUrl)) - 1];
  return {
    ...xmlfold.createParser({ workers: capacity, createWorker }),
    workers,
    crash: (): void => workers.at(-1)?.postMessage('crash'),
    collectGarbage(): void {
      (globalThis as unknown as { gc(): void }).gc();
      for (const worker of workers) worker.postMessage('collect');
    },
    webAssemblyBytes: async () => (await Promise.all(workers.map(measure))).reduce((sum, bytes) => sum + bytes, 0),
  };
}

function measure(worker: Worker): Promise<number> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }: MessageEvent<number>): void => {
      port1.close();
      resolve(data);
    };
    worker.postMessage('measure', [port2]);
  });
}

export function count(total: number): number {
  return total + 1;
}

/** What a promise gives, or else its error's code or name. */
export function outcome<T>(promise: Promise<T>): Promise<T | string> {
  return promise.catch((error: XmlError) => (error instanceof xmlfold.XmlError ? error.code : (error as Error).name));
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
