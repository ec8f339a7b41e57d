import { describe, expect, test } from 'vitest';
import { agreedOutcome, rawBytes, sketch } from '../../../testing/outcomes.ts';

/** The root is always on line 2. */
const withDtd = (subset, root, id = '') => `<!DOCTYPE a ${id}[${subset}]>\n${root}`;

describe('the internal subset', () => {
  test.each([
    ['<!ENTITY e "1&f;3"><!ENTITY f "2"><!ENTITY f "no">', '<a k="&e;">0&e;4</a>', '<a k=123>[01234]</a>'],
    ['<!ENTITY e "<b k=\'&#34;\'>x</b>">', '<a>&e;&e;</a>', '<a><b k=">[x]</b><b k=">[x]</b></a>'],
    ['<!ENTITY e "&#38;#60;&#13;&#9;">', '<a k="&e;">&e;</a>', '<a k=<  >[<\r\t]</a>'],
    ["<!ENTITY e '\"'>", '<a k="&e;"/>', '<a k="></a>'],
    ['<!ENTITY % p "<!ENTITY e \'x\'>">%p;', '<a>&e;</a>', '<a>[x]</a>'],
    ['<!ATTLIST a y CDATA "1" x CDATA #FIXED "2" z CDATA #IMPLIED y CDATA "no">', '<a w="0"/>', '<a w=0 y=1 x=2></a>'],
    ['<!ATTLIST a k CDATA "d">', '<a><a k="1"/><a/></a>', '<a k=d><a k=1></a><a k=d></a></a>'],
    ['<!ATTLIST a t NMTOKENS #IMPLIED>', '<a t=" 1 &#32;2\t" c=" 1  2"/>', '<a t=1 2 c= 1  2></a>'],
    ['<!ATTLIST a xml:space CDATA "preserve">', '<a> </a>', '<a xml:space=preserve>[ ]</a>'],
    ['<!ENTITY e "&e;">', '<a>&e;</a>', '<a> !invalid-doctype@2:4'],
    ['<!ENTITY e "<b>">', '<a>&e;</b></a>', '<a><b> !mismatched-tag@2:4'],
    ['<!ENTITY e "</a>">', '<a>&e;', '<a> !mismatched-tag@2:4'],
    ['<!ENTITY e "<">', '<a k="&e;"/>', '!unescaped-character@2:7'],
    ['<!ENTITY e SYSTEM "e" NDATA n>', '<a>&e;</a>', '<a> !external-entity@2:4'],
    ['<!ENTITY e SYSTEM "e">', '<a k="&e;"/>', '!external-entity@2:7'],
    ['<!ENTITY % p "x"><!ENTITY e "%p;">', '<a/>', '!invalid-doctype@1:43'],
  ])('%s with %s', async (subset, root, expected) => expect(await sketch(withDtd(subset, root))).toBe(expected));
});

describe('an undeclared entity', () => {
  const root = '<a>&nbsp;&x;</a>';
  const warnings = '?undefined-entity@2:4 ?undefined-entity@2:10';

  test.each([
    ['is an error where nothing could declare it', withDtd('', root), {}, '<a> !undefined-entity@2:4'],
    ['stays if the DTD was not read', withDtd('', root, 'SYSTEM "s"'), {}, `<a>[\u00a0&x;]</a> ${warnings}`],
    [
      'is not HTML in strict mode',
      withDtd('', root, 'SYSTEM "s"'),
      { mode: 'strict' },
      `<a>[&nbsp;&x;]</a> ${warnings}`,
    ],
    [
      'is an error in a standalone document',
      `<?xml version="1.0" standalone="yes"?>${withDtd('', root, 'SYSTEM "s"')}`,
      {},
      '<a> !undefined-entity@2:4',
    ],
    ['can be supplied as plain text', root, { entities: { nbsp: '_', x: '<b>&x;' } }, '<a>[_<b>&x;]</a>'],
    [
      'is the only kind that can be supplied',
      withDtd('<!ENTITY x "own">', '<a>&x;&lt;</a>'),
      { entities: { x: 'no', lt: 'no' } },
      '<a>[own<]</a>',
    ],
    ['is not found on a prototype', '<a>&constructor;</a>', {}, '<a> !undefined-entity@1:4'],
  ])('%s', async (_about, input, options, expected) => expect(await sketch(input, options)).toBe(expected));
});

describe('external', () => {
  const general = withDtd('<!ENTITY e SYSTEM "e.xml">', '<a>&e;</a>');
  const latin1 = rawBytes('<?xml encoding="ISO-8859-1"?>\xe9');

  test.each([
    ['a string', general, { 'e.xml': '<b/>\r\n.' }, '<a><b></b>[.]</a>'],
    ['bytes in their own encoding', general, { 'e.xml': latin1 }, '<a>[é]</a>'],
    ['a Blob', general, { 'e.xml': new Blob([latin1]) }, '<a>[é]</a>'],
    ['nothing, so the reference stays', general, {}, '<a>[&e;]</a> ?external-entity@2:4'],
    [
      'a DTD, which the internal subset overrides',
      withDtd('<!ENTITY % on "INCLUDE"><!ENTITY e "near">', '<a>&e;&f;</a>', 'SYSTEM "a.dtd"'),
      { 'a.dtd': '<!ENTITY e "far"><![IGNORE[<!ENTITY f "no"><![]]>]]><![%on;[<!ENTITY f "%on;">]]>' },
      '<a>[nearINCLUDE]</a>',
    ],
    [
      'files by their paths from the document',
      withDtd('', '<a>&e;</a>', 'SYSTEM "dtd/a.dtd"'),
      { 'dtd/a.dtd': '<!ENTITY e SYSTEM "../text/e.xml">', 'text/e.xml': 'found' },
      '<a>[found]</a>',
    ],
    [
      'no parameter entity, so what follows it is not used',
      withDtd('<!ENTITY % p SYSTEM "p">%p;<!ATTLIST a k CDATA "1">', '<a/>'),
      {},
      '<a></a> ?external-entity@1:38',
    ],
    [
      'a mislabelled entity, which warns however often the DTD is begun',
      withDtd('<!ENTITY % p SYSTEM "p">%p;<!-- more -->', '<a/>'),
      { p: Buffer.from('\ufeff<?xml encoding="ISO-8859-1"?>') },
      '<a></a> ?encoding-mismatch@1:38',
    ],
  ])('gives %s', async (_about, input, external, expected) => expect(await sketch(input, { external })).toBe(expected));

  test('a fault inside an entity is placed at the reference, and its message has the line', async () => {
    const { error } = await agreedOutcome(general, { external: { 'e.xml': '\n\n<b k>' } });
    expect(error).toMatchObject({ line: 2, column: 4, message: expect.stringContaining('on line 3 of "e.xml"') });
  });
});
