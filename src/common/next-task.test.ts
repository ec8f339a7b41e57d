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

test('closes both ports, since either keeps Bun from exiting', async () => {
  const channel = new MessageChannel();
  const closes = [vi.spyOn(channel.port1, 'close'), vi.spyOn(channel.port2, 'close')];
  vi.stubGlobal(
    'MessageChannel',
    class {
      port1 = channel.port1;
      port2 = channel.port2;
    },
  );
  await nextTask();
  for (const close of closes) expect(close).toHaveBeenCalledOnce();
});
