import { describe, expect, test } from 'vitest';
import { createParser } from '../../../client/direct.ts';
import { inChunks } from '../../../testing/data-checks.ts';
import { agreedOutcome, rawBytes, sketch } from '../../../testing/outcomes.ts';

const withEntity = (value) => `<!DOCTYPE a [<!ENTITY e "${value}"><!ATTLIST a k CDATA "${value}">]>\n`;

describe('a sequence', () => {
  test.each([
    ['', ''],
    ['<a/>\n<b>x</b><!--c--><a/> ', '<a></a><b>[x]</b><a></a>'],
    ['\ufeff<?xml version="1.0"?><a/>\n\ufeff<?xml version="1.0"?><b/>', '<a></a><b></b>'],
    [`${withEntity(1)}<a>&e;</a>${withEntity(2)}<a>&e;</a><a/>`, '<a k=1>[1]</a><a k=2>[2]</a><a></a>'],
    [`${withEntity(1)}<a/><b k="&e;"/>`, '<a k=1></a> !undefined-entity@2:11'],
    ['<?xml version="1.1"?><a/><b k="&#1;"/>', '<a></a> !invalid-character@1:32'],
    ['<a/>x<b/>', '<a></a> !text-outside-root@1:5'],
    ['<a/></a>', '<a></a> !mismatched-tag@1:5'],
    ['<a/><b>', '<a></a><b> !unexpected-end@1:8'],
    ['<a/><?xml version="1.0"?>', '<a></a> !unexpected-end@1:26'],
  ])('%j', async (input, expected) =>
    expect(await sketch(input, { structure: 'sequence', whitespace: 'keep' })).toBe(expected),
  );

  test('in recover mode, warns of each run of stray text once', async () => {
    expect(await sketch('x<a>1</a>y \ufeff < y<a>2</a>z', { structure: 'sequence', mode: 'recover' })).toBe(
      '<a>[1]</a><a>[2]</a> ?text-outside-root@1:1 ?text-outside-root@1:10 ?text-outside-root@1:25',
    );
  });
});

describe('a slice', () => {
  test.each([
    ['', ''],
    ['only &amp; <![CDATA[text]]>', '[only & text]'],
    ['end</b></a> <c>open<d>', '[end]</b></a><c>[open]<d>'],
    ['<?xml version="1.0"?>\n<a><b/>', '<a><b></b>'],
    ['<a></b>', '<a> !mismatched-tag@1:4'],
    ['<a/><b k="', '<a></a> ?unexpected-end@1:5'],
    ['<!-- <a/>', '?unexpected-end@1:1'],
  ])('%j', async (input, expected) => expect(await sketch(input, { structure: 'slice' })).toBe(expected));

  test.each(['strict', 'tolerant'] as const)(
    'may end at any byte in %s mode, and gives the whole records',
    async (mode) => {
      const prolog = `<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE r [<!ENTITY n "x"><!ATTLIST e d CDATA 'y'>]><r>`;
      const record = `<e k="é&amp;&#233;" kk = '&n;'>😀&lt;&#xD7FF;&n;<é/><!-- <e/> --><?p <e/>?><![CDATA[<e/>]]></e >`;
      const bytes = Buffer.from(`${prolog}${record}${record}`);
      const firstEnd = Buffer.byteLength(prolog + record);
      const wrong: string[] = [];
      for (let length = 0; length < bytes.length; length++) {
        const cut = bytes.subarray(0, length);
        for (const source of [cut, inChunks(3)(cut)]) {
          const reader = createParser().parse(source, { structure: 'slice', mode });
          const outcome = await reader.records('e', { k: '@k' }).toArray().then(JSON.stringify, String);
          const isSilent = length > firstEnd && !reader.warnings.some(({ code }) => code === 'unexpected-end');
          if (isSilent || outcome !== (length < firstEnd ? '[]' : '[{"k":"é&é"}]')) wrong.push(`${length}: ${outcome}`);
        }
      }
      expect(wrong).toEqual([]);
    },
  );
});

