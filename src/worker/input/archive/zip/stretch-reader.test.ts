import { expect, test, vi } from 'vitest';
import { CHUNK_BYTES } from '../../bytes.ts';
import { StretchReader } from './stretch-reader.ts';

const RANGE_BYTES = 1000;
const bytes = new Uint8Array(Uint32Array.from({ length: 3 * CHUNK_BYTES }, (_, index) => index).buffer);
const inOrder = Array.from({ length: 400 }, (_, index) => index * 7919).filter((offset) => offset < bytes.length);

test.each([
  ['in order', inOrder, 5],
  ['around the ends of stretches', [0, 1, 1, 5, 5, 9, 12].map((n, index) => n * CHUNK_BYTES - (index % 2)), 5],
  ['in no order', inOrder.slice(0, 40).map((offset) => (offset * 613) % bytes.length), 80],
])('ranges %s are those of the Blob', async (_, offsets, mostReads) => {
  const blob = new Blob([bytes]);
  const slice = vi.spyOn(blob, 'slice');
  const reader = new StretchReader(blob, RANGE_BYTES);
  for (const offset of offsets) {
    expect(Buffer.compare(await reader.read(offset), bytes.subarray(offset, offset + RANGE_BYTES))).toBe(0);
  }
  expect(slice.mock.calls.length).toBeLessThanOrEqual(mostReads);
});
