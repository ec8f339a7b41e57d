/**
 * Compares strict mode with expat on random documents, most of them damaged, and fails on any difference in verdict or
 * events that `differences.ts` does not explain. It needs the built package and Python 3.10 or later.
 * Usage: npm run compare -- [--seed 1] [--documents 100000]
 */
import { isDeepStrictEqual, parseArgs } from 'node:util';
import fc from 'fast-check';
import { damaged, wellFormed } from '../../../src/testing/random-xml.ts';
import { explain } from './differences.ts';
import { type OwnReading, type Reading, readWithExpat, readWithXmlfold } from './readings.ts';

const ROUND = 2500;
const MOST_SHOWN = 20;
const anyDocument: fc.Arbitrary<Uint8Array> = fc.oneof(
  damaged,
  damaged,
  damaged,
  wellFormed.map((text) => Buffer.from(text)),
);

await main();

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: { seed: { type: 'string', default: '1' }, documents: { type: 'string', default: '100000' } },
  });
  const total = Number(values.documents);
  const counts = new Map<string, number>();
  let peer = '';
  for (let done = 0; done < total; done += ROUND) {
    const namespaces = (done / ROUND) % 2 === 1;
    const seed = Number(values.seed) * 1_000_003 + done;
    const documents = fc.sample(anyDocument, { seed, numRuns: Math.min(ROUND, total - done) }).map(asXml10);
    const { version, readings } = readWithExpat(documents, namespaces);
    peer = version;
    for (const [index, document] of documents.entries()) {
      const own = await readWithXmlfold(document, namespaces);
      const outcome = judge(document, own, readings[index]);
      const label = outcome ?? 'UNEXPLAINED';
      const count = (counts.get(label) ?? 0) + 1;
      counts.set(label, count);
      if (outcome) continue;
      process.exitCode = 1;
      if (count <= MOST_SHOWN) show(document, namespaces, own, readings[index]);
    }
  }
  console.log(`${total} documents, seed ${values.seed}, against ${peer}`);
  for (const [label, count] of [...counts].sort(([, a], [, b]) => b - a)) {
    console.log(`${String(count).padStart(8)}  ${label}`);
  }
}

/** Expat reads XML 1.1 by the rules of 1.0. */
function asXml10(bytes: Uint8Array): Buffer {
  return Buffer.from(
    Buffer.from(bytes)
      .toString('latin1')
      .replace(/(?<=["']1\.)1(?=["'])/g, '0'),
    'latin1',
  );
}

function judge(document: Buffer, own: OwnReading, expat: Reading): string | null {
  if (own.error && expat.error) return 'both refuse';
  if (!own.error && !expat.error && isDeepStrictEqual(own.events, expat.events)) return 'both give the same events';
  return explain(document, own, expat);
}

function show(document: Buffer, namespaces: boolean, own: OwnReading, expat: Reading): void {
  const first = own.events.findIndex((event, index) => !isDeepStrictEqual(event, expat.events[index]));
  const brief = ({ error, offset, events }: Reading): string =>
    error
      ? `${error} at ${JSON.stringify(document.toString('utf8', offset, offset + 20))}`
      : JSON.stringify(own.error || expat.error ? 'accepted' : events.at(first));
  console.log(`${JSON.stringify(document.toString())}${namespaces ? ' with namespaces' : ''}`);
  console.log(`  xmlfold: ${brief(own)}\n  expat: ${brief(expat)}`);
}
