/** Resuming at a checkpoint against reading straight through. Chunks are tiny here, and each may end at a checkpoint. */
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createParser, field, toBlob } from '../../client/direct.ts';
import { randomKinds } from '../../testing/random-kinds.ts';
import { Intake } from '../intake.ts';
import { Checkpoints } from './checkpoints.ts';

const chunks = vi.hoisted(() => ({ size: 1 }));
vi.mock('../input/bytes.ts', async (original) => {
  const bytes = await original<typeof import('../input/bytes.ts')>();
  return { ...bytes, pieces: (whole) => bytes.pieces(whole, chunks.size) };
});
vi.mock('../../common/wire/row-index.ts', async (original) => ({
  ...(await original<object>()),
  CHECKPOINT_SPACING: 1,
  INPUT_PER_INDEX_BYTE: 0,
}));
afterEach(() => vi.restoreAllMocks());

const parsers = { simd: createParser({ scanner: 'simd' }), portable: createParser({ scanner: 'portable' }) };

const DTD = `<!DOCTYPE all [<!ENTITY t "7"><!ENTITY two "<h k='2'>e</h><r k='9'><a>&t;</a></r>"><!ATTLIST r v CDATA "d">]>`;
const between = ['', '', '', '\n', '\r\n  ', '\r', 'é😀]', ']]', '<!-- <r> -->', '<?p <r>?>', '<![CDATA[<r k="1"/>]]>'];
const values = ['1', '2', '7', ' 7', 'x', '', 'é😀', '&amp;', '\r\n', '<![CDATA[3]]>'];

function rootOf(hasDtd) {
  const attributes = fc.constantFrom('', '', ' k="1"', ' k="2"', ` k=">" v='7'`, '\r\n k="7"');
  const scope = fc.constantFrom('', '', '', ' xmlns:p="urn:a"', ' xmlns:p="urn:b"', ' xml:space="preserve"');
  const listOf = (child, maxLength) =>
    fc
      .array(fc.tuple(child, fc.constantFrom(...between)), { minLength: maxLength >> 2, maxLength, size: 'max' })
      .map((parts) => parts.flat().join(''));
  const elementOf = (names, content, more = fc.constant('')) =>
    fc
      .tuple(fc.constantFrom(...names), attributes, more, content)
      .map(([name, own, others, inside]) => `<${name}${own}${others}${inside ? `>${inside}</${name}>` : '/>'}`);
  const value = fc.constantFrom(...values, hasDtd ? '&t;' : '2');
  const leaf = elementOf(['a', 'a', 'p:a'], value);
  const record = elementOf(['r'], listOf(fc.oneof({ weight: 5, arbitrary: leaf }, elementOf(['r'], leaf)), 2));
  const rare = fc.oneof(
    elementOf(['h'], fc.oneof(value, leaf)),
    elementOf(['p:r', 'x'], leaf),
    fc.constant(hasDtd ? '&two;' : ''),
  );
  const child = fc.oneof({ weight: 4, arbitrary: record }, rare);
  const inner = elementOf(['g', 'g', 'h'], listOf(child, 6), scope);
  const group = elementOf(['g'], listOf(fc.oneof({ weight: 5, arbitrary: child }, inner), 12), scope);
  return listOf(fc.oneof({ weight: 3, arbitrary: group }, child), 8).map(
    (content) => `<all k="0" xmlns:p="urn:a">${content}</all>`,
  );
}

const declaration = fc.constantFrom('', '<?xml version="1.0"?>\r\n', '\ufeff', '\ufeff<?xml version="1.1"?>');
const document = fc
  .tuple(
    declaration,
    fc.oneof(
      rootOf(false),
      rootOf(true).map((root) => DTD + root),
    ),
  )
  .map(([first, rest]) => first + (first.includes('1.1') ? rest.replaceAll('\n', '\x85') : rest));
