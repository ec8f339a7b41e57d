import { expect, test } from 'vitest';
import { fromKernelText, toKernelText } from './kernel-text.ts';

test('every byte comes back from text that needs no escape in a string', () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  expect(toKernelText(bytes)).toMatch(/^[^'"`$\\]+$/);
  expect(fromKernelText(toKernelText(bytes))).toEqual(bytes);
});
