import { describe, expect, test } from 'vitest';
import { acquireScanner } from './scanners.ts';

const LENGTH = 200;

describe.each(['simd', 'portable'])('checking on the %s scanner', (choice) => {
  test.each([
    ['1.0', /[\t\n\r -\x7f]/],
    ['1.1', /[\t\n\r -~]/],
  ])('judges every lone byte at every place in a block, in XML %s', async (version, allowed) => {
    const scanner = await acquireScanner(choice);
    const start = scanner.heap.allocate(LENGTH);
    const mistakes = [];
    for (let byte = 0; byte < 256; byte++) {
      for (let place = 0; place < LENGTH; place++) {
        scanner.heap.bytes.fill(0x78, start, start + LENGTH)[start + place] = byte;
        const stop = scanner.check(start, start + LENGTH, version === '1.1') - start;
        if (stop !== (allowed.test(String.fromCharCode(byte)) ? LENGTH : place)) mistakes.push({ byte, place, stop });
      }
    }
    expect(mistakes).toEqual([]);
  });
});
