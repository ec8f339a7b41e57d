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

/** The rehearsals that are under way. */
const preparing: WeakMap<Pool, Promise<void>> = /* @__PURE__ */ new WeakMap();

export function parserOn(pool: Pool, scanner?: ScannerChoice): Parser {
  return {
    parse: (source: Source, options?: ParseOptions): XmlReader => parseOn(pool, source, options, scanner),
    prepare: (): Promise<void> => prepareOn(pool, scanner),
    listEntries: (zip: Archive): Promise<ZipEntry[]> => listEntriesOn(pool, zip),
    close: () => pool.close(),
  };
}

// The main entry calls these one by one, so that an app ships only those that it imports.

export function parseOn(
  pool: JobRequest['pool'],
  source: Source,
  options: ParseOptions = {},
  scanner: ScannerChoice = 'auto',
): XmlReader {
  const settings = toSettings(options);
  const input = settings.lookAhead ? toRepeatableInput(source) : toInput(source);
  const segmentBytes = pool.segmentBytesFor?.(input.totalBytes ?? 0);
  const request = { pool, scanner, input, settings, signal: options.signal, segmentBytes };
  return new Reader(new Reading(request, options));
}

export function prepareOn(pool: Pool, scanner?: ScannerChoice): Promise<void> {
  const rehearsal =
    preparing.get(pool) ??
    rehearse(pool, (reserved, file) => parseOn(reserved, file, {}, scanner)).then(() => void preparing.delete(pool));
  preparing.set(pool, rehearsal);
  return rehearsal;
}

export async function listEntriesOn(pool: Pool, archive: Archive): Promise<ZipEntry[]> {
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
