/** What `prepare()` does. An engine compiles code only when it runs, so readying it means parsing a made-up document. */
import type { XmlReader } from './reader.ts';
import type { JobRequest } from './transport/job.ts';
import type { Pool } from './transport/pool.ts';

const RECORD = '<row id="1" by="Zoë &amp; Co">\n <name>Tea and some biscuits</name><price>2.50</price><new/></row>\n';
/** Enough for the loops of both threads to leave the interpreter. */
const RECORDS = 2000;

const PASSES: ((reader: XmlReader) => Promise<unknown>)[] = [
  (reader: XmlReader): Promise<unknown> => reader.toArray(),
  (reader: XmlReader): Promise<unknown> => reader.records('row', { id: '@id', name: 'name' }).toArray(),
  (reader: XmlReader): Promise<unknown> => reader.outline(),
];

export async function rehearse(
  pool: Pool,
  parseOn: (pool: JobRequest['pool'], file: Blob) => XmlReader,
): Promise<void> {
  try {
    const engine = pool.choose();
    engine.isReserved = true;
    const file = new Blob([`<?xml version="1.0" encoding="UTF-8"?>\n<rows>\n${RECORD.repeat(RECORDS)}</rows>\n`]);
    // Once a real parse has taken the engine, more passes would only be in its way.
    for (const pass of PASSES)
      if (engine.isReserved && !engine.ended) await pass(parseOn({ choose: () => engine }, file));
  } catch {
    // Whatever went wrong will go wrong again for the first parse, which reports it.
  }
}
