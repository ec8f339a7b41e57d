import { inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deflatePiece } from './deflate.ts';

const deflate = (pieces) => Buffer.concat(pieces.map((piece, at) => deflatePiece(piece, at === pieces.length - 1)));
const roundTrips = (pieces) => inflateRawSync(deflate(pieces)).equals(Buffer.concat(pieces));
const noise = (length, seed) =>
  fc.sample(fc.uint8Array({ minLength: length, maxLength: length }), { seed, numRuns: 1 })[0];

test('zlib reads any pieces back', () => {
  const bytes = fc.oneof(fc.uint8Array({ size: 'medium' }), fc.uint8Array({ min: 142, max: 144, size: 'large' }));
  fc.assert(fc.property(fc.array(bytes, { minLength: 1 }), roundTrips), { seed: 1, numRuns: 300 });
});

test('a repeat of every length is read back', () => {
  const bytes = noise(600, 2);
  expect(
    roundTrips(
      [...bytes.keys()].map((length) => Buffer.concat([bytes, bytes.subarray(0, length), bytes.subarray(1, 9)])),
    ),
  ).toBe(true);
});

test('a repeat at each end of every range of distances is read back, and beyond the window', () => {
  const distances = [...Array(16).keys()].flatMap((bit) => [2 ** bit, 3 * 2 ** bit]).flatMap((at) => [at, at + 1]);
  const pieces = distances.map((distance) => {
    const period = Buffer.concat([noise(8, 3), Buffer.alloc(distance)]).subarray(0, distance);
    return Buffer.alloc(distance + 20, period);
  });
  expect(roundTrips(pieces)).toBe(true);
});

test('there is room for bytes that only grow, and markup shrinks', () => {
  expect(roundTrips([noise(50_000, 4).map((byte) => 144 + (byte % 112))])).toBe(true);
  const markup = Buffer.from(Array.from({ length: 2000 }, (_, at) => `<row><c t="n"><v>${at}</v></c></row>`).join(''));
  expect(deflate([markup]).length).toBeLessThan(markup.length / 4);
});