const input = fc.oneof(
  { weight: 4, arbitrary: document.map((text) => ({ text, structure: 'document' })) },
  document.map((text) => ({ text: `${text.slice(0, -6)}<g><r></g></all>`, structure: 'document' })),
  fc.array(document, { minLength: 2, maxLength: 3 }).map((all) => ({ text: all.join('\n'), structure: 'sequence' })),
);

const query = fc.record({
  kinds: randomKinds,
  form: fc.constantFrom('objects', 'objects', 'objects', 'lines', 'elements', 'shapeless'),
  scanner: fc.constantFrom('simd', 'simd', 'portable'),
  whitespace: fc.constantFrom('keep', 'trim'),
});

async function read({ text, structure }, { kinds, form, scanner, whitespace }, seek, hasOwnField = true) {
  const reader = parsers[scanner].parse(new Blob([text]), { structure, whitespace, prefixes: { q: 'urn:a' } });
  const specs = kinds.map(({ path, shape, own, nested, rule }) => {
    const isWhole = hasOwnField || rule.search || rule.onInvalid;
    const number = rule.onInvalid && { n: field.number('a') };
    return [path, { ...(isWhole && { own }), k: '@k', ...number, ...shape }, { nested, ...rule }];
  });
  const [[first, shape, options]] = specs;
  const feed =
    form === 'elements'
      ? reader.elements(first, seek)
      : form === 'shapeless'
        ? reader.records(first, undefined, seek)
        : specs.length > 1
          ? reader.records({ ...specs }, seek)
          : reader.records(first, shape, { ...options, ...seek });
  const whole = form === 'lines' ? toBlob(feed.jsonLines()).then((blob) => blob.text()) : feed.toArray();
  const rows = await whole.catch((error) => [error.message, error.partial]);
  return { rows, index: feed.index(), codes: reader.warnings.map(({ code }) => code) };
}

test('resuming at every checkpoint gives the rows of the straight parse', { timeout: 300_000 }, async () => {
  const seeks = vi.spyOn(Intake.prototype, 'seek');
  const { add } = Checkpoints.prototype;
  let sums: number[] = [];
  vi.spyOn(Checkpoints.prototype, 'add').mockImplementation(function (checkpoints) {
    for (const checkpoint of checkpoints) {
      add.call(this, [checkpoint]);
      sums.push(this.crc);
    }
  });
  let tried = 0;

  /** An index that ends at each checkpoint, as a feed would have given it at that moment. */
  async function indexesOf(...parameters) {
    sums = [];
    const { index } = await read(...parameters);
    return sums.map((check, last) => ({
      ...index,
      count: 0,
      check,
      checkpoints: index.checkpoints.slice(0, last + 1),
    }));
  }

  const sizes = fc.constantFrom(23, 61, 150);
  const property = fc.asyncProperty(input, query, sizes, fc.boolean(), async (source, asked, size, isSecondHand) => {
    chunks.size = size;
    // A refused pair of a path and a field is of no interest here.
    let indexes = await indexesOf(source, asked, {}, false).catch(() => fc.pre(false));
    if (isSecondHand) {
      const index = indexes[indexes.length >> 1];
      indexes = await indexesOf(source, asked, { index, skip: index.checkpoints.at(-1)[0] + 1 });
    }
    chunks.size = 700;
    const straight = [];
    for (const [at, index] of indexes.entries()) {
      const skip = index.checkpoints.at(-1)[0] + (at % 2);
      straight[skip] ??= await read(source, asked, { skip });
      const resumed = await read(source, asked, { skip, index });
      expect(resumed.rows, `at checkpoint ${at}`).toEqual(straight[skip].rows);
      expect(resumed.index.count).toBe(straight[skip].index.count);
      expect(straight[skip].codes).toEqual(expect.arrayContaining(resumed.codes));
      tried++;
    }
  });
  await fc.assert(property, { seed: 25, numRuns: 50, endOnFailure: true });
  expect(tried).toBeGreaterThan(1000);
  expect(seeks.mock.calls.length).toBeGreaterThan(tried / 2);
});