test.each([
  ['\n <?xml version="1.0"?><a/>', '<a></a>', 'misplaced-declaration@2:2', ''],
  ['<a/>\n\0\0\x1a\n', '<a></a>', 'text-outside-root@2:1', '<a></a> '],
  ['<a>&#xD83D;&#56832;</a>', '<a>[😀]</a>', 'invalid-character@1:4', '<a> '],
])('%j is tolerated, except in strict mode', async (input, events, fault, before) => {
  expect(await sketch(input)).toBe(`${events} ?${fault}`);
  expect(await sketch(input, { mode: 'strict' })).toBe(`${before}!${fault}`);
});

test.each([
  [' \n', 'empty'],
  [' {"a": "<b>"}', 'JSON'],
  ['\x89PNG\r\n', 'a PNG image'],
  ['https://example.org/feed.xml', 'a URL'],
  ['&lt;a/&gt;', 'escaped'],
  ['id,name\n1,x\n', 'plain text'],
  ['<html><p>one<br></p></html>', 'HTML'],
])('%j is not XML, and the error says that it is %s', async (input, description) => {
  const { error } = await agreedOutcome(rawBytes(input));
  expect(error).toMatchObject({ code: 'not-xml', message: expect.stringContaining(description) });
});

test.each([
  ['{"body": "<a>1</a>"}', 'JSON'],
  ['\n[1, true, {"say \\"hi\\"": "\\\\", "b": "x <a k=\\"1\\"/>"}]', 'JSON'],
  [`[${'{"n": null}, '.repeat(100)}"<a/>"]`, 'JSON'],
  ['%PDF-1.7\n<x:xmpmeta/>', 'a PDF'],
  ['\xff\xd8\xff\xe1<x:xmpmeta/>', 'a JPEG image'],
])('%j is not XML in recover mode either, though it holds markup', async (input, description) => {
  expect(await agreedOutcome(rawBytes(input), { mode: 'recover' })).toMatchObject({
    events: [],
    error: { code: 'not-xml', message: expect.stringContaining(description) },
  });
});

test.each([
  '[2024-01-01 12:00:00] ',
  '[INFO] got "',
  '[2024-01-01 12:00:00] "',
  '{"status": "ok"}\n',
  '{1:F01BANK}{4:',
])('recover mode reads a document that follows %j', async (text) =>
  expect(await sketch(`${text}<a/>`, { mode: 'recover' })).toBe('<a></a> ?text-outside-root@1:1'),
);

describe.each(['simd', 'portable'])('declaration() on the %s scanner', (scanner) => {
  const { parse } = createParser({ scanner });

  test.each([
    ['<a/>', null],
    ['<?xml-stylesheet href="s"?><a/>', null],
    ['\ufeff<?xml version="1.0"?><a/>', { version: '1.0', encoding: null, standalone: null }],
    [
      "<?xml version = '1.1' encoding='utf-8' standalone='no' ?><a/>",
      { version: '1.1', encoding: 'utf-8', standalone: false },
    ],
    ['<?xml version="1.0" standalone="yes"?><broken', { version: '1.0', encoding: null, standalone: true }],
  ])('%j', async (input, expected) => {
    expect(await parse(input).declaration()).toEqual(expected);
    expect(await parse(inChunks(1)(Buffer.from(input))).declaration()).toEqual(expected);
  });

  test('rejects if the declaration itself is broken', async () => {
    await expect(parse('<?xml version="2"?><a/>').declaration()).rejects.toMatchObject({ code: 'syntax', column: 16 });
  });
});

test.each([
  ['<?xml version="1.0" encoding=F-8"?><a/>', {}, '!unsupported-encoding@1:1'],
  ['<?xml version="2" encoding="UTF-16"?><a/>', { mode: 'strict' }, '!encoding-mismatch@1:1'],
  ['<?xml version="2" encoding="UTF-16"?><a/>', {}, '?encoding-mismatch@1:1 !syntax@1:16'],
  ['<a/><?xml version="2" encoding="F-8"?><a/>', { structure: 'sequence' }, '<a></a> !unsupported-encoding@1:5'],
])('%j with %j has its encoding judged before its syntax, in any chunks', async (input, options, expected) => {
  expect(await sketch(input, options)).toBe(expected);
});
