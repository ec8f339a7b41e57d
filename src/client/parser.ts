/** A parser's public face, over a pool of engines of either kind. */
import { XmlError } from '../common/errors.ts';
import type { ScannerChoice } from '../common/protocol.ts';
import { rule, toSettings } from './check-options.ts';
import type { ParseOptions } from './options.ts';
import { isBlob } from './platform-types.ts';
import { ask, type Pool, type Tenant } from './pool.ts';
import { Reader, type XmlReader } from './reader.ts';
import { Reading } from './reading.ts';
import { type Source, toInput } from './source.ts';

/** A file in a zip. `size` is in bytes, unpacked. */
export type ZipEntry = { name: string; size: number };

/** A parser with workers of its own. Its functions may be called apart from it. */
export type Parser = {
  /** Prepares to read a document. Throws a `TypeError` for a wrong source or option. */
  parse(source: Source, options?: ParseOptions): XmlReader;
  /** Lists the files in a zip without unpacking them. */
  listEntries(zip: Blob): Promise<ZipEntry[]>;
  /** Ends the workers for good. Parses under way reject with an `AbortError`. */
  close(): void;
};

export function parserOn(pool: Pool, scanner: ScannerChoice = 'auto'): Parser {
  return {
    parse(source: Source, options: ParseOptions = {}): XmlReader {
      const request = { pool, scanner, input: toInput(source), settings: toSettings(options), signal: options.signal };
      return new Reader(new Reading(request, options));
    },
    listEntries: (zip: Blob): Promise<ZipEntry[]> => listEntriesOn(pool, zip),
    close: () => pool.close(),
  };
}

async function listEntriesOn(pool: Pool, zip: Blob): Promise<ZipEntry[]> {
  rule('a Blob', isBlob)(zip, 'the zip');
  const { service, tenants } = pool.choose();
  let tenant!: Tenant;
  return new Promise<ZipEntry[]>((resolve, reject) => {
    tenant = { fail: reject, stop: reject };
    tenants.add(tenant);
    ask(
      tenant,
      () => service.listEntries(zip),
      (outcome) => {
        if ('value' in outcome) resolve(outcome.value);
        else reject(new XmlError(outcome.fault.code, outcome.fault.message, outcome.fault));
      },
    );
  }).finally(() => tenants.delete(tenant));
}
