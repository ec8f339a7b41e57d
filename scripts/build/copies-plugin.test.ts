import { expect, test } from 'vitest';
import { OBJECT_MAKERS, STORES } from '../../src/client/records/object-makers.ts';

test('each copy is a function of its own', () => {
  expect([new Set(OBJECT_MAKERS).size, new Set(STORES).size]).toEqual([8, 64]);
});
