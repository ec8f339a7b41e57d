/** A parser of several engines on this thread, which get copies of what would cross a thread. */
import { type Parser, parserOn } from '../client/parser.ts';
import { type Engine, Pool } from '../client/transport/pool.ts';
import type { ScannerChoice, Service } from '../common/wire/protocol.ts';
import { createService } from '../worker/service.ts';

/** How many segments were begun, joined, and refused in spite of a report, and how many pulls have had no answer. */
export type Seen = { opened: number; kept: number; refused: number; openPulls: number; engines: Engine[] };

export function crewOf(
  workers: number,
  segmentBytes: number,
  scanner: ScannerChoice = 'simd',
): { parser: Parser; seen: Seen } {
  const seen: Seen = { opened: 0, kept: 0, refused: 0, openPulls: 0, engines: [] };
  const pool = new Pool(workers, () => {
    const service = watch(createService(), seen);
    seen.engines.push({ service, tenants: new Set(), started: true, ended: false, end: (): void => {} });
    return seen.engines.at(-1) as Engine;
  });
  if (workers > 1) pool.segmentBytesFor = (): number => segmentBytes;
  return { parser: parserOn(pool, scanner), seen };
}

function watch(service: Service, seen: Seen): Service {
  return {
    ...service,
    open(...[id, request]: Parameters<Service['open']>): void {
      if (request.segment) seen.opened++;
      service.open(id, request);
    },
    start: (...[id, task]: Parameters<Service['start']>): void => service.start(id, structuredClone(task)),
    async pull(...parameters: Parameters<Service['pull']>): ReturnType<Service['pull']> {
      seen.openPulls++;
      const delivery = await service.pull(...parameters);
      seen.openPulls--;
      return structuredClone(delivery);
    },
    assign(...parameters: Parameters<Service['assign']>): void {
      seen.opened++;
      service.assign(...parameters);
    },
    join(id: number, report: unknown): ReturnType<Service['join']> {
      const joined = service.join(id, report);
      if (joined) seen.kept++;
      else if (report) seen.refused++;
      return joined;
    },
  };
}
