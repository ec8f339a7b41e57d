import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createParser, field, serialize, XmlError } from 'xmlfold';
import { damaged, EXTERNAL, wellFormed } from '../../../testing/random-xml.ts';

const seed = Number(process.env.XMLFOLD_FUZZ_SEED ?? 1);
const scale = Number(process.env.XMLFOLD_FUZZ_SCALE ?? 1);
const parsers = [createParser({ scanner: 'simd' }), createParser({ scanner: 'portable' })];
const { parse } = parsers[0];
const LOOK_AHEAD = { mode: 'recover', lookAhead: true, whitespace: 'keep' } as const;

/** A Blob whose reads after the first give only a few bytes, so that both passes see small chunks. */
function trickling(bytes, size) {
  const blob = new Blob([bytes]);
  return Object.assign(blob, { slice: (start, end) => new Blob([bytes.subarray(start, Math.min(end, start + size))]) });
}

async function outcomeOf(reader, read = (events) => events.toArray()) {
  try {
    return { result: await read(reader), warnings: [...reader.warnings] };
  } catch (error) {
    if (!(error instanceof XmlError) || error.code === 'worker') throw error;
    return { result: error.partial, warnings: [...reader.warnings], error: error.message };
  }
}

/** The one outcome that both scanners give, whole and in chunks. */
async function repair(input, options = {}, read = undefined, sizes = [1, 7]) {
  const bytes = typeof input === 'string' ? new TextEncoder().encode(input) : input;
  const settings = { ...LOOK_AHEAD, ...options };
  const outcome = await outcomeOf(parse(bytes, settings), read);
  for (const [index, size] of [Infinity, ...sizes].entries()) {
    const reader = parsers[(index + 1) % 2].parse(trickling(bytes, size), settings);
    expect(await outcomeOf(reader, read), `in chunks of ${size}`).toEqual(outcome);
  }
  return outcome;
}

const messagesOf = ({ warnings }) => warnings.map(({ message }) => message);
const valuesOf =
  (path, value = '.') =>
  async (reader) =>
    (await reader.records(path, { value }).toArray()).map((row) => row.value);
const EIGHT = '<c><n/></c>'.repeat(8);

describe('an element that was never closed ends, in events too,', () => {
  test.each([
    ['at once if it is void', '<e>a<br>b<img src="s">c</e>', '<e>a<br/>b<img src="s"/>c</e>'],
    ['as text if it is words', '<e>a List<String> b</e>', '<e>a List&lt;String&gt; b</e>'],
    ['as the words were written', "<e>a<b it's c>d's <i/></e>", "<e>a&lt;b it's c&gt;d's <i/></e>"],
    ['after text between elements', '<e><b/> and <i/><T><i/></e>', '<e><b/> and <i/>&lt;T&gt;<i/></e>'],
    ['as text in another that is unclosed', '<g>a<T><g><i/></g>', '<g>a&lt;T&gt;</g><g><i/></g>'],
    ['before the next tag if it is a leaf', '<e><a>1<b>2<c>3</c></e>', '<e><a>1</a><b>2</b><c>3</c></e>'],
    ['and before the line break', '<e>\r\n <a>1 \r\n <b>2\r\n</e>', '<e>\n <a>1 </a>\n <b>2</b>\n</e>'],
    ['unless its name has children, even later', '<e><d>b<k/></e><d><k/></d>', '<e><d>b<k/></d></e><d><k/></d>'],
    ['before its own name', '<g><a/><g><a/></g>', '<g><a/></g><g><a/></g>'],
    ['also through an unclosed child', '<g><h><a/><g/>', '<g><h><a/></h></g><g/>'],
    ['before a name seen beside it', '<e><g><a/><z/></e><e><z/></e>', '<e><g><a/></g><z/></e><e><z/></e>'],
    ['before text that it never holds', '<g><a/></g><e><g><a/>\n .</e>', '<g><a/></g><e><g><a/></g>\n .</e>'],
    ['after the last child that eight others hold', `${EIGHT}<c><x/><n/><p/>`, `${EIGHT}<c><x/><n/></c><p/>`],
    ['but not seven', `${EIGHT.slice(11)}<c><n/><p/>`, `${EIGHT.slice(11)}<c><n/><p/></c>`],
    ['and not if its own name follows', `${EIGHT}<c><n/><x/><c/>`, `${EIGHT}<c><n/><x/></c><c/>`],
    ['where its indentation ends', '\n <h>\n  <a/><b/>\n <p/>\n', '\n <h>\n  <a/><b/></h>\n <p/>\n'],
    ['also where a tab stands for spaces', '\n  <h k="">\n\t<a/>\n  <p/>', '\n  <h k="">\n\t<a/></h>\n  <p/>'],
    ['at once if it has only attributes', '<e><n k="1"><t/></e>', '<e><n k="1"/><t/></e>'],
    ['but not if it may hold all the records', '<s k="1"><t/><t/>', '<s k="1"><t/><t/></s>'],
  ])('%s', async (_, content, expected) => {
    const { result, warnings } = await repair(`<r>${content}</r>`);
    expect(serialize(result)).toBe(`<r>${expected}</r>`);
    expect(warnings.length).toBeGreaterThan(0);
  });
});

