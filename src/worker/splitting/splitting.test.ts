/** Several workers against one. Segments are tiny here. */
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { field } from '../../client/direct.ts';
import { crewOf } from '../../testing/crew-of.ts';
import { randomKinds } from '../../testing/random-kinds.ts';
import { writeZip } from '../../testing/write-zip.ts';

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
// The lead tries again as soon as it can, and up to the end.
vi.mock('./eligibility.ts', async (original) => ({ ...(await original<object>()), LEAST_SEGMENTS: 1, BACKOFF: 1 }));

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
  form: fc.constantFrom('objects', 'objects', 'csv', 'lines', 'count'),
  skip: fc.constantFrom(0, 0, 0, 0, 30),
  options: fc.record({
    whitespace: fc.constantFrom('keep', 'trim'),
    limits: fc.constantFrom({}, {}, {}, {}, {}, { inputBytes: 3000 }),
  }),
  scanner: fc.constantFrom('simd', 'simd', 'portable'),
  workers: fc.integer({ min: 2, max: 4 }),
  rarely: fc.constantFrom(0, 0.01, 0.05, 0.2),
  isDamaged: fc.constantFrom(false, false, true),
  numbers: fc.infiniteStream(fc.noBias(fc.nat())),
});

/** Such fields keep a parse on one worker, so only one query in ten may have them. */
function queryWithout(...refused) {
  const isRefused = (each) => refused.includes(each[Symbol.for('xmlfold.field')]?.kind);
  const isFree = (kinds) => !kinds.some(({ own, shape }) => [own, ...Object.values(shape)].some(isRefused));
  const kinds = fc.oneof({ weight: 9, arbitrary: randomKinds.filter(isFree) }, randomKinds);
  return fc.tuple(query, kinds).map(([asked, some]) => ({ ...asked, kinds: some }));
}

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
const RUNS = Number(process.env.XMLFOLD_RUNS ?? 100);

