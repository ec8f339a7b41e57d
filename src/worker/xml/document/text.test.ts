import { describe, expect, test } from 'vitest';
import { agreedOutcome, outcomeOf, sketch } from '../../../testing/outcomes.ts';

describe('a run of text', () => {
  test.each([
    ['<a>&lt;&gt;&amp;&quot;&apos;&#65;&#x1F600;&#00000000066;</a>', '<a>[<>&"\'A😀B]</a>'],
    ['<a>1\r\n2\r3\n4&#13;\r\r\n5</a>', '<a>[1\n2\n3\n4\r\n\n5]</a>'],
    ['<a>x<![CDATA[<y>&amp;\r\n]]]>z<!--c--><?p?>w</a>', '<a>[x<y>&amp;\n]zw]</a>'],
    ['<a>]] ]> ]]<b/>></a>', '<a>[]] ]> ]]]<b></b>[>]</a>'],
    ['<a>\ufeff\\n"\x7f\x85\u2028</a>', '<a>[\ufeff\\n"\x7f\x85\u2028]</a>'],
    ['<?xml version="1.1"?><a>1\x852\r\x853\u20284&#1;&#x85;</a>', '<a>[1\n2\n3\n4\x01\x85]</a>'],
    ['<a k="1\t2\r\n3&#10;&#9;&lt;>\'" m=\'"\'/>', '<a k=1 2 3\n\t<>\' m="></a>'],
    ['<__proto__ __proto__="1" constructor="2"/>', '<__proto__ __proto__=1 constructor=2></__proto__>'],
  ])('%j', async (input, expected) => expect(await sketch(input)).toBe(expected));

  test('no control character passes, wherever it stands in a long text', async () => {
    for (let code = 0; code < 32; code++) {
      const input = `<a>${'x'.repeat(100 + code)}${String.fromCharCode(code)}${'x'.repeat(100)}</a>`;
      for (const reader of ['simd', 'portable']) {
        const { error } = await outcomeOf(input, {}, reader);
        expect(error?.code, `${code}`).toBe([9, 10, 13].includes(code) ? undefined : 'invalid-character');
      }
    }
  });
});

describe('whitespace', () => {
  const input = ' <a> &#32;\n<b>\t x &#10;<![CDATA[ ]]> y\r\n</b>\u00a0</a> ';
  test.each([
    [undefined, '<a><b>[x \n  y\n]</b>[\u00a0]</a>'],
    ['trim-start', '<a><b>[x \n  y\n]</b>[\u00a0]</a>'],
    ['drop-blank', '<a><b>[\t x \n  y\n]</b>[\u00a0]</a>'],
    ['trim', '<a><b>[x \n  y]</b>[\u00a0]</a>'],
    ['collapse', '<a><b>[x y]</b>[\u00a0]</a>'],
    ['keep', '<a>[  \n]<b>[\t x \n  y\n]</b>[\u00a0]</a>'],
  ])('%s', async (whitespace, expected) => expect(await sketch(input, { whitespace })).toBe(expected));

  test('xml:space holds for descendants until one sets it back', async () => {
    const nested = '<a><b xml:space="preserve"> <c> 1 </c><d xml:space="default"> 2 </d> </b> 3 </a>';
    expect(await sketch(nested, { whitespace: 'collapse' })).toBe(
      '<a><b xml:space=preserve>[ ]<c>[ 1 ]</c><d xml:space=default>[2]</d>[ ]</b>[3]</a>',
    );
  });
});

describe('include', () => {
  const input = '<!--1--><!DOCTYPE a [<?in dtd?>]><a>x<!--2\r\n-->y<![CDATA[ z]]><![CDATA[]]><?p  q ?>w</a><?r?>';
  test.each([
    [[], '<a>[xy zw]</a>'],
    [['comment'], 'comment[1]<a>[x]comment[2\n][y zw]</a>'],
    [['cdata'], '<a>[xy]cdata[ z]cdata[][w]</a>'],
    [['instruction'], 'instruction[in|dtd]<a>[xy z]instruction[p|q ][w]</a>instruction[r|]'],
    [['doctype'], 'doctype[a]<a>[xy zw]</a>'],
  ])('%j', async (include, expected) => expect(await sketch(input, { include })).toBe(expected));

  test.each([
    ['<!DOCTYPE a>', null, null, null],
    ['<!DOCTYPE a SYSTEM "s" []>', null, 's', ''],
    ["<!DOCTYPE a PUBLIC 'p' 's' [\r\n<!--]>-->] >", 'p', 's', '\n<!--]>-->'],
  ])('%j has its ids and subset', async (doctype, publicId, systemId, internalSubset) => {
    const { events } = await agreedOutcome(`${doctype}<a/>`, { include: ['doctype'] });
    expect(events[0]).toEqual({ type: 'doctype', name: 'a', publicId, systemId, internalSubset });
  });
});

describe('splitText', () => {
  test.each([
    ['<a>abcdefg</a>', { splitText: 3 }, ['abc+', 'def+', 'g']],
    ['<a>abcdef</a>', { splitText: 3 }, ['abc+', 'def']],
    ['<a>ab😀c</a>', { splitText: 3 }, ['ab+', '😀c']],
    ['<a>😀😀</a>', { splitText: 1 }, ['😀+', '😀']],
    ['<a>a&amp;<![CDATA[bc]]>d</a>', { splitText: 2 }, ['a&+', 'bc+', 'd']],
    ['<a><![CDATA[abc]]></a>', { splitText: 2, include: ['cdata'] }, ['ab+', 'c']],
    ['<a>  ab      </a>', { splitText: 2, whitespace: 'trim' }, ['ab']],
    ['<a>a     bc </a>', { splitText: 2, whitespace: 'collapse' }, ['a +', 'bc']],
    ['<a>     <b/>   x</a>', { splitText: 2, whitespace: 'drop-blank' }, ['  +', ' x']],
    [
      `<a>${'x'.repeat(40)}</a>`,
      { splitText: 16, limits: { tokenBytes: 16 } },
      ['x'.repeat(16), 'x'.repeat(16), 'x'.repeat(8)].map((text, index) => (index < 2 ? `${text}+` : text)),
    ],
  ])('%j with %j', async (input, options, expected) => {
    const { events, error } = await agreedOutcome(input, options);
    expect(error).toBeNull();
    expect(events.filter((event) => 'text' in event).map(({ text, more }) => text + (more ? '+' : ''))).toEqual(
      expected,
    );
  });

  test('tokenBytes bounds the whitespace that is held back', async () => {
    const options = { splitText: 4, whitespace: 'trim', limits: { tokenBytes: 16 } };
    expect(await sketch(`<a>x${' '.repeat(17)}y</a>`, options)).toBe('<a> !limit@0:0');
  });
});