test('each repair has one warning at its start tag, and so has every other fault', async () => {
  const outcome = await repair('\n<?xml version="1.0"?><r>\n<e><t>a & b\n <d>x<T></d><br>\n<e><u>b</e></r>');
  expect(messagesOf(outcome).map((message) => message.replace(/^[^<].*/, 'other'))).toEqual([
    'other',
    'other',
    '<t> was never closed (line 3, column 4). It was ended before the next <d>.',
    '<T> was never closed (line 4, column 6). It was kept as text.',
    '<br> was never closed (line 4, column 13). It was taken to be empty.',
    '<e> was never closed (line 3, column 1). It was ended before the next <e>.',
    '<u> was never closed (line 5, column 4). It was ended with its parent.',
  ]);
});

test('tags that are kept as text count towards limits.tokenBytes', async () => {
  const { error } = await repair(`<r>x${'<T>'.repeat(50)}</r>`, { limits: { tokenBytes: 100 } });
  expect(error).toMatch(/A text has more bytes/);
});

test('an element with attributes is taken to be empty inside a record, but a record is not', async () => {
  const { result } = await repair('<r><e k="1"><n k="2"><t>a</t><t>b</t></r>', {}, valuesOf('e', field.many('t')));
  expect(result).toEqual([['a', 'b']]);
});

test('what follows a repair inherits nothing from the element', async () => {
  const xml = '<r xmlns="u"><e xmlns="v" xmlns:p="p" xml:space="preserve"><p:t/><e><t> b </t><p:t/></e></r>';
  const { result, warnings } = await repair(xml, { namespaces: true, whitespace: 'trim' });
  expect(result.findLast(({ name }) => name === 't')).toMatchObject({ uri: 'u' });
  expect(result.filter(({ type }) => type === 'text')).toMatchObject([{ text: 'b' }]);
  expect(warnings.map(({ code }) => code)).toEqual(['mismatched-tag', 'undeclared-prefix']);
});

test('the tags of an entity are told apart, and may end an element outside it', async () => {
  const doctype = '<!DOCTYPE r [<!ENTITY x "<s><v><k/></v><w>1<v/></s>">]>';
  const { result, warnings } = await repair(`${doctype}<r><w/><s>&x;&x;</r>`);
  expect(serialize(result)).toBe(`<r><w/><s/>${'<s><v><k/></v><w>1</w><v/></s>'.repeat(2)}</r>`);
  expect(warnings).toHaveLength(3);
});

describe('outside the records', () => {
  const statement = (id, end) => `<Stmt><Id>${id}</Id>${'<Day><Ntry>1</Ntry></Day>'.repeat(2000)}${end}`;
  const xml = `<d>${statement('A', '')}${statement('B', '</Stmt>')}</d>`;
  const ids = valuesOf('/d/Stmt/Day/Ntry', '../../Id');

  test('it hides none, and the outline has the true paths', async () => {
    const { result } = await repair(xml, {}, ids, [999]);
    expect(result.join('')).toBe('A'.repeat(2000) + 'B'.repeat(2000));
    const { elements } = await parse(xml, LOOK_AHEAD).outline();
    expect(elements.map(({ path }) => path)).toEqual([
      '/d',
      '/d/Stmt',
      '/d/Stmt/Id',
      '/d/Stmt/Day',
      '/d/Stmt/Day/Ntry',
    ]);
  });

  test('without the option, the warning names it', async () => {
    const outcome = await outcomeOf(parse(xml, { mode: 'recover' }), ids);
    expect(outcome.result).toHaveLength(2000);
    expect(messagesOf(outcome).at(-1)).toMatch(/^<Stmt> was never closed, and may hide.*lookAhead.*left out: 2000\.$/);
  });
});

