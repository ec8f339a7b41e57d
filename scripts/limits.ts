/**
 * Checks that hostile documents are refused, and that endless ones pass in flat memory. `npm run limits` runs it on the
 * built package in a 256 MB heap. With `--short`, the long text is a tenth of a gigabyte instead of a whole one.
 */
import { getHeapStatistics } from 'node:v8';
import type { Limits, ParseOptions, XmlError, XmlReader } from '../src/client/direct.ts';
import { xmlfold } from './built-package.ts';

type Document = () => Iterable<string>;

const MEGABYTE = 1_000_000;
const GROWTH_BUDGET: number = 24 * MEGABYTE;
const textBytes: number = (process.argv.includes('--short') ? 100 : 1000) * MEGABYTE;

const ATTACKS: [string, keyof Limits, Document][] = [
  ['nested entities', 'expansion', () => [nestedEntities('lol'), '<a>&e9;</a>']],
  ['nested entities in a value', 'expansion', () => [nestedEntities('lol'), '<a k="&e9;"/>']],
  ['nested empty entities', 'expansion', () => [nestedEntities(''), '<a>&e9;</a>']],
  ...[1000, 50_000, MEGABYTE, 2 * MEGABYTE].flatMap((size): typeof ATTACKS => [
    [`an entity of ${size} bytes in one text`, 'expansion', () => largeEntity(size, '&e;')],
    [`an entity of ${size} bytes in many elements`, 'expansion', () => largeEntity(size, '<b>&e;</b>')],
    [`a default of ${size} bytes`, 'expansion', () => withDefaults(` k CDATA "${'x'.repeat(size)}"`)],
  ]),
  ['10,000 defaults', 'expansion', () => withDefaults(list(10_000, (index) => ` k${index} CDATA "x"`))],
  [
    'a chain of 50,000 entities',
    'depth',
    () => [`<!DOCTYPE a [${list(50_000, (index) => `<!ENTITY e${index} "&e${index + 1};">`)}]><a>&e0;</a>`],
  ],
  ['a million open tags', 'depth', () => ['<a>'.repeat(1e6)]],
  ['200,000 attributes', 'attributes', () => [`<a${list(200_000, (index) => ` k${index}=""`)}/>`]],
  ['a megabyte name', 'nameBytes', () => [`<${'n'.repeat(MEGABYTE)}/>`]],
];

const ENDLESS: [string, ParseOptions, number, (index: number) => string][] = [
  ['a million distinct names', {}, 1e6, (index) => `<e${index} k${index}="1"/>`],
  ['a million distinct prefixes', { namespaces: true }, 1e6, (index) => `<p${index}:e xmlns:p${index}="u${index}"/>`],
  [`a text of ${textBytes / MEGABYTE} MB`, { splitText: 65_536 }, textBytes / 1000, () => `${'x'.repeat(994)}&amp;\n`],
];

for (const [about, limit, document] of ATTACKS) {
  await check(`${about}, folded`, () => expectRefusal(countEvents(xmlfold.parse(document())), limit));
  await check(`${about}, gathered`, () => expectRefusal(xmlfold.parse(document()).toArray(), limit));
}
await check('a million &quot;', async () => {
  const [, text] = await xmlfold.parse(`<a>${'&quot;'.repeat(1e6)}</a>`).toArray();
  return text.type === 'text' && text.text === '"'.repeat(1e6) ? null : 'the text is wrong';
});
for (const [about, options, count, item] of ENDLESS) await check(about, () => expectFlatMemory(options, count, item));

/** `trial` gives what went wrong, if anything did. */
async function check(about: string, trial: () => Promise<string | null>): Promise<void> {
  const began = performance.now();
  const problem = await trial();
  console.log(`${problem ? 'FAIL' : 'ok  '} ${about} (${Math.round(performance.now() - began)} ms) ${problem ?? ''}`);
  if (problem) process.exitCode = 1;
}

function expectRefusal(reading: Promise<unknown>, limit: keyof Limits): Promise<string | null> {
  return reading.then(
    () => 'it was accepted',
    ({ code, message }: XmlError) => (code === 'limit' && message.includes(`limits.${limit}`) ? null : message),
  );
}

/** Compares the memory in use after a fifth of the items with that after all of them. */
async function expectFlatMemory(
  options: ParseOptions,
  count: number,
  item: (index: number) => string,
): Promise<string | null> {
  const samples: number[] = [];
  function* document(): Generator<string> {
    yield '<a>';
    for (let done = 0; done < count; done += 100) {
      if (done === count / 5) samples.push(memoryInUse());
      yield list(100, (index) => item(done + index));
    }
    samples.push(memoryInUse());
    yield '</a>';
  }
  await countEvents(xmlfold.parse(document(), options));
  const growth = samples[1] - samples[0];
  return growth < GROWTH_BUDGET ? null : `memory grew by ${Math.round(growth / MEGABYTE)} MB`;
}

function memoryInUse(): number {
  (globalThis.gc as () => void)();
  const { used_heap_size: heap, external_memory: buffers } = getHeapStatistics();
  return heap + buffers;
}

function countEvents(reader: XmlReader): Promise<number> {
  return reader.fold((count) => count + 1, 0);
}

function nestedEntities(innermost: string): string {
  const entities = list(9, (index) => `<!ENTITY e${index + 1} "${`&e${index};`.repeat(10)}">`);
  return `<!DOCTYPE a [<!ENTITY e0 "${innermost}">${entities}]>`;
}

function largeEntity(size: number, use: string): string[] {
  return [`<!DOCTYPE a [<!ENTITY e "${'x'.repeat(size)}">]><a>`, use.repeat(100_000), '</a>'];
}

function withDefaults(definitions: string): string[] {
  return [`<!DOCTYPE a [<!ATTLIST b${definitions}>]><a>`, '<b/>'.repeat(100_000), '</a>'];
}

function list(count: number, item: (index: number) => string): string {
  return Array.from({ length: count }, (_unused, index) => item(index)).join('');
}
