/** The `xmlfold/direct` entry, which is also what `xmlfold` is under Node: parses on the calling thread. */
import { createService } from '../worker/service.ts';
import { createDirectParser } from './direct-parser.ts';
import type { ParseOptions, ParserOptions } from './options/options.ts';
import type { Archive, Parser, ZipEntry } from './parser.ts';
import type { XmlReader } from './reader.ts';
import type { Source } from './sources/source.ts';
import type { Table } from './suggest/stored/table.ts';
import { type SuggestOptions, type SuggestSource, suggestTablesWith } from './suggest-tables.ts';

export * from './exports.ts';

let defaultParser: Parser | undefined;

/**
 * Prepares to read a document on this thread. Throws a `TypeError` for a wrong source or option.
 * @example const document = await parse('<a>text</a>').tree();
 */
export function parse(source: Source, options?: ParseOptions): XmlReader {
  defaultParser ??= createParser();
  return defaultParser.parse(source, options);
}

/**
 * Lists the files in a zip without unpacking them. Give one's name to `parse` as `entry`.
 * @example const names = (await listEntries(file)).map((entry) => entry.name);
 */
export function listEntries(zip: Archive): Promise<ZipEntry[]> {
  defaultParser ??= createParser();
  return defaultParser.listEntries(zip);
}

/**
 * Reads a file that nobody has seen before, and suggests its tables, the likeliest first. They are plain JSON, to show, edit
 * and store. If the document has a fault, the `XmlError` holds the tables so far in `partial`.
 * @example const [table] = await suggestTables(file);
 */
export function suggestTables(source: SuggestSource, options?: SuggestOptions): Promise<Table[]> {
  return suggestTablesWith(parse, source, options);
}

/**
 * Readies the parser's code, so that the next parse is quick. Calling this is never needed, and it never rejects.
 * @example await prepare();
 */
export function prepare(): Promise<void> {
  defaultParser ??= createParser();
  return defaultParser.prepare();
}

/**
 * Makes a parser that can be closed. `workers` and `createWorker` are accepted, so that one call suits both entries.
 * @example const { parse, close } = createParser();
 */
export function createParser(options: ParserOptions = {}): Parser {
  return createDirectParser(options, createService);
}
