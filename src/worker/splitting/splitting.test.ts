/** Several workers against one. Segments are tiny here, and each engine is a service of its own on this thread. */
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { field } from '../../client/direct.ts';
import { parserOn } from '../../client/parser.ts';
import { Pool } from '../../client/transport/pool.ts';
import { XmlError } from '../../common/model/errors.ts';
import { randomKinds } from '../../testing/random-kinds.ts';
import { writeZip } from '../../testing/write-zip.ts';
import { createService } from '../service.ts';

const chunks = vi.hoisted(() => ({ size: 100 }));
vi.mock('../input/bytes.ts', async (original) => {
  const bytes = await original<typeof import('../input/bytes.ts')>();
  return { ...bytes, pieces: (whole) => bytes.pieces(whole, chunks.size) };
});
vi.mock('../../common/wire/row-index.ts', async (original) => ({
  ...(await original<object>()),
  CHECKPOINT_SPACING: 1,
  INPUT_PER_INDEX_BYTE: 0,
}));
afterEach(() => {
  chunks.size = 100;
});

/** A parser whose engines get copies of what would cross a thread, and that counts what becomes of segments. */
function crewOf(workers, segmentBytes, scanner = 'simd') {
  const seen = { opened: 0, kept: 0, refused: 0, engines: [] };
  const pool = new Pool(workers, () => {
    const service = createService();
    const engine = {
      tenants: new Set(),
      ended: false,
      end: () => {},
      service: {
        ...service,
        open(id, request) {
          if (request.segment) seen.opened++;
          service.open(id, { ...request, segment: structuredClone(request.segment) });
        },
        start: (id, task) => service.start(id, structuredClone(task)),
        join(id, report) {
          const joined = service.join(id, structuredClone(report));
          if (joined) seen.kept++;
          else if (report) seen.refused++;
          return joined;
        },
      },
    };
    seen.engines.push(engine);
    return engine;
  });
  pool.segmentBytes = segmentBytes;
  return { parser: parserOn(pool, scanner), seen };
}

/** Everything that a caller can see of a parse. `query` makes the feed, and may name `onInvalid`. */
async function outcomeOf(parser, source, options, query, form = 'objects') {
  const invalid = [];
  const progress = [];
  const reader = parser.parse(source, { ...options, onProgress: ({ bytesRead }) => progress.push(bytesRead) });
  const feed = query(reader, (value) => invalid.push(value));
  const rows = [];
  let error = null;
  try {
    if (form === 'count') rows.push(await feed.count());
    else if (form === 'objects') for await (const row of feed) rows.push(row);
    else for await (const bytes of form === 'csv' ? feed.csv({ bom: true }) : feed.jsonLines()) rows.push(bytes);
  } catch (thrown) {
    error = { ...thrown, message: thrown.message };
  }
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  const index = feed.index();
  const seen = {
    rows: form === 'csv' || form === 'lines' ? Buffer.concat(rows).toString() : rows,
    warnings: reader.warnings,
    invalid,
    error,
    count: index.count,
    bytesRead: error ? null : progress.at(-1),
  };
  return { seen, index };
}

const DTD = `<!DOCTYPE all [<!ENTITY t "7"><!ENTITY two "<h k='2'>e</h><r k='9'><a>&t;</a></r>"><!ATTLIST r v CDATA "d">]>`;
const SPACES = ['', '', '\n', '\r\n  ', 'é😀 '];
const VALUES = ['1', '2', '7', '7', '<![CDATA[3]]>', '&#55;'];
/** Each may mislead a guess, or change what later records see. */
const RARE = [
  ...['<!-- <r k="1"/> <g> <r/> -->', '<![CDATA[<r k="1"/><g><r/>]]>', '<?p <r/> <g> ?>', '\r', ']]'],
  ...[`<r k="&lt;r k='1'/>" v='/>'/>`, '<r><r k="2"><a>7</a></r><r/></r>', '<R k="1"/>', '<r K="1"><A>1</A><k/></r>'],
  ...['<h k="1">7</h>', '<h><a>7</a></h>', '<x><a>1</a></x>', '<p:r k="2"><p:a>2</p:a></p:r>'],
  ...['<r><a>x</a></r>', '<r k=" 7"><a> 7</a></r>', '<r k="x"><a>&amp;\r\n</a></r>'],
];
const FAULTS = [
  '<r>',
  '</r>',
  '<r k="<r k=1/>"/>',
  '&no;',
  '<r k="1" k="1"/>',
  '\x01',
  '<!--',
  '<![CDATA[',
  '</all><r/>',
];

