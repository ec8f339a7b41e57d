/**
 * Checks that hostile documents are refused, and that endless ones pass in flat memory. `npm run limits` runs it on the
 * built package in a 256 MB heap. With `--short`, as `npm test` runs it, the endless ones are a fifth as long,
 * and the long values a quarter. `--only=words` runs the checks whose names hold those words.
 */
import { getHeapStatistics } from 'node:v8';
import type { Limits, ParseOptions, XmlError, XmlReader } from '../../src/client/direct.ts';
import { xmlfold } from '../harness/built-package.ts';
import { COSTLY_PATHS, readCostlyPath } from './costly-paths.ts';
import { LONG_VALUES, readsLongValue } from './long-values.ts';

type Attack = [about: string, limit: keyof Limits, chunks: string[]];
type Result = { passed: boolean; found: string };

const MEGABYTE = 1_000_000;
const GROWTH_BUDGET: number = 24 * MEGABYTE;
const ITEMS: number = process.argv.includes('--short') ? 200_000 : 1_000_000;
const VALUE_MEGABYTES: number = process.argv.includes('--short') ? 10 : 40;
const ONLY: string = process.argv.find((flag) => flag.startsWith('--only='))?.slice('--only='.length) ?? '';

const ATTACKS: Attack[] = [
  ['nested entities', 'expansion', [nestedEntities('lol'), '<a>&e9;</a>']],
  ['nested entities in a value', 'expansion', [nestedEntities('lol'), '<a k="&e9;"/>']],
  ['nested empty entities', 'expansion', [nestedEntities(''), '<a>&e9;</a>']],
  ...[2000, 50_000, MEGABYTE].flatMap((size): Attack[] => [
    [`an entity of ${size} bytes in one text`, 'expansion', largeEntity(size, '&e;')],
    [`an entity of ${size} bytes in many elements`, 'expansion', largeEntity(size, '<b>&e;</b>')],
    [`a default of ${size} bytes`, 'expansion', withDefaults(` k CDATA "${'x'.repeat(size)}"`)],
  ]),
  ['an entity of 5 MB in one text', 'tokenBytes', largeEntity(5 * MEGABYTE, '&e;')],
  ['10,000 defaults', 'expansion', withDefaults(list(10_000, (index) => ` k${index} CDATA "x"`))],
  [
    'a chain of 50,000 entities',
    'depth',
    [`<!DOCTYPE a [${list(50_000, (index) => `<!ENTITY e${index} "&e${index + 1};">`)}]><a>&e0;</a>`],
  ],
  ['a million open tags', 'depth', ['<a>'.repeat(1e6)]],
  ['200,000 attributes', 'attributes', [`<a${list(200_000, (index) => ` k${index}=""`)}/>`]],
  ['a megabyte name', 'nameBytes', [`<${'n'.repeat(MEGABYTE)}/>`]],
];

/** The other ways to read, each with what fills the entity of a text that passes `tokenBytes`. */
const READINGS: [about: string, read: (chunks: string[]) => Promise<unknown>, filling: string][] = [
  ['trimmed', (chunks: string[]): Promise<unknown> => xmlfold.parse(chunks, { whitespace: 'trim' }).toArray(), ' '],
  ['as elements', (chunks: string[]): Promise<unknown> => xmlfold.parse(chunks).elements('a').toArray(), 'x'],
  ['as records', (chunks: string[]): Promise<unknown> => xmlfold.parse(chunks).records('a', { b: '.' }).toArray(), 'x'],
  [
    'as plain records',
    (chunks: string[]): Promise<unknown> => xmlfold.parse(chunks).records('a').toArray(),
    '€'.padEnd(98, 'x'),
  ],
  ['as an outline', (chunks: string[]): Promise<unknown> => xmlfold.parse(chunks).outline(), 'x'],
];

