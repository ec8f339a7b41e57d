/** Plain elements skip the rules and reach an output in runs. That must give what reading them one by one gives. */
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { createParser, field } from 'xmlfold';
import { MAX_PLAIN_DEPTH } from '../../memory/layout.ts';
import { Dispatcher } from '../elements/dispatcher.ts';

afterEach(() => vi.restoreAllMocks());

const text = fc.constantFrom('', ' ', '\r\n ', 'x', ' 12 ', '&#32;y ', '&#10;', '"é&amp;', 'long '.repeat(90));
const section = fc.constantFrom('', ' ', ' &lt;\r\n', ']]', '<b>é</b>').map((inner) => `<![CDATA[${inner}]]>`);
const rare = fc.constantFrom('<![CDATA[ c]]>', '<!--c-->', '<?p?>', '</b>', '<a>', '&e;', '<q:a/>');
const attributes = fc.constantFrom(
  ...['', '', '', ' k="1"', ' k=\'x\' p:j="\t&lt;"', '\nk = "2"', ' xml:space="preserve"', ' xmlns:q="inner"'],
);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom('a', 'b', 'ab', 'p:a'),
      attributes,
      fc.option(fc.oneof({ weight: 4, arbitrary: tie('content') }, section), { depthSize: 'medium' }),
    )
    .map(([name, rest, content]) => (content === null ? `<${name}${rest}/>` : `<${name}${rest}>${content}</${name}>`)),
  content: fc
    .array(fc.oneof({ weight: 20, arbitrary: text }, { weight: 20, arbitrary: tie('element') }, rare), { maxLength: 3 })
    .map((parts) => parts.join('')),
}));
const options = fc.record(
  {
    whitespace: fc.constantFrom('keep', 'trim', 'trim-start', 'drop-blank', 'collapse'),
    positions: fc.boolean(),
    namespaces: fc.boolean(),
    splitText: fc.constantFrom(3, 100),
    include: fc.constant(['cdata', 'comment']),
    mode: fc.constant('recover'),
  },
  { requiredKeys: [] },
);

const shape = { k: '@k', up: '../@k', b: 'b', n: field.number('ab', { invalid: 'null' }), all: field.many('.//a/@k') };
const tasks = {
  events: (reader) => reader.toArray(),
  outline: (reader) => reader.outline(),
  elements: (reader) => reader.elements('/r/a|b[@k="1"]').toArray(),
  records: (reader) => reader.records('a', shape).toArray(),
  'elements without tests': (reader) => reader.elements('a').toArray(),
  'records without a shape': (reader) => reader.records('b/*|/r/a').toArray(),
  'deep records': (reader) => reader.records('b', { k: './/ab/@k', a: field.many('.//a', { b: './/b' }) }).toArray(),
  'anchored records': (reader) => reader.records('/r/b/a', { xml: field.xml('b'), text: '.' }).toArray(),
};

async function outcome(reader, task) {
  const result = await task(reader).catch(({ message, partial }) => ({ message, partial }));
  return { result, warnings: reader.warnings };
}

for (const scanner of ['simd', 'portable']) {
  const { parse } = createParser({ scanner });

  test.each(Object.keys(tasks))(`runs change nothing in %s (${scanner})`, async (name) => {
    const runs = vi.spyOn(Dispatcher.prototype, 'run');
    const property = fc.asyncProperty(fc.array(element, { minLength: 1 }), options, async (elements, chosen) => {
      // Tags are found plain in the first copy, so runs begin in the second.
      const body = elements.join(' ');
      const chunks = ['<r xmlns:p="outer" k="0">', body.padEnd(300), body, `${body}</r>`];
      const withRuns = await outcome(parse(chunks, chosen), tasks[name]);
      const refusal = vi.spyOn(Dispatcher.prototype, 'takesRuns').mockReturnValue(false);
      const without = await outcome(parse(chunks, chosen), tasks[name]);
      refusal.mockRestore();
      expect(withRuns).toEqual(without);
    });
    await fc.assert(property, { seed: 4711, numRuns: 150 });
    expect(runs.mock.calls.length).toBeGreaterThan(150);
  });

  test(`a section that is all of an element stays in its run, and in its place (${scanner})`, async () => {
    const runs = vi.spyOn(Dispatcher.prototype, 'run');
    const chunks = ['<r>', '<a/><a>x</a>'.padEnd(5000), '<a><![CDATA[ &lt;\r\n]]></a><a><![CDATA[]]></a></r>'];
    expect((await parse(chunks, { positions: true, whitespace: 'trim-start' }).toArray()).slice(7, 12)).toMatchObject([
      { type: 'text', text: '&lt;\n', offset: 5016 },
      { type: 'end', offset: 5025 },
      { type: 'start' },
      { type: 'end' },
      { type: 'end', name: 'r' },
    ]);
    expect(runs).toHaveBeenCalledOnce();
    expect(await parse(chunks, { include: ['cdata'] }).toArray()).toContainEqual({ type: 'cdata', text: '' });
  });

  test(`a text under xml:space is kept and checked, in a run or not (${scanner})`, async () => {
    const leaves = (...texts) => texts.map((each) => `<t xml:space="preserve">${each}</t>`).join('');
    const read = (...texts) =>
      parse(['<r>', leaves('x').padEnd(5000), `${leaves(...texts)}</r>`], { whitespace: 'trim' });
    const events = await read('a > b', ' a', 'a\n', '&#32;a', 'a&#32;', '', ' ', 'a]>').toArray();
    const texts = events.flatMap(({ text }) => text ?? []);
    expect(texts).toEqual(['x', 'a > b', ' a', 'a\n', ' a', 'a ', ' ', 'a]>']);
    await expect(
      parse(['<r>', leaves('x').padEnd(5000), leaves('a]]>b')], { mode: 'strict' }).toArray(),
    ).rejects.toThrow(']]>');
  });

  test.each([MAX_PLAIN_DEPTH, MAX_PLAIN_DEPTH + 2, 300])(
    `runs keep to a depth limit of %i (${scanner})`,
    async (depth) => {
      const nest = (levels) => '<a>'.repeat(levels) + '</a>'.repeat(levels);
      const read = (levels) =>
        parse(['<r>', nest(2).padEnd(300), nest(levels), '</r>'], { limits: { depth } }).toArray();
      expect(await read(depth - 1)).toHaveLength(2 * depth + 4);
      await expect(read(depth)).rejects.toMatchObject({ code: 'limit', column: 301 + 3 * depth });
    },
  );
}
