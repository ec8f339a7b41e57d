import { describe, expect, test } from 'vitest';
import { agreedOutcome, outcomeOf, rawBytes, sketch } from '../../../testing/outcomes.ts';

/** An input with a character for each byte, the default mode's fault, and recover mode's events. */
const FAULTS = [
  ['<a><b>x</a>', 'mismatched-tag@1:8', '<a><b>[x]</b></a>'],
  ['<a>x</b>y</a>', 'mismatched-tag@1:5', '<a>[xy]</a>'],
  ['<a><B>x</b>y</a>', 'mismatched-tag@1:8', '<a><B>[x]</B>[y]</a>'],
  ['<a/></a>', 'mismatched-tag@1:5', '<a></a>'],
  ['<a><b>x</b<c/></a>', 'syntax@1:8', '<a><b>[x]</b><c></c></a>'],
  ['<a>x</ a>', 'syntax@1:5', '<a>[x]</a>'],
  ['<a>x</a k="1">', 'syntax@1:5', '<a>[x]</a>'],
  ['<a k="1" <b/></a>', 'syntax@1:10', '<a k=1><b></b></a>'],
  ['<a k=1 m=/x/y/>', 'syntax@1:4', '<a k=1 m=/x/y></a>'],
  ['<a on k="1"/>', 'syntax@1:4', '<a on= k=1></a>'],
  ['<a k="1"m="2"/>', 'syntax@1:9', '<a k=1 m=2></a>'],
  ['<a k="1 m="2"/>', 'syntax@1:12', '<a k=1 m=2></a>', 'syntax@1:6'],
  ['<a k="1>x<b m="2"/></a>', 'unescaped-character@1:10', '<a k=1>[x]<b m=2></b></a>', 'syntax@1:6'],
  ['<a k="a "b" c" m="2"/>', 'syntax@1:10', '<a k=a "b" c m=2></a>', 'unescaped-character@1:9'],
  ['<a k="1 < 2"/>', 'unescaped-character@1:9', '<a k=1 < 2></a>'],
  ['<a k="1" k="2"/>', 'duplicate-attribute@1:10', '<a k=1></a>'],
  ['<a($)>x</a($)>', 'syntax@1:3', '<a($)>[x]</a($)>'],
  ['<a><2024>x</2024></a>', 'unescaped-character@1:4', '<a><2024>[x]</2024></a>', 'syntax@1:5'],
  ['<a>1 < 2 <3</a>', 'unescaped-character@1:6', '<a>[1 < 2 <3]</a>'],
  ['<a><me@example.org></a>', 'syntax@1:7', '<a>[<me@example.org>]</a>', 'unescaped-character@1:4'],
  ['<a><http://example.org></a>', 'syntax@1:10', '<a>[<http://example.org>]</a>', 'unescaped-character@1:4'],
  ['<a>i<n; if (i<m) x=1</a>', 'syntax@1:7', '<a>[i<n; if (i<m) x=1]</a>', 'unescaped-character@1:5'],
  ['<a>x<y</a>', 'syntax@1:7', '<a>[x<y]</a>', 'unescaped-character@1:5'],
  ['<a k="?x&y=1">& &#x; &amp</a>', 'unescaped-character@1:9', '<a k=?x&y=1>[& &#x; &amp]</a>'],
  ['<a>x]]>y</a>', 'unescaped-character@1:5', '<a>[x]]>y]</a>'],
  ['<a>&eacute;&nope;</a>', 'undefined-entity@1:4', '<a>[é&nope;]</a>'],
  ['<a>\x01&#2;&#xD800;&#x110000;</a>', 'invalid-character@1:4', '<a>[\x01\x02&#xD800;&#x110000;]</a>'],
  ['<a \xe9="\x80">\xc3(</a>', 'invalid-bytes@1:4', '<a é=€>[Ã(]</a>'],
  ['<a><!-- x -- y --->z</a>', 'syntax@1:11', '<a>[z]</a>'],
  ['<a><![if x]>y</a>', 'syntax@1:4', '<a>[<![if x]>y]</a>'],
  ['<a><? x ?>y</a>', 'syntax@1:4', '<a>[y]</a>'],
  ['<a><?xml version="1.0"?>y</a>', 'misplaced-declaration@1:4', '<a>[y]</a>'],
  ['<a><!DOCTYPE a></a>', 'invalid-doctype@1:4', '<a>[<!DOCTYPE a>]</a>'],
  ['<a><!-- open <b>x</b></a>\n', 'unexpected-end@1:4', '<a><b>[x]</b></a>'],
  ['<a>x<!-- cut <b>y</b>', 'unexpected-end@1:5', '<a>[x]</a>'],
  ['<a><![CDATA[x<b>', 'unexpected-end@1:17', '<a>[x<b>]</a>'],
  ['<a><b>x', 'unexpected-end@1:8', '<a><b>[x]</b></a>'],
  ['<a>x<b k="1" k', 'unexpected-end@1:5', '<a>[x]</a>'],
  ['<a>x\xe2\x82', 'unexpected-end@1:5', '<a>[x\ufffd]</a>'],
  ['<a/><b/>', 'multiple-roots@1:5', '<a></a><b></b>'],
  ['<a/><?xml version="1.0"?><b/>', 'multiple-roots@1:5', '<a></a><b></b>'],
  ['Notice: x\n<?xml version="1.0"?><a/>', 'text-outside-root@1:1', '<a></a>'],
  ['<?xml version="1.0" standalone="true"?><a/>', 'syntax@1:33', '<a></a>'],
  ['<?xml version="1.0"<a/>', 'syntax@1:20', '<a></a>'],
  ['<!doctype a><a/>', 'invalid-doctype@1:1', '<a></a>'],
  ['<!DOCTYPE a SYSTEM "s><a/>', 'unexpected-end@1:20', '<a></a>'],
  ['<!DOCTYPE a [<!ELEMENT a ANY><a/>', 'invalid-doctype@1:30', '<a></a>'],
  ['<!DOCTYPE a [ k CDATA #IMPLIED><!ENTITY e "x">]><a>&e;</a>', 'invalid-doctype@1:15', '<a>[x]</a>'],
  ['<!DOCTYPE a [<!ENTITY 1 "<b/>]"><!ENTITY e "x">]><a>&e;</a>', 'invalid-doctype@1:23', '<a>[x]</a>'],
  ['<!DOCTYPE a [<!ENTITY e "x&e;">]><a>&e;</a>', 'invalid-doctype@1:37', '<a>[x&e;]</a>'],
];

