/** The `xmlfold/full` entry: `xmlfold` with a worker that also reads the rarer formats. */
import workerScript from 'virtual:full-worker-script';
import type { ParseOptions, ParserOptions } from './options/options.ts';
import type { Archive, Parser, ZipEntry } from './parser.ts';
import type { XmlReader } from './reader.ts';
import type { Source } from './sources/source.ts';
import type { Table } from './suggest/stored/table.ts';
import { type SuggestOptions, type SuggestSource, suggestTablesWith } from './suggest-tables.ts';
import { createWorkerParser } from './worker-parser.ts';

export * from './exports.ts';

let defaultParser: Parser | undefined;

/**
 * As `parse` of `xmlfold`. It also reads bzip2, xz, zstd, tar, and the Deflate64 entries of a zip.
 * @example const document = await parse(file).tree();
 */
export function parse(source: Source, options?: ParseOptions): XmlReader {
  return shared().parse(source, options);
}

/**
 * Lists the files in a zip or a tar. Give one's name to `parse` as `entry`.
 * @example const names = (await listEntries(file)).map((entry) => entry.name);
 */
export function listEntries(archive: Archive): Promise<ZipEntry[]> {
  return shared().listEntries(archive);
}

/**
 * As `suggestTables` of `xmlfold`, with this entry's `parse`.
 * @example const [table] = await suggestTables(file);
 */
export function suggestTables(source: SuggestSource, options?: SuggestOptions): Promise<Table[]> {
  return suggestTablesWith(parse, source, options);
}

/**
 * As `prepare` of `xmlfold`, for this entry's `parse`.
 * @example input.addEventListener('click', () => prepare());
 */
export function prepare(): Promise<void> {
  return shared().prepare();
}

/**
 * As `createParser` of `xmlfold`. A worker of your own must run `xmlfold/full/worker`.
 * @example const { parse, close } = createParser({ workers: 2 });
 */
export function createParser(options: ParserOptions = {}): Parser {
  return createWorkerParser(options, workerScript, 'xmlfold/full/worker');
}

function shared(): Parser {
  defaultParser ??= createParser();
  return defaultParser;
}