const ENDLESS: [about: string, options: ParseOptions, item: (index: number) => string][] = [
  ['distinct names', {}, (index: number): string => `<e${index} k${index}="1"/>`],
  ['distinct prefixes', { namespaces: true }, (index: number): string => `<p${index}:e xmlns:p${index}="u${index}"/>`],
  ['kilobytes of one text', { splitText: 65_536 }, (): string => `${'x'.repeat(994)}&amp;\n`],
];

const IBAN = 'XX00BANK0123456789';
const ENTRY_BYTES = 250;
const ENTRIES: number = (ITEMS * 1000) / ENTRY_BYTES;
const entryShape: { iban: string; id: string } = { iban: '../Acct/Id/IBAN', id: 'NtryRef' };

/** Each reads one statement, and passes on its entries as "IBAN,id". */
const STATEMENT_READERS: Record<string, (reader: XmlReader, onEntry: (entry: string) => void) => Promise<void>> = {
  records: (reader: XmlReader, onEntry: (entry: string) => void): Promise<void> =>
    reader.records('Ntry[Amt > 0]', entryShape).fold<void>((_, { iban, id }) => onEntry(`${iban},${id}`), undefined),
  async kinds(reader: XmlReader, onEntry: (entry: string) => void): Promise<void> {
    const kinds = reader.records({ statement: ['Stmt', { iban: 'Acct/Id/IBAN' }], entry: ['Ntry', entryShape] });
    for await (const batch of kinds.batches()) {
      for (const { kind, record } of batch) if (kind === 'entry') onEntry(`${record.iban},${record.id}`);
    }
  },
  async CSV(reader: XmlReader, onEntry: (entry: string) => void): Promise<void> {
    let rest = '';
    for await (const chunk of reader.records('Ntry', entryShape).csv({ header: false })) {
      const lines = (rest + Buffer.from(chunk).toString()).split('\r\n');
      rest = lines.pop() as string;
      lines.forEach(onEntry);
    }
  },
};

for (const [about, limit, chunks] of ATTACKS) {
  await check(`${about}, folded`, () => expectRefusal(countEvents(xmlfold.parse(chunks)), limit));
  await check(`${about}, gathered`, () => expectRefusal(xmlfold.parse(chunks).toArray(), limit));
}
for (const [about, read, filling] of READINGS) {
  const entity = filling.repeat((5 * MEGABYTE) / Buffer.byteLength(filling));
  const chunks = [`<!DOCTYPE a [<!ENTITY e "${entity}">]><a>x`, '&e;'.repeat(10_000), '</a>'];
  await check(`an entity of 5 MB in one text, ${about}`, () => expectRefusal(read(chunks), 'tokenBytes'));
}
await check('5 MB 30 times in one text', async () => {
  const document = `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(5 * MEGABYTE)}">]><a>${'&e;'.repeat(30)}</a>`;
  const [, text] = await xmlfold.parse(document).toArray();
  return { passed: text.type === 'text' && text.text.length === 150 * MEGABYTE, found: 'accepted' };
});
await check('a million &quot;', async () => {
  const [, text] = await xmlfold.parse(`<a>${'&quot;'.repeat(1e6)}</a>`).toArray();
  return { passed: text.type === 'text' && text.text === '"'.repeat(1e6), found: 'accepted' };
});
for (const path of COSTLY_PATHS) {
  await check(path[0], async () => {
    const found = await readCostlyPath(path);
    return { passed: found === path[3], found: found.slice(0, 40) };
  });
}
for (const value of LONG_VALUES) {
  await check(`a value of ${VALUE_MEGABYTES} MB ${value[0]}`, async () => {
    const passed = await readsLongValue(value, VALUE_MEGABYTES * MEGABYTE);
    return { passed, found: passed ? 'read' : 'another result' };
  });
}
await check('the warnings for 30 values of 10 MB', async () => {
  const chunks = ['<a>', ...Array(30).fill(`<b>${'x'.repeat(10 * MEGABYTE)}</b>`), '</a>'];
  const reader = xmlfold.parse(chunks);
  await reader.records('b', { number: xmlfold.field.number('.', { invalid: 'null' }) }).toArray();
  return { passed: reader.warnings.length === 30, found: `${reader.warnings.length} warnings` };
});
for (const whitespace of ['trim', 'collapse'] as const) {
  const read = async (uses: number): Promise<number> => {
    const chunks = [`<!DOCTYPE a [<!ENTITY e "${' '.repeat(5 * MEGABYTE)}">]><a>x`, '&e;'.repeat(uses), 'y</a>'];
    let length = 0;
    for await (const event of xmlfold.parse(chunks, { whitespace, splitText: 65_536 })) {
      if (event.type === 'text') length += event.text.length;
    }
    return length;
  };
  await check(`endless whitespace with splitText and '${whitespace}'`, () => expectRefusal(read(10_000), 'tokenBytes'));
  await check(`265 MB of whitespace with splitText and '${whitespace}'`, async () => {
    const length = await read(53);
    return { passed: length === (whitespace === 'trim' ? 265 * MEGABYTE + 2 : 3), found: `${length} units` };
  });
}
for (const [about, options, item] of ENDLESS) {
  await check(`${ITEMS.toLocaleString('en')} ${about}`, () =>
    expectFlatMemory(['<a>', '</a>'], ITEMS, item, (chunks) => countEvents(xmlfold.parse(chunks, options))),
  );
}
for (const [about, read] of Object.entries(STATEMENT_READERS)) {
  await check(`one statement of ${ITEMS / 1000} MB, as ${about}`, () => expectEveryEntry(read));
}

