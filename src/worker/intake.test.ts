import { describe, expect, test } from 'vitest';
import { createParser, field } from '../client/direct.ts';

const long = 'x'.repeat(30_000);

describe.each(['simd', 'portable'])('a live stream on the %s scanner', (scanner) => {
  const { parse } = createParser({ scanner });

  /** Each step is what is sent, and the events that must then arrive before anything more is. */
  test.each([
    [
      'plain tags',
      {},
      [
        ['<a>', 'start'],
        ['<b k="1"/>', 'start end'],
        ['<c>x</c>', 'start text end'],
      ],
    ],
    [
      'repairs',
      { mode: 'recover' },
      [
        ['<a k=1>', 'start'],
        ['<b k="1">', 'start'],
        ['& </B>', 'text end'],
      ],
    ],
    [
      'documents',
      { structure: 'sequence' },
      [
        ['<a/>', 'start end'],
        ['\r<?xml version="1.0"?><b/>', 'start end'],
      ],
    ],
    [
      'included events',
      { include: ['doctype', 'comment', 'instruction', 'cdata'] },
      [
        ['<!DOCTYPE a>', 'doctype'],
        ['<a><!---->', 'start comment'],
        ['<?p?>', 'instruction'],
        ['<![CDATA[]]>', 'cdata'],
      ],
    ],
    [
      'an entity',
      {},
      [
        ['<!DOCTYPE a [<!ENTITY e "<b/>">]><a>', 'start'],
        ['&e;', 'start end'],
      ],
    ],
    [
      'pieces of text',
      { splitText: 2 },
      [
        ['<a>abc', 'start text'],
        ['de', 'text'],
      ],
    ],
    [
      'a long DTD',
      {},
      [
        [`<!DOCTYPE a [<!ENTITY e "${long}"`, ''],
        ['>]><a>', 'start'],
      ],
    ],
    [
      'a long tag',
      {},
      [
        [`<a><b k="${long}`, 'start'],
        ['"/>', 'start end'],
      ],
    ],
    [
      'a long comment',
      {},
      [
        [`<a><!--${long}`, 'start'],
        ['--><b>', 'start'],
      ],
    ],
  ])('delivers %s without waiting for more', async (_about, options, steps) => {
    for (const size of [Infinity, steps.some(([sent]) => sent.length > long.length) ? 1000 : 1]) {
      let source = null;
      const stream = new ReadableStream({ start: (controller) => (source = controller) });
      const events = parse(stream, options)[Symbol.asyncIterator]();
      for (const [sent, expected] of steps) {
        const bytes = Buffer.from(sent);
        for (let start = 0; start < bytes.length; start += size) {
          source.enqueue(bytes.subarray(start, start + size));
          source.enqueue('');
        }
        for (const type of expected.split(' ').filter(Boolean)) expect((await events.next()).value.type).toBe(type);
      }
      await events.return();
    }
  });

  test('reports a fault though the rest of its line never comes', async () => {
    const stream = new ReadableStream({ start: (controller) => controller.enqueue('<a></b>') });
    await expect(parse(stream).toArray()).rejects.toMatchObject({ code: 'mismatched-tag', excerpt: '<a></b>\n   ^' });
  });
});

describe.each(['simd', 'portable'])('large chunks, which are added before the last is used up (%s)', (scanner) => {
  const { parse } = createParser({ scanner });
  const chunk = new TextEncoder().encode('<e><v>12</v></e>'.repeat(8192));
  const count = (source, options) => parse(source, options).records('e', { v: 'v' }).toArray();

  test('give every record before a source fails, or a limit is passed', async () => {
    async function* failing() {
      yield* [new TextEncoder().encode('<r>'), chunk, chunk, chunk];
      throw new Error('The line is down.');
    }
    let seen = 0;
    const reading = parse(failing())
      .records('e', { v: 'v' })
      .fold(() => seen++, 0);
    await expect(reading).rejects.toThrow('The line is down.');
    expect(seen).toBe(3 * 8192);
    const limits = { inputBytes: 3 + 20_000 * 16 };
    const { code, partial } = await count(new Blob(['<r>', chunk, chunk, chunk]), { limits }).catch((error) => error);
    expect([code, partial.length]).toEqual(['limit', 20_000]);
  });

  test.each([
    ['entities', '<e>by &co; ltd</e>\n', {}],
    ['sections', '<e>a<![CDATA[ b ]]>c</e>\n', {}],
    ['repairs', '<e><v>1<w>2</w></e>\n', { mode: 'recover' }],
  ])('give the same values and places as small ones, among %s', async (_, record, options) => {
    const xml = `<!DOCTYPE r [<!ENTITY co "Acme <v>Widgets</v> and <v>Sons</v>">]><r>\n${record.repeat(15_000)}</r>`;
    const read = async (source) => {
      const reader = parse(source, { ...options, limits: { tokenBytes: 100_000 } });
      const rows = await reader.records('e', { text: '.', at: field.place('v[last()]') }).toArray();
      return JSON.stringify([rows.length, reader.warnings, rows]);
    };
    const inSmallChunks = await read(xml.match(/.{1,9000}/gs));
    expect(inSmallChunks).toMatch(/^\[15000,/);
    expect((await read(new Blob([xml]))) === inSmallChunks).toBe(true);
  });

  test('give every record while the source is silent', async () => {
    const source = new ReadableStream({
      start(controller) {
        for (const bytes of [new TextEncoder().encode('<r>'), chunk, chunk]) controller.enqueue(bytes);
      },
    });
    let seen = 0;
    for await (const _ of parse(source).records('e', { v: 'v' })) if (++seen === 2 * 8192) break;
    expect(seen).toBe(2 * 8192);
  });
});
