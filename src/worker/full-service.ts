/** The service with the rarer formats plugged in. Only the `full` entries import it, so the others stay small. */
import type { Service } from '../common/wire/protocol.ts';
import { RARER_FORMATS } from './input/archive/full/formats.ts';
import { createService } from './service.ts';

export function createFullService(): Service {
  return createService(RARER_FORMATS);
}