async function check(about: string, trial: () => Promise<Result>): Promise<void> {
  if (!about.includes(ONLY)) return;
  const began = performance.now();
  const { passed, found } = await trial();
  console.log(`${passed ? 'ok  ' : 'FAIL'} ${about}: ${found} (${Math.round(performance.now() - began)} ms)`);
  if (!passed) process.exitCode = 1;
}

function expectRefusal(reading: Promise<unknown>, limit: keyof Limits): Promise<Result> {
  return reading.then(
    () => ({ passed: false, found: 'accepted' }),
    ({ code, message }: XmlError) => {
      const passed = code === 'limit' && message.includes(`limits.${limit}`);
      return { passed, found: passed ? `refused by limits.${limit}` : message };
    },
  );
}

async function expectEveryEntry(read: (typeof STATEMENT_READERS)[string]): Promise<Result> {
  const around = [`<Document><Stmt><Acct><Id><IBAN>${IBAN}</IBAN></Id></Acct>`, '</Stmt></Document>'];
  const entry = (index: number): string =>
    `<Ntry><NtryRef>${index}</NtryRef><Amt Ccy="EUR">12.50</Amt><Ustrd>`.padEnd(ENTRY_BYTES - 16, 'x') +
    '</Ustrd></Ntry>\n';
  let [count, right] = [0, 0];
  // The short form of the statement must pass `tokenBytes` too.
  const { passed, found } = await expectFlatMemory(around, ENTRIES, entry, (chunks) =>
    read(xmlfold.parse(chunks, { limits: { tokenBytes: MEGABYTE } }), (each) => {
      if (each === `${IBAN},${count++}`) right++;
    }),
  );
  return {
    passed: passed && count === ENTRIES && right === ENTRIES,
    found: `${right} of ${ENTRIES} entries, ${found}`,
  };
}

/** Compares the memory in use after a fifth of the items with that after all of them. */
async function expectFlatMemory(
  [start, end]: string[],
  count: number,
  item: (index: number) => string,
  read: (chunks: Iterable<string>) => Promise<unknown>,
): Promise<Result> {
  const samples: number[] = [];
  function* document(): Generator<string> {
    yield start;
    for (let done = 0; done < count; done += 100) {
      if (done === count / 5) samples.push(memoryInUse());
      yield list(100, (index) => item(done + index));
    }
    samples.push(memoryInUse());
    yield end;
  }
  await read(document());
  const [early, late] = samples.map((bytes) => Math.round(bytes / MEGABYTE));
  return { passed: samples[1] - samples[0] < GROWTH_BUDGET, found: `${early} MB in use, then ${late} MB` };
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
