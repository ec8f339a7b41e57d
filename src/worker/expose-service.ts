/** Offers the service through Comlink, and moves buffers rather than copying them. */
import { PROTOCOL_VERSION } from 'virtual:protocol-version';
import { expose, transfer } from 'comlink';
import type { Delivery, Service, WorkerService } from '../common/wire/protocol.ts';

/** Call it at once, because messages that arrive before it are lost. */
export function exposeService(service: Service): void {
  expose({
    ...service,
    version: (): string => PROTOCOL_VERSION,
    async push(id: number, chunk: string | Uint8Array<ArrayBuffer>): Promise<ArrayBuffer | null> {
      const buffer = await service.push(id, chunk);
      return buffer && transfer(buffer, [buffer]);
    },
    async pull(id: number, spare: ArrayBuffer | null): Promise<Delivery | null> {
      const delivery = await service.pull(id, spare);
      return delivery && transfer(delivery, [delivery.batch.buffer]);
    },
  } satisfies WorkerService);
}
