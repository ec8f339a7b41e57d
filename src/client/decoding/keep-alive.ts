/**
 * V8 forgets the shape of a class once its last instance is collected, and drops all code compiled for it. An unused
 * instance of each class in a decoder's loop spares later parses from compiling it again.
 */
import { emptyBatch } from '../../common/wire/batch.ts';
import { BatchReader } from './batch-reader.ts';

const kept: Map<object, object[]> = /* @__PURE__ */ new Map();

/** Calls `make` once for each decoder class, and keeps what it returns. That must hold nothing large of the caller's. */
export function keepInstancesAlive(decoder: object, make: () => object[]): void {
  if (kept.has(decoder)) return;
  const instances: object[] = [new BatchReader(emptyBatch(), false)];
  // Before `make`, whose own decoder calls this again.
  kept.set(decoder, instances);
  instances.push(...make());
}