test.each(FAULTS)('%j is %s, and is repaired', async (input, fault, repaired, firstWarning = fault) => {
  expect((await sketch(rawBytes(input))).split('!').at(-1)).toBe(fault);
  const [events, warning] = (await sketch(rawBytes(input), { mode: 'recover' })).split(/ \?(?=[\w-]+@)/);
  expect([events, warning]).toEqual([repaired, firstWarning]);
});

test('every error names the option that gets past it', async () => {
  for (const [input] of FAULTS) expect((await outcomeOf(rawBytes(input))).error.message).toContain("mode: 'recover'");
});

test('an end tag closes its element past any number of open ones', async () => {
  const { events } = await outcomeOf(`<a><p>${'<br>'.repeat(1000)}</p><q/></a>`, { mode: 'recover' });
  expect(events.slice(-4).map(({ type, name }) => `${type} ${name}`)).toEqual(['end p', 'start q', 'end q', 'end a']);
});

test('a document that is cut anywhere is an unexpected end', async () => {
  const bytes = Buffer.from(
    '<?xml version="1.0" standalone="no"?><!DOCTYPE a PUBLIC "p" "s" [<!ELEMENT a (#PCDATA|b)*><!--c--><?p q?>' +
      '<!ATTLIST a k (x|y) #REQUIRED><!ENTITY % p "&#32;">%p;]><a k="x" é="&lt;">€&#65;<![CDATA[x]]><!--c--><b/></a>',
  );
  for (let cut = 1; cut < bytes.length; cut++) {
    expect((await outcomeOf(bytes.subarray(0, cut))).error.code, `${bytes.subarray(0, cut)}`).toBe('unexpected-end');
  }
});

describe('messages', () => {
  test.each([
    [
      '<a>\n<b>\n</a>',
      "Expected </b> to close the element opened on line 2, column 1, but found </a> (line 3, column 1). Use mode: 'recover' to read on.",
    ],
    ['<a>\n<![CDATA[\n\n', 'Expected "]]>" to end the CDATA section opened on line 2, but found the end of the input'],
    ['<?xml version="1.0" Encoding="UTF-8"?>', 'but found "Encoding" (line 1, column 21)'],
    ['<?xml version="1.0 "?>', 'Expected version to be "1.0" or "1.1", but found "1.0 "'],
    [
      '<!DOCTYPE a [<!ENTITY e "x>]>\n<a/>',
      "the entity's value that begins here, but found the end of the input (line 1,",
    ],
    ['<!DOCTYPE a¸ []><a/>', 'The name in the DOCTYPE may not hold "¸" (U+00B8)'],
    ['<!DOCTYPE 1a><a/>', 'but found "1a", which cannot begin a name'],
    ['<·a/>', 'but found "·" (U+00B7), which cannot begin a name'],
    ['<a>1 < 2</a>', 'but found a space (line 1, column 6). Write a plain "<" as &lt;'],
    ['<!DOCTYPE a [<!ATTLIST a (b) #IMPLIED>]><a/>', "Expected an attribute's name"],
    ['<a><![cdata[x]]></a>', 'Expected "<!--" or "<![CDATA[", but found "<![cdata["'],
    ['<!x><a/>', 'Expected "<!--" or "<!DOCTYPE", but found "<!x>"'],
    ['\x02<a/>', 'before the root element, but found U+0002'],
    ['\x02\x03x<a/>', 'looks like binary data'],
    [`<${'n'.repeat(500)}></a>`, `Expected </${'n'.repeat(60)}…> to close`],
  ])('%j', async (input, expected) => expect((await agreedOutcome(input)).error.message).toContain(expected));

  test('after 100 warnings of one code, one more counts the rest', async () => {
    const { warnings } = await agreedOutcome(`<a>${'& '.repeat(130)}&x;</a>`, { mode: 'recover' });
    expect(warnings).toHaveLength(102);
    expect(warnings.slice(99)).toMatchObject([
      { code: 'unescaped-character', column: 202 },
      { code: 'undefined-entity' },
      { code: 'unescaped-character', message: expect.stringMatching(/^30 more/), line: 0 },
    ]);
  });
});
