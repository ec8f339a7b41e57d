/**
 * Has the segments that a parse offers read by further jobs, on every worker that is free, and hands on those that
 * the parse joins. `common/wire/segments.ts` has the protocol.
 */
import type { Delivery } from '../../common/wire/protocol.ts';
import type { Joined, Segment } from '../../common/wire/segments.ts';
import type { Engine, Pool, Tenant } from './pool.ts';

/** A job that reads segments, one at a time. */
interface Member extends Tenant {
  next(): Promise<Delivery | null>;
  pullAgain(): void;
  assign(segment: Segment, blob: Blob | Blob[]): void;
}

/** The job that has made the offer. */
export interface Leader {
  /** Starts a member on its first segment. It takes its buffers from `spares`. */
  hire(segment: Segment, engine: Engine, spares: ArrayBuffer[]): Member;
  blobOf(segment: Segment): Blob | Blob[];
  /** Waits for the consumer to catch up. Without a report, it ends the offer. */
  join(report: unknown): Promise<Joined | null>;
  deliver(delivery: Delivery): void;
}

/** Of segments that are being read or wait their turn. So many keep the others busy while a new worker starts. */
const AHEAD_PER_ENGINE = 2;
/** A segment whose rows take more memory than this is left to the lead, which reads no faster than they are taken. */
const MOST_WAITING_BYTES: number = 96e6;

export class Crew {
  /** The buffers of deliveries that have been used. */
  readonly spares: ArrayBuffer[] = [];
  private readonly leader: Leader;
  private readonly pool: Pool;
  /** The leader's engine. */
  private readonly home: Engine;
  private readonly members: Map<Member, Engine> = new Map();
  private readonly idle: Member[] = [];
  private readonly ahead: Promise<Delivery[]>[] = [];
  private segments: Segment[] = [];

  constructor(leader: Leader, pool: Pool, home: Engine) {
    this.leader = leader;
    this.pool = pool;
    this.home = home;
  }

  /** Settles when the offer is over. It rejects if a worker dies, after all that comes before that worker's segment. */
  async run(segments: Segment[]): Promise<void> {
    if (this.pool.hasFreeEngine) this.take(segments);
    for (;;) {
      const deliveries = (await this.ahead[0]) ?? [];
      const joined = await this.leader.join(deliveries.at(-1)?.report);
      if (!joined) return;
      this.ahead.shift();
      this.take(joined.segments);
      const { indexUpdate, bytesRead } = joined;
      let { firstRow: rows } = indexUpdate;
      for (const delivery of deliveries) {
        const own = delivery.indexUpdate as typeof indexUpdate;
        const firstRow = rows;
        rows += own.rows - own.firstRow;
        const update = { ...indexUpdate, firstRow, rows, checkpoints: indexUpdate.checkpoints.splice(0) };
        this.leader.deliver({ ...delivery, indexUpdate: update, bytesRead, done: false, isJoined: true });
      }
    }
  }

  stop(): void {
    this.segments = [];
    for (const member of this.members.keys()) member.stop(null);
  }

  private take(more: Segment[]): void {
    const { segments, ahead, leader } = this;
    segments.push(...more);
    while (segments.length > 0 && ahead.length < AHEAD_PER_ENGINE * this.pool.capacity) {
      const [segment] = segments;
      const idle = this.idle.shift();
      idle?.assign(segment, leader.blobOf(segment));
      const member = idle ?? this.hire(segment);
      if (!member) return;
      segments.shift();
      const deliveries = this.gather(member);
      // A failure counts only once its turn has come.
      deliveries.catch(() => {});
      ahead.push(deliveries);
    }
  }

  /** One for each engine. A worker that serves another parse is not free, but the leader's own is always at hand. */
  private hire(segment: Segment): Member | undefined {
    const { pool, members } = this;
    if (members.size > 0 && !pool.hasFreeEngine) return;
    try {
      const engine = members.size > 0 ? pool.choose() : this.home;
      const member = this.leader.hire(segment, engine, this.spares);
      members.set(member, engine);
      return member;
    } catch {
      // No further worker can be started, which a parse on one would not have noticed.
    }
  }

  /** Gives none if the segment ends without a report, and so is left to the lead. */
  private async gather(member: Member): Promise<Delivery[]> {
    const deliveries: Delivery[] = [];
    try {
      for (let bytes = 0; bytes < MOST_WAITING_BYTES; ) {
        const delivery = await member.next();
        if (!delivery) break;
        member.pullAgain();
        bytes += delivery.batch.buffer.byteLength;
        deliveries.push(delivery);
        if (!delivery.report) continue;
        this.idle.push(member);
        this.take([]);
        return deliveries;
      }
    } catch (error) {
      // A worker that never started is one that a parse on one would not have missed.
      const { ended, started } = this.members.get(member) as Engine;
      if (ended && started) throw error;
    }
    return [];
  }
}
