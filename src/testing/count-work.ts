/**
 * Counts the work of a parse without a clock, and without any counter in the product: V8's coverage says how often each
 * block of code ran. It sees only code that is loaded after it starts, and no WebAssembly.
 */
import { Session } from 'node:inspector/promises';
import { vi } from 'vitest';

/** `steps` are blocks of the product's code. `copied` are the array items that the engine moved on its behalf. */
export type Work = { steps: number; copied: number };

const PRODUCT: RegExp = /\/src\/(client|common|worker)\/(?!.*\.test\.ts)/;
const session: Session = new Session();

export async function startCounting(): Promise<void> {
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
}

export function stopCounting(): void {
  session.disconnect();
}

export async function countWork(action: () => Promise<unknown>): Promise<Work> {
  const typedArray: Uint8Array = Object.getPrototypeOf(Uint8Array.prototype);
  const { set, copyWithin } = typedArray;
  let copied = 0;
  typedArray.set = function (this: Uint8Array, source: ArrayLike<number>, offset?: number): void {
    copied += source.length;
    set.call(this, source, offset);
  };
  typedArray.copyWithin = function (this: Uint8Array, target: number, start: number, end?: number): Uint8Array {
    copied += (end ?? this.length) - start;
    return copyWithin.call(this, target, start, end);
  };
  // A source that falls silent earns further tries as time passes, which would make the count depend on the machine.
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  try {
    await takeSteps();
    await action();
    return { steps: await takeSteps(), copied };
  } finally {
    clock.mockRestore();
    Object.assign(typedArray, { set, copyWithin });
  }
}

/** Since the last call. */
async function takeSteps(): Promise<number> {
  const { result } = await session.post('Profiler.takePreciseCoverage');
  return result
    .filter(({ url }) => PRODUCT.test(url))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((sum, { count }) => sum + count, 0);
}
