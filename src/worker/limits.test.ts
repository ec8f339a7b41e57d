import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { createParser, field } from '../client/direct.ts';
import { inChunks } from '../testing/data-checks.ts';

const readings = {
  events: (reader) => reader.toArray(),
  'a tree': (reader) => reader.tree(),
  'an outline': (reader) => reader.outline(),
  elements: (reader) => reader.elements('b').toArray(),
  'plain records': (reader) => reader.records('b').toArray(),
  records: (reader) => reader.records('b', { text: '.', markup: field.xml('.') }).toArray(),
  'records that skip it all': (reader) => reader.records('first', { id: '@id' }).toArray(),
};

/** The fault comes after enough ordinary rows for the scanner's fast paths to be in use. */
const around = (inner, prolog = '') => `${prolog}<a><first/>${'<b><c>1</c></b>'.repeat(100)}${inner}</a>`;
const fiveTimes = (item) => [1, 2, 3, 4, 5].map(item).join('');

/** Each document passes when its limit has this value, and fails when it is one lower. */
const boundaries = [
  ['depth', 5, around('<b><c><c><c/></c></c></b>')],
  ['attributes', 5, around(`<b${fiveTimes((index) => ` k${index}=""`)}/>`)],
  ['namespaces', 5, around(`<b${fiveTimes((index) => ` xmlns:p${index}="u"`)}/>`)],
  ['namespaces', 5, around(`<b>${fiveTimes((index) => `<c xmlns:p${index}="u">`)}${'</c>'.repeat(5)}</b>`)],
  ['nameBytes', 6, around('<b><ééé/></b>')],
  ['nameBytes', 6, around('<b ééé=""/>')],
  ['tokenBytes', 300, around(`<d>${'x'.repeat(300)}</d>`)],
  ['tokenBytes', 300, around(`<d k="${'x'.repeat(291)}"/>`)],
  ['inputBytes', around('').length, around('')],
];

describe.each(['simd', 'portable'])('with the %s scanner', (scanner) => {
  const { parse } = createParser({ scanner });
  const refusal = (name) => ({ code: 'limit', message: expect.stringContaining(`limits.${name} `) });

  describe.each(Object.entries(readings))('reading %s', (_name, read) => {
    test.each(boundaries)('%s may be reached at %i, and not passed (%#)', async (name, value, document) => {
      const bytes = Buffer.from(document);
      const expected = await read(parse(bytes, { namespaces: true }));
      for (const toSource of [(bytes) => bytes, inChunks(64)]) {
        const within = (limit) => read(parse(toSource(bytes), { namespaces: true, limits: { [name]: limit } }));
        expect(await within(value)).toEqual(expected);
        await expect(within(value - 1)).rejects.toMatchObject(refusal(name));
      }
    });

    test('inputBytes counts the unpacked bytes, in recover mode too', async () => {
      const packed = gzipSync(around(''));
      const reading = read(parse(packed, { mode: 'recover', limits: { inputBytes: 2 * packed.length } }));
      await expect(reading).rejects.toMatchObject({ ...refusal('inputBytes'), offset: 2 * packed.length });
    });

    test('expansion is refused', async () => {
      const document = around('<b>&e;</b>'.repeat(90), `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(100_000)}">]>`);
      await expect(read(parse(document, { limits: { expansion: 10 } }))).rejects.toMatchObject(refusal('expansion'));
    });
  });

  test.each(['elements', 'plain records', 'records'])('tokenBytes bounds one of the %s as a whole', async (name) => {
    const reader = parse(around(`<b>${'<c>1</c>'.repeat(100)}</b>`), { limits: { tokenBytes: 300 } });
    const error = await readings[name](reader).catch((error) => error);
    expect(error).toMatchObject(refusal('tokenBytes'));
    expect(error.partial).toHaveLength(100);
  });
});
