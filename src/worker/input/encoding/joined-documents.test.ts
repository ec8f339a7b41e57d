import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from '../../../client/direct.ts';
import { latin1, readInput, sourceOf, split, utf16, utf32 } from '../../../testing/read-input.ts';
import { pieces } from '../bytes.ts';

const declared = (label: string, content: string) => `<?xml version="1.0" encoding="${label}"?><a>${content}</a>\n`;
const saved = (text: string, save: (text: string) => Buffer = Buffer.from) => ({ text, bytes: save(text) });

const documents = [
  saved(declared('UTF-8', 'é')),
  saved('<?xml version="1.0"?><a>é</a>'),
  saved('\ufeff<a>é</a>'),
  saved(`\ufeff${declared('utf-8', '€')}`),
  saved(declared('ISO-8859-1', 'é ï»¿ ÿþ'), latin1),
  saved(declared('ISO-8859-1', `é<![CDATA[${declared('UTF-8', 'ü').slice(0, -5)}]]>`), latin1),
  { text: declared('Shift_JIS', '日'), bytes: latin1(declared('Shift_JIS', '\x93\xfa')) },
  saved(`\ufeff${declared('UTF-16', '\ufeffé')}`, (text) => utf16(text, 'le')),
  saved('\ufeff<a>é</a>', (text) => utf16(text, 'be')),
  saved('\ufeff<a>é</a>', (text) => utf32(text, 'le')),
];

test('each document of a sequence is read in its own encoding, wherever the chunks split', async () => {
  const sequences = fc.array(fc.constantFrom(...documents), { maxLength: 6 });
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.constant(500)), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(sequences, sizes, async (sequence, chunkSizes) => {
      const source = split(Buffer.concat(sequence.map(({ bytes }) => bytes)), chunkSizes);
      expect(await readInput(source, { structure: 'sequence', mode: 'strict' })).toMatchObject({
        text: sequence.map(({ text }) => text).join(''),
        warnings: [],
        error: null,
      });
    }),
    { seed: 3, numRuns: 400 },
  );
});

test('a log of UTF-8 documents is not cut at each one', async () => {
  const { chunkLengths } = await readInput(sourceOf([Buffer.from(declared('UTF-8', 'é').repeat(100))]), {
    structure: 'sequence',
  });
  expect(chunkLengths.filter(Boolean)).toHaveLength(2);
});

test('an unknown encoding in a later document is refused after the earlier ones', async () => {
  const source = sourceOf([latin1(`<a></a>${declared('x-mine', '')}`)]);
  expect(await readInput(source, { structure: 'sequence' })).toMatchObject({
    text: '<a></a>',
    error: { code: 'unsupported-encoding' },
  });
});

test.each([100, 700, 5000])(
  'the parser knows where a document ends after a long tag, in chunks of %i',
  async (size) => {
    for (const length of [1000, 1500, 2100]) {
      const first = Buffer.from(`<a b="${'é'.repeat(length)}"/>`);
      const bytes = Buffer.concat([first, latin1(declared('latin1', 'ü')), Buffer.from('\ufeff<a>€</a>')]);
      const reader = parse(pieces(bytes, size), { structure: 'sequence' });
      const texts = (await reader.toArray()).flatMap((event) => (event.type === 'text' ? [event.text] : []));
      expect([texts, reader.warnings]).toEqual([['ü', '€'], []]);
    }
  },
);
