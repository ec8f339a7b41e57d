import { expect, test } from 'vitest';
import { compileRecordPath } from '../../../client/paths/compile-path.ts';
import { compileShape } from '../../../client/records/compile-shape.ts';
import { field } from '../../../client/records/field.ts';
import { ELEMENT } from '../../../common/paths/match.ts';
import { whyNotTable, whyNotTarget } from './eligibility.ts';

test.each([
  ['a/@k', null],
  [field.many('a[b > 1]', field.date('c')), null],
  ['../id', null],
  [field.many('../id'), 'not a single value'],
  [field.xml('a'), 'kind xml'],
  ['a[last()]', 'later elements'],
  ['a[b = c]', 'two paths'],
])('says why the kernel does not take a field (%#)', (item, reason) => {
  const plan = compileRecordPath('e', {}, (paths) => compileShape({ item }, paths, []));
  const own = plan.targets.filter((target) => (target.field ?? target).slot === 0 && !plan.context);
  const refusals = own.map((target) => whyNotTarget(target, ELEMENT, plan.record, 0));
  const refusal = whyNotTable([plan]) ?? refusals.find(Boolean) ?? null;
  expect(refusal).toEqual(reason && expect.stringContaining(reason));
});