describe('what is passed over', () => {
  const rows = (count, inside = '') => `<e>${inside}</e>\n`.repeat(count);

  /** Skips rows with an index of as much as can be read, and without one. */
  async function compare(parts, shape, skip, options = {}, more = {}) {
    chunks.size = 50;
    const file = new Blob([parts].flat());
    const seeks = vi.spyOn(Intake.prototype, 'seek');
    const run = async (seek) => {
      const reader = parsers.simd.parse(file, options);
      const feed = reader.records('e', shape, { ...more, ...seek });
      const result = await feed.toArray().catch(({ message, excerpt, partial }) => ({ message, excerpt, partial }));
      return { result, index: feed.index(), codes: reader.warnings.map(({ code }) => code) };
    };
    const straight = await run({ skip });
    const { result, codes } = await run({ skip, index: straight.index });
    expect(result).toEqual(straight.result);
    return { result, codes, straightCodes: straight.codes, offset: seeks.mock.calls[0]?.[1] ?? 0 };
  }

  test('still counts towards the limit on expansion', async () => {
    const dtd = `<!DOCTYPE r [<!ENTITY y "${'y'.repeat(1000)}"><!ENTITY x "${'&y;'.repeat(100)}">]>`;
    const text = `${dtd}<r>${rows(90, `&x;${' '.repeat(40)}`)}</r>`;
    const { result, offset } = await compare(text, {}, 80, { limits: { expansion: 10 } });
    expect(result.message).toMatch(/Entities and attribute defaults produce/);
    expect(offset).toBeGreaterThan(5000);
  });

  test('does not count towards the size of a record that is open at the checkpoint', async () => {
    const text = `<!DOCTYPE r [<!ENTITY x "${'x'.repeat(99)}">]><r>${rows(40, `&x;${' '.repeat(200)}`)}</r>`;
    const { result, offset } = await compare(text, {}, 38, { limits: { tokenBytes: 500 } });
    expect([result.length, offset > 7000]).toEqual([2, true]);
  });

  test('still counts towards the limit on input', async () => {
    const { result, offset } = await compare(`<r>${rows(100)}</r>`, {}, 60, { limits: { inputBytes: 600 } });
    expect([result.partial.length, offset > 400]).toEqual([14, true]);
  });

  test('does not have its warnings repeated, and leaves a path free to match nothing in the rest', async () => {
    const text = `\n<?xml version="1.0"?><r><e a="1"><e/></e>${rows(50)}<e A="1"/></r>`;
    const { codes, straightCodes } = await compare(text, { a: '@a' }, 50, {}, { where: { a: { ne: '2' } } });
    expect([codes, straightCodes]).toEqual([[], ['misplaced-declaration']]);
  });

  test('leaves late context to be reported, but not the latest of its kind', async () => {
    const late = await compare(`<r>${rows(50)}<total/></r>`, { total: '../total' }, 49);
    expect([late.codes, late.offset > 300]).toEqual([['late-context'], true]);
    const text = `<r><g><e/><h/>${' '.repeat(99)}<e/>${' '.repeat(99)}</g></r>`;
    const latest = await compare(text, { h: '../h[last()]' }, 2, {}, { where: { h: { ne: '2' } } });
    expect(latest.codes).toEqual([]);
  });

  test('never includes part of an ancestor whose text is context', async () => {
    const text = `<r><g>${rows(200, 'some text')}</g>${rows(1)}</r>`;
    const { result, offset } = await compare(text, { g: '../g' }, 150, { limits: { tokenBytes: 2000 } });
    expect([result.message, offset]).toEqual([expect.stringMatching(/is not kept whole/), 0]);
  });

  test('ends before a document of a sequence in another encoding', async () => {
    const latin1 = Buffer.from(`<?xml version="1.0" encoding="latin1"?><r>${rows(20, 'é')}</r>`, 'latin1');
    const parts = [rows(50, 'é'), latin1, `<?xml version="1.0"?>${rows(50, 'é')}`];
    const { result, offset } = await compare(parts, { e: '.', at: field.place() }, 110, { structure: 'sequence' });
    expect([result.length, offset > 300, offset <= 500]).toEqual([10, true, true]);
  });
});
