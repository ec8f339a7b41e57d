/** Counts what entities and attribute defaults produce, and stops a small document from becoming a huge one. */
import type { Context } from '../context.ts';
import type { External } from './external-texts.ts';

const FREE_BYTES: number = 8 * 1024 * 1024;

export class Expansion {
  /** The caller's DTDs and entities are input too, each once. */
  private readonly externalBytes: number = 0;
  private readonly context: Context;

  constructor(context: Context, external: External) {
    this.context = context;
    for (const content of external.values()) this.externalBytes += content.length;
  }

  add(bytes: number, at: number): void {
    this.context.counters.expandedBytes += bytes;
    if (this.hasRoom(0, at)) return;
    this.context.reporter.exceed(
      'expansion',
      'Entities and attribute defaults produce more bytes per byte of input than',
      at,
    );
  }

  /** Whether this many more bytes are allowed at this address, and so at any later one. */
  hasRoom(bytes: number, at: number): boolean {
    const { settings, window } = this.context;
    const total = this.context.counters.expandedBytes + bytes;
    return total <= FREE_BYTES || total <= settings.limits.expansion * (window.offsetOf(at) + this.externalBytes);
  }
}
