/** Small documents whose paths could take memory or time out of all proportion, for `limits.ts`. */
import type { Shape } from '../../src/client/direct.ts';
import { xmlfold } from '../harness/built-package.ts';

/** `expected` is the last record's JSON, or the code of the error. */
type CostlyPath = [about: string, xml: string, shape: Shape, expected: string];

const { field, parse }: typeof xmlfold = xmlfold;
const deepTest: Shape = { found: field.exists('.//a[.//a[.//b]]') };
const deepList: Shape = { all: field.many('.//a', field.many('.//a', field.many('.//a', '@k'))) };
const groups: string = `<r><type>a</type>${'<g><h>1</h><e/></g>'.repeat(100_000)}</r>`;
const keys: string[] = Array.from({ length: 450 }, (_, index) => `k${index}`);

export const COSTLY_PATHS: CostlyPath[] = [
  ['nested tests on 300 levels', nested(300), deepTest, '{"found":true}'],
  ['nested tests on 2,000 levels', nested(2000), deepTest, 'limit'],
  ['nested lists on 300 levels', nested(300), deepList, 'limit'],
  ['the last of each of 100,000 groups as context', groups, { h: '/r/g/h[last()]' }, '{"h":"1"}'],
  ['100,000 groups under a test as context', groups, { h: '/r[type="a"]/g/h' }, '{"h":"1"}'],
  [
    '200 records of 450 fields that pick by one attribute',
    `<r>${`<e>${keys.map((key) => `<p k="${key}">${key}</p>`).join('')}</e>`.repeat(200)}</r>`,
    Object.fromEntries(keys.map((key) => [key, `p[@k="${key}"]`])),
    JSON.stringify(Object.fromEntries(keys.map((key) => [key, key]))),
  ],
];

export function readCostlyPath([, xml, shape]: CostlyPath): Promise<string> {
  return parse(xml)
    .records('e', shape)
    .fold<unknown>((_, record) => record, null)
    .then(JSON.stringify, ({ code }) => code);
}

function nested(depth: number): string {
  return `<e>${'<a>'.repeat(depth)}<b/>${'</a>'.repeat(depth)}</e>`;
}