describe('where nothing is certain', () => {
  test('a record that the input ends in is left out, and an unclosed one before it is kept', async () => {
    expect((await repair('<r><e>0<e>1</e><e>2<b/>', {}, valuesOf('e'))).result).toEqual(['0', '1']);
  });

  test('a file that is only cut off keeps its nesting', async () => {
    const xml = '<r>\n <s><s/></s>\n <s>\n  <link k="">a\n<s><t><link>b';
    const expected = await outcomeOf(parse(xml, { ...LOOK_AHEAD, lookAhead: false }));
    expect(await repair(xml)).toEqual(expected);
  });

  test.each([
    ['the root', '<n><n>a</n><n>b</n><n>c', '/n/n'],
    ['an element with deeper lines', '<r>\n <n>\n  <n>a</n>\n  <n>b</n>\n  <n>c', '/r/n/n'],
  ])('%s of a file that is cut off may hold its own name', async (_, xml, path) => {
    expect((await repair(xml, {}, valuesOf(path))).result).toEqual(['a', 'b']);
    for (const read of [undefined, (reader) => reader.tree()])
      expect(await repair(xml, {}, read)).toEqual(
        await outcomeOf(parse(xml, { ...LOOK_AHEAD, lookAhead: false }), read),
      );
  });

  test('a root that is a record is ended before the next', async () => {
    expect((await repair('<e>1<e>2</e>', {}, valuesOf('e'))).result).toEqual(['1', '2']);
  });

  test('the roots of a sequence are records', async () => {
    const { result } = await repair('<e>1\n<e>2</e>', { structure: 'sequence' });
    expect(serialize(result)).toBe('<e>1</e><e>2</e>');
  });

  test('more unclosed elements in a row than limits.depth are read, but true nesting is refused', async () => {
    const limits = { depth: 8 };
    const ids = Array.from({ length: 50 }, (_, id) => `${id}`);
    const rows = await repair(`<r>${ids.map((id) => `<e><v>${id}\n`).join('')}</r>`, { limits }, valuesOf('/r/e/v'));
    expect(rows.result).toEqual(ids);
    for (const names of ['e'.repeat(20), 'rxyzabcad']) {
      const xml = [...names].reduceRight((content, name) => `<${name}>${content}</${name}>`, '');
      const { error, warnings } = await repair(xml, { limits });
      expect(error).toMatch(/nested deeper/);
      expect(warnings).toEqual([]);
    }
  });

  test('past the room for notes, the name stands for its tags', { timeout: 60_000 }, async () => {
    const record = '<e><a>1<b>2<c>3<d>4</e>';
    const xml = `<r>${record.repeat(10_000)}<e><a>5</a><b>6</b><c>7</c><d/></e>${record}</r>`;
    const values = await valuesOf('e', field.many('*'))(parse(xml, LOOK_AHEAD));
    expect([...new Set(values.map(String))]).toEqual(['1,2,3,4', '5,6,7,']);
  });
});

