/** The kernel's short cuts give what the portable scanner gives when it reads every token by the general path. */
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { createParser, field } from 'xmlfold';
import { Dispatcher } from '../elements/dispatcher.ts';
import { Entities } from '../entities/entities.ts';

afterEach(() => vi.restoreAllMocks());

const kernel = createParser({ scanner: 'simd' });
const general = createParser({ scanner: 'portable' });

const DTD = `<!DOCTYPE r [
  <!ENTITY n "noun"> <!ENTITY wide " é&#13;\n "> <!ENTITY blank " "> <!ENTITY none ""> <!ENTITY tag "<b>x</b>">
  <!ENTITY nested "&n;"> <!ENTITY far SYSTEM "far.xml">
  <!ATTLIST a xml:lang CDATA "eng" k CDATA "&n;&#9;"> <!ATTLIST c p:j CDATA "j"> <!ATTLIST d k (x|y) "x" e CDATA "">
]>`;
const text = fc.constantFrom(
  ...['', ' ', '\r\n ', 'x', ' 12 ', '&#32;y&#32;', ' &#10;', '"é&amp;', '&lt;\r', '<![CDATA[ &#32;]]>'],
  ...['n', 'n', 'wide', 'blank', 'none', 'tag', 'nested', 'far'].map((name) => `&${name};`),
);
const attributes = fc.constantFrom(
  '',
  '',
  '',
  ' k="1"',
  ' k=" y " xml:lang="de"',
  ' xml:space="preserve"',
  ' xmlns:p="in"',
);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom('a', 'a', 'b', 'b', 'c', 'd'),
      attributes,
      fc.option(tie('content'), { depthSize: 'medium' }),
    )
    .map(([name, rest, content]) => (content === null ? `<${name}${rest}/>` : `<${name}${rest}>${content}</${name}>`)),
  content: fc.oneof(
    text,
    fc.array(fc.oneof(text, tie('element')), { maxLength: 3 }).map((parts) => parts.join('')),
  ),
}));
const ending = fc.constantFrom('</r>', '</r>', '<b>&n;</a>', '<b>&n;</b', '<b>&missing;</b></r>', '<&n;/>', '<a/ >');
const options = fc.record(
  {
    whitespace: fc.constantFrom('keep', 'trim', 'trim-start', 'drop-blank', 'collapse'),
    positions: fc.boolean(),
    namespaces: fc.boolean(),
    splitText: fc.constantFrom(3, 100),
  },
  { requiredKeys: [] },
);
const tasks = {
  events: (reader) => reader.toArray(),
  outline: (reader) => reader.outline(),
  elements: (reader) => reader.elements('a[@xml:lang="eng"]').toArray(),
  'records without a shape': (reader) => reader.records('/r/*').toArray(),
  records: (reader) => reader.records('a', { k: '@k', text: '.', b: field.many('b'), xml: field.xml('.') }).toArray(),
};

async function outcome(reader, task) {
  const result = await task(reader).catch(({ message, partial }) => ({ message, partial }));
  return { result, warnings: reader.warnings };
}

test.each(Object.keys(tasks))('the kernel changes nothing in %s', async (name) => {
  const elements = fc.array(element, { minLength: 1, maxLength: 6 });
  const property = fc.asyncProperty(elements, ending, options, async (parts, end, chosen) => {
    // A copy at a time, tags are found plain and substitutes are made. The padding ends a scan.
    const copy = parts.join(' ').repeat(3) + ' '.repeat(17_000);
    const document = `${DTD}<r xmlns:p="out">${copy.repeat(6)}<b/>${end}`;
    const actual = await outcome(kernel.parse(document, chosen), tasks[name]);
    const refusal = vi.spyOn(Dispatcher.prototype, 'takesRuns').mockReturnValue(false);
    const expected = await outcome(general.parse(document, chosen), tasks[name]);
    refusal.mockRestore();
    expect(actual).toEqual(expected);
  });
  await fc.assert(property, { seed: 1414, numRuns: 60 });
});

test('entities and defaults in every record leave few of them to the general path', async () => {
  const starts = vi.spyOn(Dispatcher.prototype, 'start');
  const references = vi.spyOn(Entities.prototype, 'resolve');
  const records = await kernel
    .parse(`${DTD}<r>${'<a><b>&n;</b></a>'.padEnd(60).repeat(20_000)}</r>`)
    .records('a')
    .toArray();
  expect(records).toEqual(Array(20_000).fill({ '@xml:lang': 'eng', '@k': 'noun\t', b: 'noun' }));
  expect(starts.mock.calls.length + references.mock.calls.length).toBeLessThan(1000);
});

test('substitutes count toward the limit on expansion, which is passed at the same place', async () => {
  const dtd = `<!DOCTYPE r [<!ENTITY e "${'e'.repeat(300)}"><!ATTLIST a k CDATA "${'k'.repeat(200)}">]>`;
  const document = `${dtd}<r>${'<a>&e;</a>'.repeat(20_000)}</r>`;
  const [actual, expected] = await Promise.all(
    [kernel, general].map(({ parse }) => outcome(parse(document, { limits: { expansion: 20 } }), tasks.outline)),
  );
  expect(actual).toEqual(expected);
  expect(actual.result.message).toContain('more bytes per byte of input');
});
