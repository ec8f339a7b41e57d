import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sampleRows } from '../../../testing/read-input.ts';
import { pieces } from '../bytes.ts';
import { INPUT_BYTES, Inflater } from './inflater.ts';

/** One for all the tests, so that each stream meets what another has left behind. */
const inflater = new Inflater();

function run(packed: Uint8Array, step = INPUT_BYTES) {
  const parts: Buffer[] = [];
  let used = 0;
  inflater.reset();
  for (const piece of pieces(packed, step)) {
    inflater.add(piece);
    used += piece.length;
    do parts.push(Buffer.from(inflater.read()));
    while (inflater.stop === 'full');
    if (inflater.stop !== 'cut off') break;
  }
  return { bytes: Buffer.concat(parts), stop: inflater.stop, used: used - inflater.unusedBytes };
}

/** Each byte is half as likely as the one before, which gives the rarest ones codes of the greatest length. */
function skewed(length: number, seed: number): Buffer {
  let state = seed;
  return Buffer.alloc(length).map(() => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return seed % 2 ? Math.clz32(state) : state >>> 24;
  }) as Buffer;
}

/** Numbers are written from their lowest bit, as `[value, bits]`, and codes as the strings that the RFC shows. */
function stream(...fields: (string | [number, number])[]): Uint8Array {
  const bits = fields.flatMap((field) =>
    typeof field === 'string' ? [...field] : [...field[0].toString(2).padStart(field[1], '0')].reverse(),
  );
  const bytes = new Uint8Array(Math.ceil(bits.length / 8) + 4);
  for (const [index, bit] of bits.entries()) bytes[index >> 3] |= Number(bit) << (index & 7);
  return bytes;
}

const part = fc.oneof(
  fc.nat(400).map((rows) => Buffer.from(sampleRows(rows))),
  fc.tuple(fc.nat(150_000), fc.nat()).map(([length, seed]) => skewed(length, seed)),
  fc.tuple(fc.nat(300_000), fc.uint8Array({ minLength: 1, maxLength: 9 })).map(([n, unit]) => Buffer.alloc(n, unit)),
  // Repeated from nearly as far back as a match may reach.
  fc.nat().map((seed) => Buffer.alloc(300_000, skewed(32_400, 2 * seed))),
);
const { Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = constants;
const options = fc.record({
  level: fc.constantFrom(0, 1, 6),
  memLevel: fc.constantFrom(1, 9),
  strategy: fc.constantFrom(Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE),
});

test('unpacks whatever zlib packs, in steps of any size, and knows where it ends', () => {
  const steps = fc.oneof(fc.integer({ min: 20, max: 700 }), fc.constant(INPUT_BYTES));
  fc.assert(
    fc.property(fc.array(part, { maxLength: 3 }), options, steps, (parts, how, step) => {
      const content = Buffer.concat(parts);
      const packed = deflateRawSync(content, how);
      const { bytes, stop, used } = run(Buffer.concat([packed, Buffer.from('after')]), step);
      expect([stop, used, bytes.equals(content)]).toEqual(['ended', packed.length, true]);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('gives what zlib gives for a changed stream, and the same a byte at a time', () => {
  const content = sampleRows(20);
  fc.assert(
    fc.property(options, fc.nat(), fc.nat(7), (how, place, bit) => {
      const packed = deflateRawSync(content, how);
      packed[place % packed.length] ^= 1 << bit;
      const { bytes, stop } = run(packed);
      const slowly = run(packed, 1);
      expect([slowly.stop, slowly.bytes.equals(bytes)]).toEqual([stop, true]);
      let expected: Buffer;
      try {
        expected = inflateRawSync(packed);
      } catch (error) {
        // A code with room to spare does no harm unless a gap in it is used, so only zlib refuses that.
        if (!/ set$|missing end-of-block/.test((error as Error).message)) expect(stop).not.toBe('ended');
        return;
      }
      expect([stop, bytes.equals(expected)]).toEqual(['ended', true]);
    }),
    { seed: 2, numRuns: 500 },
  );
});

const FIXED: [number, number] = [0b011, 3];
const DYNAMIC: [number, number][] = [
  [0b101, 3],
  [0, 14],
];
const LETTER_A = '10010001';
const LENGTH_3 = '0000001';

/** A last block's header. Its codes are 0 for "a", 10 for its end, 11 for the length 3, and only 0 for the distance 1. */
const ONE_DISTANCE = [
  [0b101, 3],
  [1, 10],
  [14, 4],
  // The code of the lengths: 0 for a long series of zeros, 10 for one bit and 11 for two.
  ...[0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 2].map((length) => [length, 3]),
  ...['0', [86, 7], '10', '0', [127, 7], '0', [9, 7], '11', '11', '10'],
] as (string | [number, number])[];

test.each<[string, Uint8Array]>([
  ['a single code of distances', stream(...ONE_DISTANCE, '0', '11', '0', '10')],
  [
    'a match from as far back as one may reach',
    Buffer.concat([
      Buffer.from([0, 0x00, 0x80, 0xff, 0x7f]),
      skewed(32_768, 2),
      stream(FIXED, LENGTH_3, '11101', [8191, 13], '0000000'),
    ]),
  ],
])('unpacks %s, which zlib reads but never writes', (_, packed) => {
  const { bytes, stop } = run(packed, 1);
  expect([stop, bytes.equals(inflateRawSync(packed))]).toEqual(['ended', true]);
});

test.each<[string, Uint8Array, string]>([
  ['a reserved kind of block', stream([0b111, 3]), ''],
  ['a stored length that its copy contradicts', stream([1, 8], [1, 16], [1, 16]), ''],
  ['a match from before the start', stream(FIXED, LETTER_A, LENGTH_3, '00001'), 'a'],
  ['a length that does not exist', stream(FIXED, LETTER_A, '11000110'), 'a'],
  ['a distance that does not exist', stream(FIXED, LETTER_A, LENGTH_3, '11110'), 'a'],
  ['a gap in a code', stream(...ONE_DISTANCE, '0', '11', '1'), 'a'],
  ['three codes of one bit', stream(...DYNAMIC, [1, 3], [1, 3], [1, 3], [0, 3]), ''],
  ['a repeat of no length', stream(...DYNAMIC, [1, 3], [1, 3], [0, 6], '0'), ''],
  ['more lengths than symbols', stream(...DYNAMIC, [0, 3], [1, 3], [1, 3], [0, 3], '1', [127, 7], '1', [127, 7]), ''],
])('stops at %s', (_, packed, before) => {
  const { bytes, stop } = run(packed);
  expect([stop, bytes.toString()]).toEqual(['damaged', before]);
});
