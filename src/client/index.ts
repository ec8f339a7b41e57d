/** The `xmlfold` entry: parses in Web Workers, which start on first use. Importing it does nothing. */
import workerScript from 'virtual:worker-script';
import type { ParseOptions, ParserOptions } from './options/options.ts';
import { type Archive, listEntriesOn, type Parser, parseOn, prepareOn, type ZipEntry } from './parser.ts';
import type { XmlReader } from './reader.ts';
import type { Source } from './sources/source.ts';
import type { Pool } from './transport/pool.ts';
import { createInlinePool, createWorkerParser } from './worker-parser.ts';

export * from './exports.ts';

const WORKER_FILE = 'xmlfold/worker';

let defaultPool: Pool | undefined;

/**
 * Prepares to read a document in a worker. Throws a `TypeError` for a wrong source or option.
 * @example const elements = await parse(file).fold((count, event) => count + (event.type === 'start' ? 1 : 0), 0);
 */
export function parse(source: Source, options?: ParseOptions): XmlReader {
  return parseOn(sharedPool(), source, options);
}

/**
 * Lists the files in a zip without unpacking them. Give one's name to `parse` as `entry`.
 * @example const names = (await listEntries(file)).map((entry) => entry.name);
 */
export function listEntries(zip: Archive): Promise<ZipEntry[]> {
  return listEntriesOn(sharedPool(), zip);
}

/**
 * Starts a worker and readies its code, for example when the file dialog opens. That worker waits two minutes for its
 * first parse. Calling this is never needed, and it never rejects.
 * @example input.addEventListener('click', () => prepare());
 */
export function prepare(): Promise<void> {
  return prepareOn(sharedPool());
}

/**
 * Makes a parser with workers of its own. They start when needed, and end after a few idle seconds.
 * @example const { parse, close } = createParser({ workers: 2 });
 */
export function createParser(options: ParserOptions = {}): Parser {
  return createWorkerParser(options, workerScript, WORKER_FILE);
}

function sharedPool(): Pool {
  defaultPool ??= createInlinePool(workerScript, WORKER_FILE);
  return defaultPool;
}
