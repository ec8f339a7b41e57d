/** Makes a parser that works on the calling thread. */
import type { Service } from '../common/wire/protocol.ts';
import { checkParserOptions } from './options/check-options.ts';
import type { ParserOptions } from './options/options.ts';
import { type Parser, parserOn } from './parser.ts';
import { Pool } from './transport/pool.ts';

export function createDirectParser(options: ParserOptions, createService: () => Service): Parser {
  checkParserOptions(options);
  const pool = new Pool(1, () => ({ service: createService(), tenants: new Set(), ended: false, end: (): void => {} }));
  return parserOn(pool, options.scanner);
}
