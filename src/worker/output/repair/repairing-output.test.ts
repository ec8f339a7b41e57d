import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createParser, field, serialize, XmlError } from 'xmlfold';
import { inChunks } from '../../../testing/data-checks.ts';
import { damaged, EXTERNAL, wellFormed } from '../../../testing/random-xml.ts';

const seed = Number(process.env.XMLFOLD_FUZZ_SEED ?? 1);
const scale = Number(process.env.XMLFOLD_FUZZ_SCALE ?? 1);
const parsers = [createParser({ scanner: 'simd' }), createParser({ scanner: 'portable' })];
const { parse } = parsers[0];

const elementsOf = (path) => (reader) => reader.elements(path).toArray();
const treeOf = (reader) => reader.tree();

async function outcomeOf(reader, read) {
  try {
    return { result: await read(reader), warnings: [...reader.warnings] };
  } catch (error) {
    if (!(error instanceof XmlError) || error.code === 'worker') throw error;
    return { result: error.partial, warnings: [...reader.warnings], error: error.message };
  }
}

/** The one outcome that both scanners give, whole and in chunks. */
async function recover(input, read, options = {}, sizes = [1, 2, 7]) {
  const bytes = typeof input === 'string' ? new TextEncoder().encode(input) : input;
  const settings = { mode: 'recover', ...options };
  const outcome = await outcomeOf(parse(bytes, settings), read);
  for (const [index, size] of [bytes.length || 1, ...sizes].entries()) {
    const reader = parsers[(index + 1) % 2].parse(inChunks(size)(bytes), settings);
    expect(await outcomeOf(reader, read), `in chunks of ${size}`).toEqual(outcome);
  }
  return outcome;
}

async function markupOf(input, path, options = {}) {
  const { result, error } = await recover(input, elementsOf(path), options);
  expect(error).toBeUndefined();
  return result.map((element) => serialize(element)).join('|');
}

const messagesOf = ({ warnings }) => warnings.map(({ message }) => message);

