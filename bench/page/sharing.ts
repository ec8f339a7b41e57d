/** Writes a CSV on a parser with a chosen number of workers. */
import { CHANGES } from './changes.ts';
import type { RecordQuery } from './contender.ts';
import { shapeOf } from './xmlfold.ts';

export type SharedTiming = { milliseconds: number; bytes: number };

/** Without a query, the file is the zip of tracks. */
export async function timeSharing(file: Blob, query: RecordQuery | null, workers: number): Promise<SharedTiming> {
  const start = performance.now();
  const { parse } = xmlfold.createParser({ workers });
  const [, writeZip, options] = CHANGES.zip;
  const csv = query ? parse(file).records(query.path, shapeOf(query.fields)).csv() : writeZip(parse(file, options));
  const reader = (csv as ReadableStream<Uint8Array>).getReader();
  let bytes = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) bytes += next.value.length;
  return { milliseconds: performance.now() - start, bytes };
}
