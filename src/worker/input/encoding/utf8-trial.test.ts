import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { type ParseOptions, parse } from '../../../client/direct.ts';
import { agreedOutcome, sketch } from '../../../testing/outcomes.ts';
import { latin1, readInput, sourceOf } from '../../../testing/read-input.ts';

const fallback = { fallbackEncoding: 'windows-1251' };
const PEACE = '\xcc\xe8\xf0';
const PEACE_IN_UTF8 = Buffer.from('Мир').toString('latin1');
const declaring = (label: string) => `<?xml version="1.0" encoding="${label}"?>`;

describe('fallbackEncoding', () => {
  test.each<[string, string, string, ParseOptions?]>([
    ['applies with no declaration', `<a>${PEACE}</a>`, '<a>[Мир]</a>'],
    ['applies in strict mode', `<a>${PEACE}</a>`, '<a>[Мир]</a>', { mode: 'strict' }],
    ['applies where UTF-8 is declared', `${declaring('UTF-8')}<a>${PEACE}</a>`, '<a>[Мир]</a>'],
    ['applies to bytes that begin as UTF-8 would', `<a>\xd0\xb8 ${PEACE}</a>`, '<a>[Рё Мир]</a>'],
    ['applies to an overlong form', '<a>\xe0\x80\xb8</a>', '<a>[аЂё]</a>'],
    ['applies to bytes that look like a mark', '<a>\xe0\xff\xfe</a>', '<a>[аяю]</a>', { structure: 'sequence' }],
    ['may have several bytes to a character', '<a>\x93\xfa\x96{</a>', '<a>[日本]</a>', { fallbackEncoding: 'sjis' }],
    ['leaves UTF-8 alone', `<a>${PEACE_IN_UTF8}</a>`, '<a>[Мир]</a>'],
    ['leaves CESU-8 alone', '<a>\xed\xa0\xbd\xed\xb8\x80</a>', '<a>[😀]</a> ?invalid-bytes@1:4'],
    ['leaves UTF-8 that is cut off alone', `<a>${PEACE_IN_UTF8}<b/>\xd0`, '<a>[Мир]<b></b> !unexpected-end@1:11'],
    ['yields to a declaration', `${declaring('latin1')}<a>${PEACE}</a>`, '<a>[Ìèð]</a>'],
    ['yields to a mark', `\xef\xbb\xbf<a>${PEACE}</a>`, '<a> !invalid-bytes@1:4'],
    ['yields to the encoding option', `<a>${PEACE}</a>`, '<a> !invalid-bytes@1:4', { encoding: 'utf-8' }],
    ['must be known', '<a/>', '!unsupported-encoding@0:0', { fallbackEncoding: 'klingon' }],
    ['must extend ASCII', '<a/>', '!unsupported-encoding@0:0', { fallbackEncoding: 'utf-16' }],
  ])('%s', async (_, input, expected, options = {}) => {
    expect(await sketch(latin1(input), { ...fallback, ...options })).toBe(expected);
  });

  test('yields to a charset', async () => {
    const response = new Response(new Uint8Array(latin1(`<a>${PEACE}</a>`)), {
      headers: { 'content-type': 'text/xml; charset=utf-8' },
    });
    await expect(parse(response, fallback).toArray()).rejects.toMatchObject({ code: 'invalid-bytes' });
  });

  test('goes by exactly the 16 KiB from the first byte above 127', async () => {
    const withBadByteAt = (at: number) =>
      latin1(`<a>${'x'.repeat(20_000)}<b>\xd0\xb8${'x'.repeat(at - 2)}\xff</b></a>`);
    const within = await agreedOutcome(withBadByteAt(16_383), fallback);
    expect(within.error).toBeNull();
    expect(within.events[3]).toMatchObject({ text: expect.stringMatching(/^Рёx+я$/) });
    expect((await agreedOutcome(withBadByteAt(16_384), fallback)).error?.code).toBe('invalid-bytes');
  });

  test.each<[string, string, ParseOptions]>([
    ['of a sequence', '</a>\n', { structure: 'sequence' }],
    ['that follows one that was cut off', '', { mode: 'recover' }],
  ])('judges each document %s', async (_, ending, options) => {
    const texts = [PEACE_IN_UTF8, PEACE, PEACE_IN_UTF8, 'x', PEACE];
    const input = latin1(texts.map((text) => `${declaring('utf-8')}<a>${text}${ending}`).join(''));
    const { events, error, warnings } = await agreedOutcome(input, { ...fallback, ...options });
    expect(events.flatMap((event) => (event.type === 'text' ? event.text : [])).join()).toBe('Мир,Мир,Мир,x,Мир');
    expect([error, warnings.filter(({ code }) => code === 'encoding-mismatch' || code === 'invalid-bytes')]).toEqual([
      null,
      [],
    ]);
  });

  test('judges each file, and is named in the error that it would prevent', async () => {
    const word = '\xef\xf0\xe8\xe2\xe5\xf2';
    const contents = [Buffer.from('<a>привет</a>'), latin1(`<a>${word}</a>`), gzipSync(latin1(`<a>${word}</a>`))];
    const files = contents.map((content) => new Blob([new Uint8Array(content)]));
    expect(await parse(files, fallback).records('a').toArray()).toEqual(['привет', 'привет', 'привет']);
    await expect(parse(files).toArray()).rejects.toMatchObject({
      message: expect.stringContaining("fallbackEncoding: 'windows-1251'"),
      remedy: { encoding: 'windows-1251' },
    });
  });

  test('delivers what it held before a fault of the source', async () => {
    const source = sourceOf([Buffer.from('<a>Мир')], () => Promise.reject(new Error('lost')));
    expect(await readInput(source, fallback)).toMatchObject({ text: '<a>Мир', error: { message: 'lost' } });
  });
});