/** `rarely` is the share of children that are anything but a plain record. */
function documentOf(random, length, rarely) {
  const pick = (choices) => choices[random(choices.length)];
  const hasDtd = random(4) === 0;
  const record = () => {
    const inside = Array.from({ length: random(3) }, () => `<a>${hasDtd && !random(3) ? '&t;' : pick(VALUES)}</a>`);
    return `<r${pick(['', ' k="1"', ' k="2"', '\r\n k="7"'])}>${inside.join('')}</r>`;
  };
  const groupLength = pick([0, 60, length / 3, length]);
  const contentOf = (size, depth) => {
    let text = random(2) ? '<h k="1">7</h>' : '';
    while (text.length < size) {
      if (random(1000) < rarely * 1000) text += hasDtd && !random(9) ? '&two;' : pick(RARE);
      else if (groupLength && (depth === 0 || (depth === 1 && !random(40)))) {
        const attributes = pick(['', ' k="1"', ' k="7" xmlns:p="urn:b"', ' xml:space="preserve"']);
        text += `<g${attributes}>${contentOf(groupLength / (1 + 3 * depth), depth + 1)}</g>`;
      } else text += record();
      text += pick(SPACES);
    }
    return text;
  };
  const first = pick(['', '<?xml version="1.0"?>\r\n', '\ufeff', '<?xml version="1.1"?>']);
  const text = `${hasDtd ? DTD : ''}<all k="0" xmlns:p="urn:a">${contentOf(length, 0)}</all>`;
  return first + (first.includes('1.1') ? text.replaceAll('\n', '\x85') : text);
}

function damage(random, text) {
  const at = random(text.length);
  return random(6) ? text.slice(0, at) + FAULTS[random(FAULTS.length)] + text.slice(at) : text.slice(0, at);
}

const query = fc.record({
  kinds: randomKinds,
  form: fc.constantFrom('objects', 'objects', 'csv', 'lines', 'count'),
  skip: fc.constantFrom(0, 0, 0, 0, 30),
  options: fc.record({
    whitespace: fc.constantFrom('keep', 'trim'),
    limits: fc.constantFrom({}, {}, {}, {}, {}, { inputBytes: 4000 }),
  }),
  scanner: fc.constantFrom('simd', 'simd', 'portable'),
  workers: fc.integer({ min: 2, max: 4 }),
  rarely: fc.constantFrom(0, 0.01, 0.05, 0.2),
  isDamaged: fc.constantFrom(false, false, true),
  numbers: fc.infiniteStream(fc.noBias(fc.nat())),
});

/** Runs one random query both ways, and then goes to a row by the index that the several workers gave. */
async function compare(source, { kinds, form, skip, options, scanner, workers }, segmentBytes, tally, more = {}) {
  const all = { ...options, ...more, prefixes: { q: 'urn:a' } };
  const queryWith = (seek) => (reader, onInvalid) => {
    const specs = kinds.map(({ path, shape, own, nested, rule }) => [
      path,
      { own, k: '@k', ...(rule.onInvalid && { n: field.number('a') }), ...shape },
      { nested, ...rule, ...(rule.onInvalid && { onInvalid }) },
    ]);
    const [[path, shape, own]] = specs;
    return specs.length > 1 ? reader.records({ ...specs }, seek) : reader.records(path, shape, { ...own, ...seek });
  };
  const one = crewOf(1, segmentBytes, scanner).parser;
  const { parser, seen } = crewOf(workers, segmentBytes, scanner);
  // A refused pair of a path and a field is of no interest here.
  const expected = await outcomeOf(one, source, all, queryWith({ skip }), form).catch(() => fc.pre(false));
  const split = await outcomeOf(parser, source, all, queryWith({ skip }), form);
  expect(split.seen).toEqual(expected.seen);
  expect(seen.engines.flatMap(({ tenants }) => [...tenants])).toEqual([]);
  tally.kept += seen.kept;
  tally.thrownAway += seen.opened - seen.kept;
  tally.refused += seen.refused;
  tally.faults += Number(seen.kept > 0 && split.seen.error !== null);
  tally.warnings += Number(seen.kept > 0 && split.seen.warnings.length > 0);
  if (form !== 'objects' || seen.kept === 0) return;
  const rest = split.seen.rows.length >> 1;
  const seek = { index: split.index, skip: skip + split.seen.rows.length - rest };
  const resumed = await outcomeOf(parser, source, all, queryWith(seek));
  expect(resumed.seen.rows).toEqual(expected.seen.rows.slice(expected.seen.rows.length - rest));
  expect(resumed.seen.warnings.map(({ code }) => code)).not.toContain('stale-index');
}

