import { afterEach, expect, test, vi } from 'vitest';
import { nextTask } from './next-task.ts';

afterEach(() => vi.unstubAllGlobals());

class Unsupported {
  constructor() {
    throw new Error('Not supported in this runtime.');
  }
}

test.each([
  ['is missing', undefined],
  ['throws', Unsupported],
])('waits for a new task where MessageChannel %s', async (_name, standIn) => {
  vi.stubGlobal('MessageChannel', standIn);
  const earlier = vi.fn();
  setTimeout(earlier);
  await nextTask();
  expect(earlier).toHaveBeenCalled();
});