describe('the source', () => {
  const xml = '<?xml version="1.0" encoding="latin1"?><r><e>é<e>ü</e></r>';
  const bytes = Buffer.from(xml, 'latin1');
  test.each([
    ['a string', xml],
    ['bytes in another encoding', bytes],
    ['UTF-16', Buffer.from(`\ufeff${xml.replace('latin1', 'utf-16')}`, 'utf16le')],
    ['a gzip', new Blob([gzipSync(bytes)])],
  ])('may be %s', async (_, source) => {
    const reader = parse(source, LOOK_AHEAD);
    expect(await reader.declaration()).toMatchObject({ version: '1.0' });
    expect(await valuesOf('e')(reader)).toEqual(['é', 'ü']);
    expect(reader.warnings).toHaveLength(1);
  });

  test('may be many documents, which teach each other', async () => {
    const texts = ['<e><g><a/><z/></e>', `%PDF-1.4\n${' '.repeat(3e6)}`, '<e><g><a/><z/></e>', '<e><g/><z/></e>'];
    const reader = parse(
      texts.map((text, index) => new File([text], `${index}.xml`)),
      LOOK_AHEAD,
    );
    expect(await valuesOf('/e/z', field.entry())(reader)).toEqual(['0.xml', '2.xml', '3.xml']);
    expect(reader.warnings.map(({ entry }) => entry)).toEqual(['0.xml', '1.xml', '2.xml']);
  });

  test('may be an empty list of files', async () => {
    await expect(parse([], LOOK_AHEAD).toArray()).rejects.toThrow(/the input is empty/);
  });

  test('is refused if it can be read only once, and so is another mode', () => {
    for (const source of [new Blob([xml]).stream(), new Response(xml), [xml].values()])
      expect(() => parse(source, LOOK_AHEAD)).toThrow(/lookAhead reads twice/);
    expect(() => parse(xml, { lookAhead: true })).toThrow(/options.mode, with lookAhead/);
  });

  const large = new Blob([`<r><s>${'<e>some text</e>'.repeat(400_000)}</r>`]);

  test('counts once in the progress, and in limits.inputBytes', async () => {
    const counts = [];
    const onProgress = ({ bytesRead }) => counts.push(bytesRead);
    const reader = parse(large, { ...LOOK_AHEAD, onProgress, limits: { inputBytes: large.size } });
    expect(await reader.elements('e').count()).toBe(400_000);
    expect(counts[0]).toBeLessThan(large.size / 2);
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));
    expect(counts.at(-1)).toBe(large.size);
  });

  test('is let go at an abort in the first pass', async () => {
    const controller = new AbortController();
    const reader = parse(large, {
      ...LOOK_AHEAD,
      signal: controller.signal,
      onProgress: () => controller.abort('stop'),
    });
    await expect(reader.toArray()).rejects.toBe('stop');
  });

  test('gives a fault after all that came before it', async () => {
    const outcome = await repair(
      '<r><g><e>1<e>2</e></g><e>3</e>    </r>',
      { limits: { inputBytes: 32 } },
      valuesOf('e'),
    );
    expect(outcome).toMatchObject({ result: [{ value: '1' }, { value: '2' }, { value: '3' }] });
    expect(outcome.error).toMatch(/more bytes/);
  });
});

describe('on random documents', { timeout: 600_000 }, () => {
  const numRuns = 50 * scale;
  const options = fc.record({
    positions: fc.boolean(),
    namespaces: fc.boolean(),
    whitespace: fc.constantFrom('keep', 'trim'),
    include: fc.constantFrom([], ['cdata', 'comment', 'instruction', 'doctype']),
    external: fc.constant(EXTERNAL),
  });

  test('a well-formed one never changes', async () => {
    const property = fc.asyncProperty(wellFormed, options, async (xml, chosen) => {
      expect(await repair(xml, chosen, undefined, [])).toEqual(await outcomeOf(parse(Buffer.from(xml), chosen)));
    });
    await fc.assert(property, { seed, numRuns });
  });

  test('a damaged one gives the same in any chunks', async () => {
    const property = fc.asyncProperty(damaged, options, async (bytes, chosen) => {
      await repair(bytes, chosen, undefined, [5]);
    });
    await fc.assert(property, { seed, numRuns });
  });

  test('a heap of tags loses no text and no element, and balances', async () => {
    const tags = ['<a>', '<a>', '</a>', '<a/>', '<b k="1">', '</b>', '<i>', '</i>', '<i>x</i>', '<a><i>y</i></a>'];
    const piece = fc.constantFrom(...tags, 'x', '\n ', '\r\n', ' ', '<br>', '<![CDATA[z ]]>', '<!--c-->');
    const property = fc.asyncProperty(fc.array(piece, { maxLength: 60, size: 'max' }), options, async (all, chosen) => {
      const xml = `<r>${all.join('')}</r>`;
      const settings = { ...chosen, whitespace: 'keep' };
      const { result } = await repair(xml, settings, undefined, [1, 5]);
      const plain = await parse(xml, { ...settings, mode: 'recover' }).toArray();
      const content = (events) =>
        events.map(({ type, name, text }) => (type === 'start' ? `<${name}>` : text)).join('');
      expect(content(result)).toBe(content(plain));
      await parse(serialize(result), { mode: 'strict' }).toArray();
      await repair(xml.slice(0, -4), { ...settings, structure: 'sequence', limits: { depth: 6 } }, valuesOf('a'), [3]);
    });
    await fc.assert(property, { seed, numRuns });
  });
});
