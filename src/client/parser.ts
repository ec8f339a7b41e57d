/** A parser's public face, over a pool of engines of either kind. */
import { XmlError } from '../common/model/errors.ts';
import type { ScannerChoice } from '../common/wire/protocol.ts';
import { Reading } from './feeds/reading.ts';
import { rule, toSettings } from './options/check-options.ts';
import type { ParseOptions } from './options/options.ts';
import { asBytes, isBlob } from './platform/platform-types.ts';
import { Reader, type XmlReader } from './reader.ts';
import { rehearse } from './rehearse.ts';
import { type Source, toInput, toRepeatableInput } from './sources/source.ts';
import type { JobRequest } from './transport/job.ts';
import { ask, type Pool, type Tenant } from './transport/pool.ts';

/** A file in a zip. `size` is in bytes, unpacked. */
export type ZipEntry = { name: string; size: number };

export type Archive = Blob | ArrayBuffer | ArrayBufferView;

/** A parser with workers of its own. Its functions may be called apart from it. */
export type Parser = {
  /** Prepares to read a document. Throws a `TypeError` for a wrong source or option. */
  parse(source: Source, options?: ParseOptions): XmlReader;
  /** Lists the files in a zip without unpacking them. */
  listEntries(zip: Archive): Promise<ZipEntry[]>;
  /** Starts a worker and readies its code, so that the next parse is quick. Never needed, and never rejects. */
  prepare(): Promise<void>;
  /** Ends the workers for good. Parses under way reject with an `AbortError`. */
  close(): void;
};

export function parserOn(pool: Pool, scanner: ScannerChoice = 'auto'): Parser {
  let preparing: Promise<void> | null = null;

  function parseOn(pool: JobRequest['pool'], source: Source, options: ParseOptions = {}): XmlReader {
    const settings = toSettings(options);
    const input = settings.lookAhead ? toRepeatableInput(source) : toInput(source);
    const request = { pool, scanner, input, settings, signal: options.signal };
    return new Reader(new Reading(request, options));
  }

  return {
    parse: (source: Source, options?: ParseOptions): XmlReader => parseOn(pool, source, options),
    prepare(): Promise<void> {
      preparing ??= rehearse(pool, parseOn).then(() => {
        preparing = null;
      });
      return preparing;
    },
    listEntries: (zip: Archive): Promise<ZipEntry[]> => listEntriesOn(pool, zip),
    close: () => pool.close(),
  };
}

async function listEntriesOn(pool: Pool, archive: Archive): Promise<ZipEntry[]> {
  const bytes = asBytes(archive);
  const zip = bytes ? new Blob([bytes.slice()]) : (archive as Blob);
  rule('a Blob or bytes', isBlob)(zip, 'the zip');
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
