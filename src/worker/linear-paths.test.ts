import { afterAll, expect, test, vi } from 'vitest';
import { countWork, startCounting, stopCounting } from '../testing/count-work.ts';

await startCounting();
afterAll(stopCounting);
const { createParser, field } = await import('../client/direct.ts');
const { parse } = createParser({ scanner: 'portable' });

const list = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join('');
const nested = (depth) => `<e>${'<a>'.repeat(depth)}<b/>${'</a>'.repeat(depth)}</e>`;

async function growthOf(write, shape, sizes) {
  const steps = [];
  for (const size of sizes) steps.push((await countWork(() => parse(write(size)).records('e', shape).toArray())).steps);
  return steps[1] / steps[0];
}

test.each([
  ['/r/g/h[last()]', '0'],
  ['/r[type = "a"]/g/h', '0'],
  ['/r[type = "b"]/g/h', null],
  ['/r[type = "a"]/g[h > 1]/h[last()]', '2'],
  ['//g[h]//h', '0'],
  ['/r/g/i/following-sibling::h[last()]', '0'],
  ['/r[type = "a"]/g/h[. > 5 or i > 5]', '6'],
])('ten times the groups take ten times the work with the context %s', async (path, last) => {
  const write = (count) => `<r><type>a</type>${list(count, (index) => `<g><i/><h>${index}</h><e/></g>`)}</r>`;
  expect((await parse(write(20)).records('e', { path }).toArray()).at(-1)).toEqual({ path: last });
  expect(await growthOf(write, { path }, [200, 2000])).toBeLessThan(15);
});

test('context that stays undecided under many conditions is refused before it takes long', async () => {
  const records = parse(`<r>${'<g><h/><e/></g>'.repeat(5000)}</r>`).records('e', { h: '//*[z]//h' });
  await expect(records.toArray()).rejects.toMatchObject({ code: 'limit' });
});

test('a long text of context is searched once, however many records test it', async () => {
  const includes = vi.spyOn(String.prototype, 'includes');
  const xml = `<r><h>${'a  long text'.repeat(500)}</h>${'<e/>'.repeat(300)}</r>`;
  expect(await parse(xml).records('e[contains(normalize-space(../h), "a long")]', {}).count()).toBe(300);
  const searches = includes.mock.calls.filter(([part]) => part === 'a long').length;
  includes.mockRestore();
  expect(searches).toBe(1);
});

test('many fields that pick by one attribute are worked out once', async () => {
  const shape = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [index, `p[@k="k${index}"]`]));
  const write = (count) => `<r>${`<e>${list(500, (index) => `<p k="k${index}">${index}</p>`)}</e>`.repeat(count)}</r>`;
  expect((await parse(write(1)).records('e', shape).toArray())[0][499]).toBe('499');
  // Most of the work for one record is learning, which the others must not repeat.
  expect(await growthOf(write, shape, [1, 3])).toBeLessThan(2);
}, 60_000);

test('a further level of nested tests does not multiply the work by the depth', async () => {
  const shape = { deep: field.exists('.//a[.//a[.//a[.//b]]]') };
  expect(await parse(nested(300)).records('e', shape).toArray()).toEqual([{ deep: true }]);
  expect(await growthOf(nested, shape, [20, 80])).toBeLessThan(20);
});

test.each([
  ['tests', field.exists('.//a[.//a[.//b]]'), 2000],
  ['lists', field.many('.//a', field.many('.//a', field.many('.//a', '@k'))), 300],
])('nested %s that would fill the heap are refused', async (_, item, depth) => {
  await expect(parse(nested(depth)).records('e', { item }).toArray()).rejects.toMatchObject({ code: 'limit' });
});
