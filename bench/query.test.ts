import { expect, test } from 'vitest';
import { parse } from 'xmlfold';
import { countFields, planRecords } from './query.ts';

test('rows have every field that the outline shows, under any path, with lists as lists', async () => {
  const first = '<i id="1" xmlns:p="p"><a><b u="m">2</b></a><t>x</t><t>y</t><i>inner</i></i>';
  const second = '<i><l k="1"><v>1</v></l><l/><c>3</c></i>';
  const outline = await parse(`<r>${first}${first}<more>${second}</more></r>`).outline();
  const { query, count } = planRecords(outline, 'i');
  expect(query.fields).toEqual({
    '@id': 'text',
    'a/b/@u': 'text',
    'a/b': 'text',
    t: 'texts',
    i: 'text',
    l: { '@k': 'text', v: 'text' },
    c: 'text',
  });
  expect([count, countFields(query.fields)]).toEqual([3, 8]);
  expect(planRecords(outline, null).query.path).toBe('/r/i');
});
