/** Finds out which scanner this browser runs. */
import { createParser } from 'xmlfold/full';

export type Scanner = 'SIMD' | 'portable';

/**
 * `parse` takes the SIMD scanner wherever that works, and a parser that insists on it fails everywhere else. So a tiny
 * document given to the second tells what the first is using.
 */
export async function detectScanner(): Promise<Scanner> {
  const probe = createParser({ scanner: 'simd' });
  try {
    await probe.parse('<a/>').toArray();
    return 'SIMD';
  } catch {
    return 'portable';
  } finally {
    probe.close();
  }
}