test('one file gives the rows, warnings and error of one worker', { timeout: RUNS * 2000 }, async () => {
  const tally = { kept: 0, thrownAway: 0, refused: 0, faults: 0, warnings: 0 };
  const asks = queryWithout('place', 'position');
  const property = fc.asyncProperty(asks, fc.constantFrom(260, 330), async (asked, segmentBytes) => {
    const random = (count) => asked.numbers.next().value % count;
    // Past its first 16 KB, the kernel reads a file's rows.
    const padding = random(3) ? '' : ' '.repeat(16_400);
    const text = documentOf(random, 6000, asked.rarely).replace('<all', `${padding}<all`);
    chunks.size = padding ? 600 : 70;
    await compare(new File([asked.isDamaged ? damage(random, text) : text], 'a.xml'), asked, segmentBytes, tally);
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  expect(tally.kept).toBeGreaterThan(300);
  expect(tally.thrownAway).toBeGreaterThan(100);
  expect(Math.min(tally.refused, tally.faults, tally.warnings)).toBeGreaterThan(0);
});

test('many documents give the rows, warnings and error of one worker', { timeout: RUNS * 2000 }, async () => {
  const tally = { kept: 0, thrownAway: 0, refused: 0, faults: 0, warnings: 0 };
  const packings = fc.constantFrom('list', 'zip', 'zips', 'named');
  const property = fc.asyncProperty(queryWithout('key'), packings, async (asked, packing) => {
    const random = (count) => asked.numbers.next().value % count;
    chunks.size = 100;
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
  expect(tally.kept).toBeGreaterThan(300);
  expect(tally.thrownAway).toBeGreaterThan(30);
  expect(Math.min(tally.faults, tally.warnings)).toBeGreaterThan(0);
});

describe('what random documents seldom have', () => {
  const R = (count, record = '<r k="1"/>\n') => record.repeat(count);
  const all = (...parts) => `<all>${parts.join('')}</all>`;
  /** Ten documents or so make a segment. */
  const many = (textOf) => Array.from({ length: 60 }, (_, index) => textOf(index));
  const entity = `<!DOCTYPE all [<!ENTITY x "${'x'.repeat(2000)}"><!ENTITY big "${R(5, '&x;')}">]>`;
  const spaced = (textOf) => Array.from({ length: 30 }, (_, index) => R(20 + index) + textOf(index)).join('');

  /** The text or texts, what one worker must say of them, and the path, shape and options where they are not the usual. */
  const CASES = {
    'a long name': [
      all(R(4, `<${'x'.repeat(65_000)}/>`), R(300, `<r>${' '.repeat(3000)}</r>`)),
      /^$/,
      { segmentBytes: 140_000 },
    ],
    'near misses in another order than the path has them': [
      all(R(200), '<r><Y/><X/></r>', R(200)),
      /<X>, <Y>/,
      { shape: { v: 'x|y' } },
    ],
    'near misses in several namespaces': [
      many((index) => `<all xmlns="urn:${index >> 4}"><r/></all>`),
      /urn:0/,
      { path: 'q:r' },
    ],
    'near misses of a field in several namespaces': [
      many((index) => `<all><r><a xmlns="urn:${index >> 4}"/></r></all>`),
      /urn:0/,
      { shape: { v: 'q:a' } },
    ],
    'a first root after files that are not XML': [
      many((index) => (index < 3 ? '' : index === 3 ? '<first/>' : all(R(index > 30 ? 1 : 0)))),
      /<first>/,
      { shape: { v: '/k/v' }, entries: true },
    ],
    'a line end of XML 1.1 in a comment': [
      `<?xml version="1.1"?>${all(R(200), '\x85', R(200), '<!--\x85-->', R(200), '<!--\x85-->&no;')}`,
      /line 604/,
    ],
    'a field that is first matched late': [
      all('<r><A/></r>', R(200), '<r><a/></r>', R(200)),
      /^$/,
      { shape: { v: 'a' } },
    ],
    'a record that passes its test only once': [all(R(200), '<r><a/></r>', R(200)), /^$/, { path: 'r[a]' }],
    'candidates that all fail': [
      all('<g><h/>', R(400), '</g>'),
      /all 400 candidates/,
      { path: 'r[a]', shape: { h: '../h' } },
    ],
    'a first candidate that comes late': [
      all(R(200), '<e><b/></e>', R(200)),
      /has <b>/,
      { path: 'e', shape: { b: '@b' } },
    ],
    'a later record that a reader sees first': [
      all('<g>', R(30), '</g><g><r><b/></r><h/>', R(300, '<r><b/></r>'), '</g>'),
      /^$/,
      { shape: { b: '@b', h: '../h[last()]' } },
    ],
    'inner matches': [all(R(300, '<r><r/></r>')), /300 elements match/],
    'a doubt': [all(R(200), '<r k="x"/>', R(200)), /missed its aim/, { path: 'r[@k > 0]' }],
    'an invalid value': [
      all(R(200), '<r k="x"/>', R(200)),
      /'x'/,
      { shape: { k: field.number('@k') }, onInvalid: true },
    ],
    'a cut in a comment': [all(spaced(() => `<!--${R(3)}-->`)), /^$/],
    'a cut in a CDATA section': [all(spaced(() => `<![CDATA[${R(3)}]]>`)), /^$/],
    'a cut in a record': [all(spaced(() => `<e>${R(3)}</e>`)), /^$/, { path: 'e', shape: { k: field.many('r/@k') } }],
    'a first cut in a comment': [all(R(24), `<!--${R(30)}-->`, R(300)), /^$/],
    'a first cut in a CDATA section': [all(R(24), `<![CDATA[${R(30)}]]>`, R(300)), /^$/],
    'a first cut in a long record': [
      all(`<r>${R(300)}</r>`, R(300)),
      /^$/,
      { path: '/all/r', shape: { k: field.many('r/@k') }, nested: false },
    ],
    'a first cut after the root': [all(R(23)) + R(300), /root/, { isNeverSplit: true }],
    'a long prolog': [R(40, '<!-- <r/> -->') + all(R(400)), /^$/],
    'another parent at the same depth': [
      all(`<g xmlns:p="urn:a">${R(300, '<p:r/>')}</g><g xmlns:p="urn:b">${R(300, '<p:r/>')}</g>`),
      /^$/,
      { path: 'q:r' },
    ],
    'context that changes far from any record': [
      all(R(1), R(400, '<e/>'), '<h>2</h>', R(400, '<e/>'), R(1)),
      /^$/,
      { shape: { h: '../h[last()]' } },
    ],
    'context that only the records of a segment read': [
      all('<g>', R(1), '</g><g>', R(400, '<e/>'), R(1), R(400, '<e/>'), '<h/></g>'),
      /came after/,
      { shape: { h: '../h' } },
    ],
    'late context in the last document of a segment': [
      many((index) => all(R(1), index > 20 ? '<h/>' : '')),
      /came after/,
      { shape: { h: '/all/h' } },
    ],
    'late context in the last document of all': [
      many((index) => all(R(1), index === 59 ? '<h/>' : '')),
      /came after/,
      { shape: { h: '/all/h' } },
    ],
    'keys after an entity': [
      `<!DOCTYPE all [<!ENTITY two "<r/><r/>">]>${all(R(200), '&two;', R(200))}`,
      /^$/,
      { shape: { key: field.key() } },
    ],
    'a fault on a long line': [all(R(400, '<r k="é"/>'), '&no;'), /column 4006/],
    // Segments begin at 261, 521 and so on, and the one from 781 has 12 bytes.
    'a fault after a short segment': [
      all(R(194, '<r/>'), 'y'.repeat(250), R(3, '<r/>'), '<r>&no;</r>', R(200, '<r/>')),
      /"no"|&no;/,
    ],
    'too much input': [all(R(400)), /inputBytes/, { limits: { inputBytes: 3000 } }],
    'too much input in documents': [many(() => all(R(9))), /inputBytes/, { limits: { inputBytes: 4000 } }],
    'too much expansion': [entity + all(R(500), R(900, '<r>&big;</r>')), /expansion/, { limits: { expansion: 400 } }],
    'much expansion that the documents before allow': [
      many((index) => (index < 59 ? all(' '.repeat(200)) : entity + all(R(900, '&big;')))),
      /^$/,
      { path: 'all', limits: { expansion: 700 } },
    ],
    'too many repeats': [
      all(`<h>${'x'.repeat(5000)}</h>`, R(2500)),
      /repeat/,
      { shape: { h: field.many('../h') }, limits: { expansion: 300 }, segmentBytes: 1000 },
    ],
    'skipped rows': [all(R(400)), /^$/, { skip: 200 }],
    'empty documents': [many((index) => (index === 1 ? '' : all(R(1)))), /passed over/, { entries: true }],
    'zips in a list': [
      many((index) =>
        writeZip(
          ['a.xml', 'b.xml'].map((name) => ({
            name,
            content: all(' '.repeat(index ? 0 : 3000), `<r k="${index}${name}"/>`),
          })),
        ),
      ),
      /^$/,
      { entries: true },
    ],
    'documents whose end is read early': [
      many((index) => all(' '.repeat(index ? 0 : 70_000), R(1))),
      /^$/,
      { segmentBytes: 300_000 },
    ],
    'an entity of many elements': [
      `<!DOCTYPE all [<!ENTITY e "<g>${R(40, '<r/>')}</g>"><!ENTITY f "<g>${R(40, '&e;')}</g>">]>${all(R(4, `&f;${R(60)}`), R(200))}`,
      /^$/,
    ],
  };

  test.each(Object.keys(CASES))('%s', async (name) => {
    const [text, said, asked = {}] = CASES[name];
    const {
      path = 'r',
      shape = { k: '@k' },
      skip,
      nested,
      onInvalid,
      isNeverSplit = false,
      segmentBytes = 260,
      ...more
    } = asked;
    const isList = Array.isArray(text);
    const source = isList ? text.map((each, index) => new File([each], `${index}.xml`)) : new Blob([text]);
    const options = { prefixes: { q: 'urn:a' }, ...more };
    const query = (reader, note) => reader.records(path, shape, { skip, nested, onInvalid: onInvalid && note });
    chunks.size = Math.floor(segmentBytes / 4);
    const { seen: expected } = await outcomeOf(crewOf(1, 0).parser, source, options, query);
    const messages = [...expected.warnings, ...expected.invalid, expected.error].map((each) => each?.message);
    expect(messages.join('')).toMatch(said);
    const { parser, seen } = crewOf(3, isList ? 80_000 : segmentBytes);
    expect((await outcomeOf(parser, source, options, query)).seen).toEqual(expected);
    expect([seen.opened === 0, seen.kept === 0]).toEqual([isNeverSplit, isNeverSplit]);
  });
});