const SEED = Number(process.env.XMLFOLD_SEED ?? 27);
const RUNS = Number(process.env.XMLFOLD_RUNS ?? 200);

test('one file gives the rows, warnings and error of one worker', { timeout: 3_000_000 }, async () => {
  const tally = { kept: 0, thrownAway: 0, refused: 0, faults: 0, warnings: 0 };
  const property = fc.asyncProperty(query, fc.constantFrom(90, 200, 330), async (asked, segmentBytes) => {
    const random = (count) => asked.numbers.next().value % count;
    // Past its first 16 KB, the kernel reads a file's rows.
    const padding = random(3) ? '' : `<!--${' '.repeat(17_000)}-->`;
    const text = documentOf(random, 6000, asked.rarely).replace('<all', `${padding}<all`);
    chunks.size = padding ? 1000 : 70;
    await compare(new File([asked.isDamaged ? damage(random, text) : text], 'a.xml'), asked, segmentBytes, tally);
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  console.log(tally);
  expect(tally.kept).toBeGreaterThan(500);
  expect(tally.thrownAway).toBeGreaterThan(100);
  expect(Math.min(tally.refused, tally.faults, tally.warnings)).toBeGreaterThan(0);
});

test('many documents give the rows, warnings and error of one worker', { timeout: 3_000_000 }, async () => {
  const tally = { kept: 0, thrownAway: 0, refused: 0, faults: 0, warnings: 0 };
  const property = fc.asyncProperty(query, fc.constantFrom('list', 'zip', 'zips', 'named'), async (asked, packing) => {
    const random = (count) => asked.numbers.next().value % count;
    const files = Array.from({ length: 40 }, (_, index) => {
      const text = documentOf(random, 80, asked.rarely / 4);
      const odd = [` <?xml version="1.0"?><all/>`, 'a note', '', '<html><br></html>', damage(random, text)];
      const content = asked.isDamaged && !random(20) ? odd[random(odd.length)] : text;
      return { name: `${index}.${random(10) ? 'xml' : 'txt'}`, content };
    });
    const inZip = (some, name) => new File([writeZip(some)], name);
    const list = files.map((file, index) =>
      packing === 'zips' && index % 3 ? inZip([file, files[0]], `${index}.zip`) : new File([file.content], file.name),
    );
    const source = packing === 'list' || packing === 'zips' ? list : inZip(files, 'all.zip');
    const entries = packing === 'named' ? /\.xml$/ : packing !== 'list' || !random(2);
    await compare(source, asked, [8000, 20_000][random(2)], tally, { entries });
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS / 2, endOnFailure: true });
  console.log(tally);
  expect(tally.kept).toBeGreaterThan(300);
  expect(tally.thrownAway).toBeGreaterThan(30);
  expect(Math.min(tally.faults, tally.warnings)).toBeGreaterThan(0);
});

describe('a split parse', () => {
  const SEGMENT = 1000;
  const rows = (count) => Array.from({ length: count }, (_, index) => `<e n="${index}"/>\n`).join('');
  const file = new Blob([`<r>${rows(8000)}</r>`]);
  const numbers = (count) => Array.from({ length: count }, (_, n) => ({ n }));
  const feedOf = (parser, source = file, options = {}) =>
    parser.parse(source, options).records('e', { n: field.number('@n') });
  const settle = () => new Promise((resolve) => setTimeout(resolve, 300));

  test('uses every worker, and has them read nearly all', async () => {
    const { parser, seen } = crewOf(4, SEGMENT);
    expect(await feedOf(parser).toArray()).toEqual(numbers(8000));
    expect([seen.engines.length, seen.opened]).toEqual([4, seen.kept]);
    expect(seen.kept).toBeGreaterThan(file.size / SEGMENT - 4);
  });

  test.each([
    ['a small file', (parser) => feedOf(parser, new Blob([`<r>${rows(600)}</r>`])).count()],
    ['a stream', (parser) => feedOf(parser, file.stream()).count()],
    ['recover mode', (parser) => feedOf(parser, file, { mode: 'recover' }).count()],
    ['another encoding', (parser) => feedOf(parser, file, { encoding: 'iso-8859-2' }).count()],
    ['events', (parser) => parser.parse(file).toArray()],
    ['lines', (parser) => parser.parse(file).records('e', { at: field.place() }).count()],
  ])('is not made of %s', async (_, read) => {
    const { parser, seen } = crewOf(4, SEGMENT);
    await read(parser);
    expect([seen.engines.length, seen.opened]).toEqual([1, 0]);
  });

  test('reads again at most a fifth of a file on which every guess fails, and starts no worker for it', async () => {
    for (const count of [10, 12, 15, 20, 30, 100, 300]) {
      // Each record changes the context of the next.
      const text = `<r>${'<h>1</h><e/>'.repeat((count * SEGMENT) / 12 + 20)}</r>`;
      const { parser, seen } = crewOf(4, SEGMENT);
      await parser
        .parse(new Blob([text]))
        .records('e', { h: '../h[last()]' })
        .count();
      expect([seen.kept, seen.engines.length]).toEqual([0, 1]);
      expect(seen.opened).toBeLessThanOrEqual(count / 7);
      if (count > 12) expect(seen.opened).toBeGreaterThan(0);
    }
  });

  test('leaves alone a worker that serves another parse', async () => {
    const { parser, seen } = crewOf(2, SEGMENT);
    const other = parser.parse(new ReadableStream());
    other.declaration().catch(() => {});
    expect(await feedOf(parser).count()).toBe(8000);
    expect(seen.opened).toBe(0);
    parser.close();
  });

  test('reads only a few segments ahead of its consumer, and lets go of all when that stops', async () => {
    const { parser, seen } = crewOf(2, SEGMENT);
    for await (const { n } of feedOf(parser)) {
      if (n < 1000) continue;
      await settle();
      break;
    }
    expect(seen.kept).toBeGreaterThan(8);
    expect(seen.opened).toBeLessThan(30);
    expect(seen.engines.flatMap(({ tenants }) => [...tenants])).toEqual([]);
  });

  test('ends with its signal, and resumes from its index', async () => {
    const { parser, seen } = crewOf(3, SEGMENT);
    const abort = new AbortController();
    const feed = feedOf(parser, file, { signal: abort.signal });
    const got = [];
    const read = async () => {
      for await (const row of feed) if (got.push(row) === 3000) abort.abort('enough');
    };
    await expect(read()).rejects.toBe('enough');
    const { opened } = seen;
    await settle();
    expect([seen.opened, seen.engines.flatMap(({ tenants }) => [...tenants])]).toEqual([opened, []]);
    const index = feed.index();
    expect([index.count, index.checkpoints.length > 30]).toEqual([3000, true]);
    const rest = parser.parse(file).records('e', { n: field.number('@n') }, { index, skip: index.count });
    expect([...got, ...(await rest.toArray())]).toEqual(numbers(8000));
  });

  test.each([0, 1])('fails when worker %i dies, after the rows before its segment', async (which) => {
    const { parser, seen } = crewOf(2, SEGMENT);
    const kill = setInterval(() => {
      const engine = seen.engines[which];
      if (seen.kept < 5 || !engine?.tenants.size) return;
      engine.ended = true;
      for (const tenant of engine.tenants) tenant.fail(new XmlError('worker', 'It died.'));
    });
    const error = await feedOf(parser)
      .toArray()
      .catch((thrown) => thrown);
    clearInterval(kill);
    expect([error.code, error.partial]).toEqual(['worker', numbers(error.partial.length)]);
    expect(seen.engines.flatMap(({ tenants }) => [...tenants])).toEqual([]);
  });

  test('goes on with one worker if no other can be started', async () => {
    let count = 0;
    const pool = new Pool(3, () => {
      if (count++) throw new XmlError('worker', 'No more.');
      return { service: createService(), tenants: new Set(), ended: false, end: () => {} };
    });
    pool.segmentBytes = SEGMENT;
    expect(await feedOf(parserOn(pool)).count()).toBe(8000);
    expect(count).toBeGreaterThan(1);
  });
});