describe('an element that was never closed', () => {
  test.each([
    ['a void element is empty', '<e>a<br>b<img src="s">c</e>', '<e>a<br/>b<img src="s"/>c</e>'],
    ["a feed's link is not void", '<e><link>u<t>x</t></e>', '<e><link>u</link><t>x</t></e>'],
    ['words in brackets are text', '<e>a List<String> b</e>', '<e>a List&lt;String&gt; b</e>'],
    ['and stay as written', '<e>if a<b  and\tc>d</e>', '<e>if a&lt;b  and\tc&gt;d</e>'],
    ['an HTML tag in text is an element', '<e>a <b>c</e>', '<e>a <b>c</b></e>'],
    ['so is a name that was seen closed', '<e>a <k>b</k> <k>c</e>', '<e>a <k>b</k> <k>c</k></e>'],
    ['a leaf ends before the next tag', '<e><a>1<b>2<c>3</c></e>', '<e><a>1</a><b>2</b><c>3</c></e>'],
    ['and before the line break', '<e>\r\n <a>1\r\n <b>2\r\n</e>', '<e>\n <a>1</a>\n <b>2</b>\n</e>'],
    [
      'unless its name has had children',
      '<e><d>a<k/></d></e><e><d>b<k/>c</e>',
      '<e><d>a<k/></d></e>|<e><d>b<k/>c</d></e>',
    ],
    ['it ends before its own name', '<e><g><a/><g><a/></g></e>', '<e><g><a/></g><g><a/></g></e>'],
    [
      'or before a name seen beside it, even later',
      '<e><g><a/><z/></e><e><g><a/></g><z/></e>',
      '<e><g><a/></g><z/></e>|<e><g><a/></g><z/></e>',
      'r',
    ],
    ['or before text that it never holds', '<e><g><a/></g>, <g><a/>.</e>', '<e><g><a/></g>, <g><a/></g>.</e>'],
    ['with attributes alone it is empty', '<e><n k="1"><t>x</t></e>', '<e><n k="1"/><t>x</t></e>'],
    ['otherwise it ends with its parent', '<e><g><a/><b/></e>', '<e><g><a/><b/></g></e>'],
    ['a record is not emptied on a guess', '<e k="1"><a/>', '<e k="1"><a/></e>'],
    ['a misspelt end tag costs nothing', '<e><t>x</tt><u>y</u></e>', '<e><t>x</t><u>y</u></e>'],
  ])('%s', async (_, content, expected, path = 'e') => {
    const found = await markupOf(`<r>${content}</r>`, path);
    expect(found).toBe(path === 'r' ? `<r>${expected.replace('|', '')}</r>` : expected);
  });

  test('is decided by a child or a text that first comes long after the others', async () => {
    const usual = '<e><g><a>1</a></g><z/></e>'.repeat(2000);
    const ending = async (rare, last) => {
      const { result } = await recover(`<r>${usual}${rare}${usual}${last}</r>`, elementsOf('e'), {}, []);
      return serialize(result.at(-1));
    };
    expect(await ending('', '<e><g><a/><z/></e>')).toBe('<e><g><a/></g><z/></e>');
    expect(await ending('<e><g><z/></g></e>', '<e><g><a/><z/></e>')).toBe('<e><g><a/><z/></g></e>');
    expect(await ending('<e><g><![CDATA[ ]]></g></e>', '<e><g><a/>x</e>')).toBe('<e><g><a/></g>x</e>');
    expect(await ending('<e><g>y</g></e>', '<e><g><a/>x</e>')).toBe('<e><g><a/>x</g></e>');
  });

  test('passes its namespaces and xml:space to nothing that follows it', async () => {
    const xml = '<r xmlns="u"><e xmlns="v" xml:space="preserve"><t> a </t><e><t> b </t></e></r>';
    const read = (reader) => reader.records('*:e', { u: 'u:t', v: 'v:t' }).toArray();
    const { result } = await recover(xml, read, { whitespace: 'trim', prefixes: { u: 'u', v: 'v' } });
    expect(result).toEqual([
      { u: null, v: ' a ' },
      { u: 'b', v: null },
    ]);
  });

  test('is repaired in a tree, with true places', async () => {
    const { result } = await recover('<r>\n<e><t>a\n<e><t>b</t></e></r>', treeOf, { positions: true });
    expect(serialize(result)).toBe('<r>\n<e><t>a</t></e>\n<e><t>b</t></e></r>');
    expect(result.children[0].children.at(-1)).toMatchObject({ line: 3, column: 1, offset: 12 });
  });

  test('has its warning at its start tag, which says what was done', async () => {
    const outcome = await recover('<r>\n<e>\n <t>a\n <n k="">\n <d>x<T></d>\n<e><u>b</e></r>', elementsOf('e'));
    expect(outcome.warnings.map(({ code }) => code)).toEqual(Array(5).fill('mismatched-tag'));
    expect(messagesOf(outcome)).toEqual([
      '<e> was never closed (line 2, column 1). It was ended before the next <e>.',
      '<t> was never closed (line 3, column 2). It was ended before the next <n>.',
      '<n> was never closed (line 4, column 2). It was taken to be empty.',
      '<T> was never closed (line 5, column 6). It was kept as text.',
      '<u> was never closed (line 6, column 4). It was ended with its parent.',
    ]);
  });

  test('keeps its released events and warning', async () => {
    const { result, warnings } = await recover('<r><e><e></e></r>', (reader) => reader.toArray());
    expect(result.map(({ type }) => type).join()).toBe('start,start,start,end,end,end');
    expect(warnings).toMatchObject([{ code: 'mismatched-tag', column: 14 }]);
  });
});

