/** Finds out which scanner this browser runs, when the page first shows that. */
import { type Signal, signal } from '@preact/signals';
import { createParser } from 'xmlfold/full';

export const scanner: Signal<string | null> = signal<string | null>(null, { watched: () => void detect() });

/**
 * `parse` takes the SIMD scanner wherever that works, and a parser that insists on it fails everywhere else. So a tiny
 * document given to the second tells what the first is using.
 */
async function detect(): Promise<void> {
  if (scanner.peek()) return;
  const probe = createParser({ scanner: 'simd' });
  try {
    await probe.parse('<a/>').toArray();
    scanner.value = 'SIMD';
  } catch {
    scanner.value = 'portable';
  } finally {
    probe.close();
  }
}
