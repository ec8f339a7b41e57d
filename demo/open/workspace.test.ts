import { expect, test, vi } from 'vitest';
import { Workspace } from './workspace.ts';

vi.stubGlobal('requestAnimationFrame', () => 0);
vi.stubGlobal('cancelAnimationFrame', () => {});

const picked = (name) => ({ files: [new File(['<a><r n="1"/><r n="2"/></a>'], name)] });

test('what was chosen last stays open, however late an earlier choice is listed or fails', async () => {
  const workspace = new Workspace();
  const late = [];
  const earlier = [0, 1].map(() => workspace.open(new Promise((resolve, reject) => late.push({ resolve, reject }))));
  await workspace.open(picked('last.xml'));
  late[0].resolve(picked('first.xml'));
  late[1].reject(new Error('Gone'));
  await Promise.all(earlier);
  expect([workspace.current.value.input.files[0].name, workspace.waiting.value]).toEqual(['last.xml', null]);
});

test('opening another file stops the passes of the first', async () => {
  const workspace = new Workspace();
  const endless = new File(['<a>', ...Array(2000).fill(new Blob(['<r n="1"/>'.repeat(50_000)]))], 'large.xml');
  await workspace.open({ files: [endless] });
  const first = workspace.current.value;
  await vi.waitUntil(() => first.table.value, { timeout: 10_000 });
  await workspace.open(picked('b.xml'));
  expect([first.state.value, first.busy]).toEqual(['cancelled', false]);
});

test('the columns are complete if a Cancel stopped only the outline', async () => {
  const workspace = new Workspace();
  await workspace.open(picked('a.xml'));
  const file = workspace.current.value;
  file.pass.cancel();
  await file.suggesting.ended;
  expect([file.state.value, file.readOnlyPart, file.table.value.query.value.isSurveyed]).toEqual([
    'cancelled',
    false,
    true,
  ]);
});