describe('where nothing is certain', () => {
  const ids = (reader) => reader.records('e', { id: field.number('id') }).fold((all, { id }) => [...all, id], []);
  const log = (count, isClosed) =>
    `<r>${Array.from({ length: count }, (_, id) => `<e><id>${id}</id>${isClosed(id) ? '</e>' : ''}\n`).join('')}</r>`;
  const upTo = (count) => Array.from({ length: count }, (_, id) => id);

  test('a cut-off file keeps the records after an unclosed one', async () => {
    const outcome = await recover('<r><e><id>0</id><e><id>1</id></e><e><id>2', ids);
    expect(outcome.result).toEqual([0, 1]);
    expect(outcome.warnings.map(({ code }) => code).sort()).toEqual([
      'mismatched-tag',
      'unexpected-end',
      'unexpected-end',
    ]);
  });

  test('a name that was seen nested is not ended, and the warning counts what is left out', async () => {
    const outcome = await recover('<r><e><id>0</id><e/></e><e><id>1</id><e/><e/>', ids);
    expect(outcome.result).toEqual([0]);
    expect(messagesOf(outcome)).toEqual(
      expect.arrayContaining([expect.stringContaining('left out: 2.'), expect.stringMatching(/^1 element matches/)]),
    );
  });

  test('records hidden by an element outside them are counted', async () => {
    const outcome = await recover(`<r><e/><m>${'<e/>'.repeat(700)}</r>`, elementsOf('/r/e'), {}, [61]);
    expect(outcome.result).toHaveLength(1);
    expect(messagesOf(outcome).at(-1)).toMatch(/^<m> was never closed.*left out: 700\.$/);
  });

  test.each([
    ['tokenBytes', { tokenBytes: 200 }, (id) => id !== 9],
    ['tokenBytes, with many unclosed', { tokenBytes: 200 }, (id) => id % 3 > 0],
    ['depth', { depth: 8 }, () => false],
  ])('the limit %s is no end to reading', async (_, limits, isClosed) => {
    const outcome = await recover(log(90, isClosed), ids, { limits });
    expect(outcome.error).toBeUndefined();
    expect(outcome.result).toEqual(upTo(90));
    expect(outcome.warnings.map(({ line }) => line - 1)).toEqual(upTo(90).filter((id) => !isClosed(id)));
  });

  test('a record that is just too large is refused', async () => {
    const outcome = await recover(`<r><e/><e>${'<k/>'.repeat(99)}</e></r>`, ids, { limits: { tokenBytes: 200 } });
    expect(outcome).toMatchObject({ result: [null], error: expect.stringContaining('A record has more bytes') });
  });

  test('what was held comes in many batches', async () => {
    const sizes = [];
    const xml = log(60_000, (id) => id !== 9);
    for await (const batch of parse(xml, { mode: 'recover' }).records('e', { id: 'id' }).batches()) {
      sizes.push(batch.length);
    }
    expect(sizes.reduce((sum, size) => sum + size)).toBe(60_000);
    expect(Math.max(...sizes)).toBeLessThan(40_000);
  });

  test('reading stays within the limit of the records delivered', async () => {
    let given = 0;
    function* endless() {
      yield '<r><e><id>0</id>';
      for (; ; given += 17_000) yield '<e><id>1</id></e>'.repeat(1000);
    }
    const options = { mode: 'recover', limits: { tokenBytes: 100_000 } } as const;
    for await (const record of parse(endless(), options).records('e', { id: 'id' })) {
      expect(record).toEqual({ id: '0' });
      break;
    }
    expect(given).toBeLessThan(10_000_000);
  });
});

describe('with the rest of the records API', () => {
  const kinds = (reader) => reader.records({ s: ['s', { n: 'n' }], c: ['c', { n: 'n' }], o: ['o', { n: 'n' }] });
  const sketchOf = (records) => records.map(({ kind, record }) => kind + record.n).join();

  test('kinds are repaired side by side and one inside another, and no row comes twice', async () => {
    const xml = '<r><s><n>1</n><c><n>2</n></c><c><n>3</n><o><n>4<p>x</p></o><o><n>5</n><o><n>6</n></o></s></r>';
    const { result } = await recover(xml, (reader) => kinds(reader).toArray());
    expect(sketchOf(result).split(',').sort().join()).toBe('c2,c3,o4,o5,o6,s1');
  });

  test('an outer kind is not held once an inner one begins', async () => {
    async function* live() {
      yield '<s><n>1</n><o><n>2</n></o>';
      await new Promise(() => {});
    }
    for await (const record of kinds(parse(live(), { mode: 'recover' }))) {
      expect(sketchOf([record])).toBe('o2');
      break;
    }
  });

  test('tests, context, positions and tables see the repaired records', async () => {
    const xml = '<r><h>H</h><e><v>1<w>a</w><e><v>2</v></e><e><v>3<w>c</e></r>';
    const shape = { h: '../h', at: field.position(), w: 'w' };
    const csv = (reader) => new Response(reader.records('/r/e[v != 2]', shape).csv()).text();
    expect((await recover(xml, csv)).result).toBe('h,at,w\r\nH,1,a\r\nH,3,c\r\n');
  });

  test('each of many files is repaired by itself', async () => {
    const files = ['<r><e>1<e>2</e>', '<r><e>3<e>4</e></r>'].map((text, index) => new File([text], `${index}.xml`));
    const reader = parse(files, { mode: 'recover' });
    const records = await reader.records('/r/e', { n: '.', entry: field.entry() }).toArray();
    expect(records.map(({ n, entry }) => `${n} ${entry}`)).toEqual(['1 0.xml', '2 0.xml', '3 1.xml', '4 1.xml']);
    expect(reader.warnings.at(-1)).toMatchObject({ entry: '1.xml', line: 1, column: 4, offset: 3 });
  });
});

