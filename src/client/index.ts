/** The `xmlfold` entry: parses in Web Workers, which start on first use. Importing it does nothing. */
import workerScript from 'virtual:worker-script';
import { checkParserOptions } from './options/check-options.ts';
import type { ParseOptions, ParserOptions } from './options/options.ts';
import { type Archive, type Parser, parserOn, type ZipEntry } from './parser.ts';
import type { XmlReader } from './reader.ts';
import type { Source } from './sources/source.ts';
import { Pool } from './transport/pool.ts';
import { WorkerEngine } from './transport/worker-engine.ts';

export * from './exports.ts';

const INLINE_ADVICE: string =
  "If the page's Content Security Policy forbids blob: workers or requires Trusted Types, serve 'xmlfold/worker' as " +
  "a file and start it with createParser({ createWorker }). Where there are no workers, use 'xmlfold/direct'.";
const CUSTOM_ADVICE = "Check that createWorker returns a Worker that runs the 'xmlfold/worker' file.";

let defaultParser: Parser | undefined;
/** Never revoked: a browser may fetch it some time after `new Worker`, and later workers use it again. */
let workerUrl: string | undefined;

/**
 * Prepares to read a document in a worker. Throws a `TypeError` for a wrong source or option.
 *
 * @example
 * const elements = await parse(file).fold((count, event) => count + (event.type === 'start' ? 1 : 0), 0);
 */
export function parse(source: Source, options?: ParseOptions): XmlReader {
  defaultParser ??= createParser();
  return defaultParser.parse(source, options);
}

/** Lists the files in a zip without unpacking them. Give one's name to `parse` as `entry`. */
export function listEntries(zip: Archive): Promise<ZipEntry[]> {
  defaultParser ??= createParser();
  return defaultParser.listEntries(zip);
}

/**
 * Starts a worker and readies its code, for example when the file dialog opens. That worker waits two minutes for its
 * first parse. Calling this is never needed, and it never rejects.
 */
export function prepare(): Promise<void> {
  defaultParser ??= createParser();
  return defaultParser.prepare();
}

/** Makes a parser with workers of its own. They start when needed, and end after a few idle seconds. */
export function createParser(options: ParserOptions = {}): Parser {
  checkParserOptions(options);
  const { workers = defaultWorkerCount(), createWorker, scanner } = options;
  const startEngine = (): WorkerEngine =>
    createWorker ? new WorkerEngine(createWorker, CUSTOM_ADVICE) : new WorkerEngine(createInlineWorker, INLINE_ADVICE);
  return parserOn(new Pool(workers, startEngine), scanner);
}

/** One core is left to the page. More than four workers would only wait for the thread that consumes their output. */
function defaultWorkerCount(): number {
  return Math.min(Math.max((globalThis.navigator?.hardwareConcurrency || 2) - 1, 1), 4);
}

/** A `blob:` URL is the one way to start a worker that survives every bundler, and loading from another origin. */
function createInlineWorker(): Worker {
  workerUrl ??= URL.createObjectURL(new Blob([workerScript], { type: 'text/javascript' }));
  return new Worker(workerUrl, { name: 'xmlfold' });
}
