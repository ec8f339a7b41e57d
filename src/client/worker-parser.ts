/** Makes a parser that works in Web Workers. */
import { checkParserOptions } from './options/check-options.ts';
import type { ParserOptions } from './options/options.ts';
import { type Parser, parserOn } from './parser.ts';
import { Pool } from './transport/pool.ts';
import { WorkerEngine } from './transport/worker-engine.ts';

/** By script. Never revoked: a browser may fetch one some time after `new Worker`, and later workers use it again. */
const workerUrls: Map<string, string> = /* @__PURE__ */ new Map();

/** `script` is the worker's text, and `file` the package's export that holds the same. */
export function createWorkerParser(options: ParserOptions, script: string, file: string): Parser {
  checkParserOptions(options);
  const { workers, createWorker, scanner } = options;
  if (!createWorker) return parserOn(createInlinePool(script, file, workers), scanner);
  const advice = `Check that createWorker returns a Worker that runs the '${file}' file.`;
  return parserOn(
    new Pool(workers ?? defaultWorkerCount(), () => new WorkerEngine(createWorker, file, advice)),
    scanner,
  );
}

export function createInlinePool(script: string, file: string, workers: number = defaultWorkerCount()): Pool {
  const advice =
    `If the page's Content Security Policy forbids blob: workers or requires Trusted Types, serve '${file}' as ` +
    "a file and start it with createParser({ createWorker }). Where there are no workers, use 'xmlfold/direct'.";
  return new Pool(workers, () => new WorkerEngine(() => createInlineWorker(script), file, advice));
}

/** One core is left to the page. More than four workers would only wait for the thread that consumes their output. */
function defaultWorkerCount(): number {
  return Math.min(Math.max((globalThis.navigator?.hardwareConcurrency || 2) - 1, 1), 4);
}

/** A `blob:` URL is the one way to start a worker that survives every bundler, and loading from another origin. */
function createInlineWorker(script: string): Worker {
  const url = workerUrls.get(script) ?? URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  workerUrls.set(script, url);
  return new Worker(url, { name: 'xmlfold' });
}