describe('a value that holds markup or quotes', () => {
  const read = (reader) => reader.records('/s/t', { d: '@d', id: '@id' }).toArray();
  const around = (value) => `<s><t d="a" id="0"/><t d="${value}" id="1"/><t d="b" id="2"/></s>`;

  test.each([
    '<a href="u">x</a>',
    'say "hi" <b>now</b>',
    '<p class="a" id="b"><br></s></p>',
    '<i k="">"x"',
    '/><a h="u">',
  ])('is kept whole: %s', async (d) => expect((await recover(around(d), read)).result[1]).toEqual({ d, id: '1' }));

  test('costs no neighbour', async () => {
    const piece = fc.constantFrom(...'"\'<>=/ x', '<b>', '</b>', '<a h="u">', '<br/>', ' k="v"', '&');
    const property = fc.asyncProperty(fc.array(piece, { maxLength: 6 }), async (pieces) => {
      const { result } = await recover(around(pieces.join('')), read, {}, [1]);
      expect([result[0], result.at(-1), result.length]).toEqual([{ d: 'a', id: '0' }, { d: 'b', id: '2' }, 3]);
    });
    await fc.assert(property, { seed, numRuns: 150 * scale });
  });
});

describe('on random documents', { timeout: 600_000 }, () => {
  const numRuns = 50 * scale;
  const shape = { text: '.', k: '@k', markup: field.xml('.'), all: field.many('.//b'), up: '../@id' };
  const reads = [treeOf, elementsOf('a|b'), (reader) => reader.records('/r/*', shape).toArray()];
  const options = fc.record({
    positions: fc.boolean(),
    namespaces: fc.boolean(),
    whitespace: fc.constantFrom('keep', 'trim', 'drop-blank'),
    include: fc.constantFrom([], ['cdata', 'comment', 'instruction', 'doctype']),
    external: fc.constant(EXTERNAL),
  });

  test('well-formed ones give what the default mode gives', async () => {
    const property = fc.asyncProperty(wellFormed, options, async (xml, chosen) => {
      for (const read of reads) {
        expect(await recover(xml, read, chosen, [3])).toEqual(await outcomeOf(parse(xml, chosen), read));
      }
    });
    await fc.assert(property, { seed, numRuns });
  });

  test('damaged ones give the same in any chunks', async () => {
    const property = fc.asyncProperty(damaged, options, async (bytes, chosen) => {
      for (const read of reads) await recover(bytes, read, chosen, [1]);
    });
    await fc.assert(property, { seed, numRuns });
  });

  test('so do heaps of tags, at tight limits too', async () => {
    const tags = ['<a>', '<a>', '</a>', '<a/>', '<b k="1">', '</b>', '<c>', '</c>', '<c>x</c>', '<a><c>y</c></a>'];
    const piece = fc.constantFrom(...tags, 'x', '\n ', '\r\n', '<br>', '<![CDATA[z]]>', '<!--c-->', '</r><r>');
    const settings = fc.record({
      structure: fc.constantFrom('document', 'sequence', 'slice'),
      limits: fc.constantFrom({}, {}, { depth: 5 }, { tokenBytes: 60 }),
    });
    const pieces = fc.array(piece, { maxLength: 50, size: 'max' });
    const property = fc.asyncProperty(pieces, settings, options, async (all, more, chosen) => {
      for (const read of reads) await recover(`<r>${all.join('')}`, read, { ...chosen, ...more }, [1, 5]);
    });
    await fc.assert(property, { seed, numRuns });
  });
});

test.each(['OFXHEADER:100\n\n<OFX><A>1</OFX>', '<?xml version="1.0"?><OFX><A>1</OFX>'])(
  'the error for the older OFX names it and recover mode: %j',
  async (text) => {
    const failure = { message: expect.stringMatching(/older OFX.*mode: 'recover'/), remedy: { mode: 'recover' } };
    await expect(parse(text).toArray()).rejects.toMatchObject(failure);
  },
);
