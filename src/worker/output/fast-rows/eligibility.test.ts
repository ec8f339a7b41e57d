import { expect, test } from 'vitest';
import { compileRecordPath } from '../../../client/paths/compile-path.ts';
import { compileShape } from '../../../client/records/compile-shape.ts';
import { field } from '../../../client/records/field.ts';
import { ELEMENT } from '../../../common/paths/match.ts';
import { refusesTable, refusesTarget } from './eligibility.ts';

test.each([
  ['a/@k', false],
  [field.many('a[b > 1]', field.date('c')), false],
  ['../id', false],
  ['a[2]/following-sibling::b', false],
  [field.many('../id'), true],
  [field.xml('a'), true],
  ['a[last()]', true],
  ['a[40]', true],
  ['a[b = c]', true],
])('says whether the kernel refuses a field (%#)', (item, isRefused) => {
  const plan = compileRecordPath('e', {}, (paths) => compileShape({ item }, paths, []));
  const own = plan.targets.filter((target) => (target.field ?? target).slot === 0 && !plan.context);
  expect(refusesTable([plan]) || own.some((target) => refusesTarget(target, ELEMENT, plan.record, 0))).toBe(isRefused);
});
