import { expect, test } from 'vitest';
import { field, parse } from 'xmlfold';

const include = ['cdata', 'comment', 'instruction'] as const;

async function markupOf(xml: string, mode: 'recover' | 'strict') {
  const [{ markup }] = await parse(xml, { mode, include })
    .records('a', { markup: field.xml('.') })
    .toArray();
  return markup as string;
}

test.each([
  ['<a>x\x01&#2;\ufffe</a>', '<a>x\ufffd\ufffd\ufffd</a>'],
  ['<a k="\x00"><![CDATA[\x0b]]]></a>', '<a k="\ufffd"><![CDATA[\ufffd]]]></a>'],
  ['<a><2024>x</2024><b$c/></a>', '<a><_2024>x</_2024><b_c/></a>'],
  ['<a k$="1" k_="2" k%="3" 9="4"/>', '<a k_1="1" k_="2" k_2="3" _9="4"/>'],
  ['<r xmlns:p$="u"><a/></r>', '<a xmlns:p_="u"/>'],
  ['<a><!--\x01--x---><? y?><?1 \x02?></a>', '<a><!--\ufffd- -x- --><?_ y?><?_1 \ufffd?></a>'],
])('field.xml makes well-formed markup of %j in recover mode', async (xml, expected) => {
  const markup = await markupOf(xml, 'recover');
  expect(markup).toBe(expected);
  expect(await markupOf(markup, 'strict')).toBe(markup);
});

test('field.xml keeps the control characters of XML 1.1', async () => {
  expect(await markupOf('<?xml version="1.1"?><a k="&#1;">&#2;</a>', 'recover')).toBe('<a k="&#1;">&#2;</a>');
});
