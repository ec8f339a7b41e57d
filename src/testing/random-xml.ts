/** Random documents for property tests: well-formed ones that use all of XML, and the same with damage. */
import fc, { type Arbitrary } from 'fast-check';

/** What the documents' DTDs may refer to. */
export const EXTERNAL: Record<string, string> = {
  'outer.dtd':
    '<!ENTITY % on "INCLUDE"><![%on;[<!ATTLIST b far CDATA "1">]]><![IGNORE[<![ ]]>]]><!ENTITY % v "w"><!ENTITY o "%v;">',
  'part.xml': '<?xml encoding="UTF-8"?>from\r\n<b>afar</b>',
};

const NAMES: string[] = ['a', 'b', 'item', 'Item', 'p:c', 'é名', 'script', '__proto__', 'n'.repeat(40)];
const ATTRIBUTE_NAMES: string[] = ['id', 'k', 'p:k', 'é', 'constructor', 'xml:space', 'xmlns', 'xmlns:q'];
const CHARACTERS: string[] = [
  ...['x', 'some words', ' ', '  ', '\n', '\r\n', '\r', '\t', 'é', '€', '😀', '\x85', '\u2028', '\ufeff', '\\', '>'],
  ...['=', '/', ']x', ']] ', '-x', '?x', 'y'.repeat(70)],
];
const REFERENCES: string[] = ['&amp;', '&lt;', '&quot;', '&#32;', '&#10;', '&#13;', '&#x1F600;', '&#0000000065;'];
const ENTITIES = '<!ENTITY t "plain &#38;#60;\r\n"><!ENTITY m "<b k=\'&t;\'>&t;</b> "><!ENTITY x SYSTEM "part.xml">';
const DECLARATIONS: string[] = [
  '<!ELEMENT a (#PCDATA|b)*>',
  '<!ELEMENT b ((a,b?)+|item)>',
  '<!ATTLIST a id ID #IMPLIED k CDATA " d  e ">',
  "<!ATTLIST item k (one|two) 'one' xml:space (preserve) #FIXED 'preserve'>",
  '<!NOTATION n PUBLIC "-//n">',
  '<!ENTITY u SYSTEM "u.png" NDATA n>',
  '<!ENTITY % d "<!ATTLIST b near NMTOKENS \' 1  2 \'>">%d;',
  '<!-- ]> -->',
  '<?in the DTD?>',
  '\n',
];
/** A character for each byte. */
const DAMAGE: string[] = [
  ...'<>&"\'=/;]-?!%# \r\n\0\x01\x1a\x80\xc3\xff:1',
  ...[
    '<a>',
    '</a>',
    '</r>',
    '<b/>',
    '</',
    '/>',
    '<!--',
    '-->',
    '--',
    '<![CDATA[',
    ']]>',
    '<?',
    '?>',
    '<!',
    ']>',
    '<b ',
  ],
  ...['&t;', '&m;', '&x;', '&u;', '&o;', '&nbsp;', '&#', '&#1;', '&#xD83D;', '&#xDE00;', '%d;', ' k="1"', ' z:k="1"'],
  ...[
    '\xef\xbb\xbf',
    '\xef\xbf\xbe',
    '\xc2\x85',
    '<?xml version="1.1"?>',
    '<!DOCTYPE r [',
    '<!ENTITY t "&t;">',
    'junk',
  ],
];

export const wellFormed: Arbitrary<string> = fc.oneof(documents(false), documents(true));

/** One to three documents in a row, with a few edits, and sometimes cut at either end. */
export const damaged: Arbitrary<Uint8Array> = fc
  .record({
    text: fc.oneof(wellFormed, wellFormed, joined(wellFormed, 3)),
    edits: fc.array(fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(0, 0, 1, 1, 2, 9), oneOf(['', '', '', ...DAMAGE])), {
      maxLength: 4,
    }),
    cut: oneOf(['none', 'none', 'none', 'none', 'head', 'tail']),
    cutAt: fc.noBias(fc.nat()),
  })
  .map(({ text, edits, cut, cutAt }) => {
    const bytes = [...new TextEncoder().encode(text)];
    for (const [at, removed, added] of edits) {
      bytes.splice(at % (bytes.length + 1), removed, ...Array.from(added, (byte) => byte.charCodeAt(0)));
    }
    const at = cutAt % (bytes.length + 1);
    return new Uint8Array(bytes.slice(cut === 'head' ? at : 0, cut === 'tail' ? at : undefined));
  });

function documents(hasDtd: boolean): Arbitrary<string> {
  const characters = joined(oneOf(CHARACTERS), 4);
  const text = joined(oneOf([...CHARACTERS, ...REFERENCES, ...(hasDtd ? ['&t;'] : [])]), 5);
  const comment = characters.map((content) => `<!--${content}-->`);
  const instruction = characters.map((content) => `<?go ${content}?>`);
  const attributes = fc
    .uniqueArray(fc.tuple(oneOf(ATTRIBUTE_NAMES), oneOf(['="', "='", ' =\n"']), fc.oneof(text, oneOf(['preserve']))), {
      selector: ([name]: [string, string, string]): string => name,
      maxLength: 3,
    })
    .map((all) =>
      all.map(([name, opening, value]) => ` ${name}${opening}${uri(name)}${value}${opening.at(-1)}`).join(''),
    );
  const leaf = fc.oneof(
    text,
    comment,
    instruction,
    characters.map((content) => `<![CDATA[${content}]]>`),
    oneOf(hasDtd ? ['&m;', '&x;', '\n  '] : ['\n  ', '<![CDATA[<a>&]]]>']),
  );
  let content = joined(leaf, 3);
  for (let depth = 0; depth < 3; depth++) {
    const element = fc
      .tuple(oneOf(NAMES), attributes, oneOf(['', '', ' ']), content)
      .map(
        ([name, written, space, inner]) => `<${name}${written}${space}${inner ? `>${inner}</${name}${space}` : '/'}>`,
      );
    content = joined(fc.oneof(element, element, leaf), 3);
  }
  const between = joined(fc.oneof(oneOf(['\n', '\r\n', ' ']), comment, instruction), 2);
  const doctype = fc
    .tuple(oneOf(['', ' SYSTEM "outer.dtd"', ' PUBLIC "-//x" "absent.dtd"']), joined(oneOf(DECLARATIONS), 4))
    .map(([id, declarations]) => (hasDtd ? `<!DOCTYPE r${id} [${ENTITIES}${declarations}]>` : ''));
  const declaration = oneOf(['', '', '\ufeff', '<?xml version="1.0" encoding="UTF-8"?>', "<?xml version='1.1' ?>"]);
  return fc
    .tuple(declaration, between, doctype, content, between)
    .map(([first, before, dtd, inner, after]) => `${first}${before}${dtd}<r xmlns:p="urn:p">${inner}</r>${after}`);
}

/** A prefix may not be bound to nothing. */
function uri(attributeName: string): string {
  return attributeName === 'xmlns:q' ? 'urn:' : '';
}

function oneOf(choices: string[]): Arbitrary<string> {
  return fc.noBias(fc.constantFrom(...choices));
}

function joined(part: Arbitrary<string>, maxLength: number): Arbitrary<string> {
  return fc.array(part, { maxLength }).map((parts) => parts.join(''));
}
