import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { inChunks } from '../../testing/data-checks.ts';
import { randomElement } from '../../testing/random-trees.ts';
import { parse, serialize } from '../direct.ts';

const bytesOf = (text) => new TextEncoder().encode(text);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const trim = (text) => text.replace(/^[ \t\r\n]+|[ \t\r\n]+$/g, '');

test('lists paths in order, with counts, repeats and samples', async () => {
  const xml =
    '<shop><item id="" sale="y"> <name> Tea </name></item><item id="2"><name>Rye</name><tag/><tag/></item></shop>';
  expect(await parse(xml).outline()).toEqual({
    truncated: false,
    elements: [
      { path: '/shop', count: 1, repeats: false, attributes: {}, sample: null },
      {
        path: '/shop/item',
        count: 2,
        repeats: true,
        attributes: { id: { count: 2, sample: '2' }, sale: { count: 1, sample: 'y' } },
        sample: null,
      },
      { path: '/shop/item/name', count: 2, repeats: false, attributes: {}, sample: 'Tea' },
      { path: '/shop/item/tag', count: 2, repeats: true, attributes: {}, sample: null },
    ],
  });
});

test('agrees with a count of the tree, wherever the chunks split', async () => {
  const count = (element, parentPath, paths, siblings) => {
    const path = `${parentPath}/${element.name}`;
    if (!paths.has(path)) paths.set(path, { path, count: 0, repeats: false, attributes: new Map(), sample: null });
    const entry = paths.get(path);
    entry.count++;
    entry.repeats ||= siblings.filter(({ name }) => name === element.name).length > 1;
    for (const [name, value] of Object.entries(element.attributes)) {
      const before = entry.attributes.get(name) ?? { count: 0, sample: '' };
      entry.attributes.set(name, { count: before.count + 1, sample: before.sample || trim(value) });
    }
    for (const child of element.children) {
      if (child.type === 'text') entry.sample ??= trim(child.text) || null;
      else count(child, path, paths, element.children);
    }
    return [...paths.values()].map((each) => ({ ...each, attributes: Object.fromEntries(each.attributes) }));
  };
  const property = fc.asyncProperty(randomElement(), fc.integer({ min: 1, max: 60 }), async (root, size) => {
    const { elements } = await parse(inChunks(size)(bytesOf(serialize(root)))).outline();
    expect(JSON.stringify(elements)).toBe(JSON.stringify(count(root, '', new Map(), [])));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each([1, 7, 5000])('cuts a long sample between characters, in chunks of %i', async (size) => {
  const long = `  x${'&#x001F600;'.repeat(150)}`;
  const xml = `<a k="${long}">${long}<b>one<!-- -->\r\n<![CDATA[two]]></b></a>`;
  const [a, b] = (await parse(inChunks(size)(bytesOf(xml)), { include: ['comment'] }).outline()).elements;
  const expected = `x${'😀'.repeat(39)}`;
  expect([a.sample, a.attributes.k.sample, b.sample]).toEqual([expected, expected, 'one\ntwo']);
});

test('leaves room for the rest when one element uses names as keys', async () => {
  const keys = times(40_000, (index) => `<k${index}>text<v/></k${index}><k0 a${index}="1"/>`);
  const { elements, truncated } = await parse(`<r><map>${keys}</map><last/><last/></r>`).outline();
  expect(truncated).toBe(true);
  expect(elements).toHaveLength(2 + 1024 * 2 + 1);
  expect(elements[1]).toMatchObject({ path: '/r/map', sample: null });
  expect(elements[2]).toMatchObject({ path: '/r/map/k0', count: 40_001 });
  expect(Object.keys(elements[2].attributes)).toHaveLength(256);
  expect(elements.at(-1)).toMatchObject({ path: '/r/last', count: 2 });
});

test.each([
  ['wide', `<r>${times(100, (row) => `<g${row}>${times(100, (cell) => `<c${cell} x="" y="" z=""/>`)}</g${row}>`)}</r>`],
  ['deep', `<${'n'.repeat(500)}>`.repeat(2048) + `</${'n'.repeat(500)}>`.repeat(2048)],
])('is bounded for a %s document', async (_, xml) => {
  const outline = await parse(xml).outline();
  expect(outline.truncated).toBe(true);
  expect(outline.elements.length).toBeLessThanOrEqual(4096);
  expect(JSON.stringify(outline).length).toBeLessThan(2_500_000);
});

test('takes the top of a slice as the root', async () => {
  const { elements } = await parse('x</p><a/></q><a>y', { structure: 'slice' }).outline();
  expect(elements).toEqual([{ path: '/a', count: 2, repeats: true, attributes: {}, sample: 'y' }]);
});

test('shows all that a silent source has sent, and nothing after a cancel', async () => {
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  const counts = [];
  const reader = parse(readable);
  const outline = reader.outline({ onUpdate: (soFar) => counts.push(soFar.elements[1]) });
  await writer.write('<stream><m/>');
  await vi.waitFor(() => expect(counts).toHaveLength(1), { interval: 1 });
  await writer.write('<m/>');
  await vi.waitFor(() => expect(counts.map(({ count }) => count)).toEqual([1, 2]), { interval: 1 });
  await writer.write('<m/>');
  reader.cancel();
  await expect(outline).rejects.toMatchObject({ name: 'AbortError' });
  expect(counts).toHaveLength(2);
});

test('reports all that came before a fault', async () => {
  const onUpdate = vi.fn();
  const outline = parse(`<r>${'<a/>'.repeat(700_000)}</x>`).outline({ onUpdate });
  await expect(outline).rejects.toMatchObject({ code: 'mismatched-tag' });
  expect(onUpdate.mock.lastCall[0].elements[1].count).toBe(700_000);
});

test('rejects with what the callback threw, and for a wrong option', async () => {
  const thrown = new Error('mine');
  const onUpdate = () => {
    throw thrown;
  };
  await expect(parse('<a/>').outline({ onUpdate })).rejects.toBe(thrown);
  await expect(parse('<a/>').outline({ onupdate: onUpdate })).rejects.toThrow(/valid ones are onUpdate/);
});
