/**
 * Every row of a query, of which only those near the ones in sight are in memory.
 *
 * A cursor reads from some row on, and waits when it is far enough past the rows in sight. Scrolling down wakes it, and
 * a jump replaces it with one that starts from the index. The index comes from a count of all rows, which takes over
 * where the first cursor first waits. So a search reads the file only once.
 */
import { batch, computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import type { RecordFeed } from 'xmlfold/full';
import { hasManyDocuments } from '../reading/input.ts';
import { Pass } from '../reading/pass.ts';
import { RowCache, type RowRange } from './row-cache.ts';
import type { GridRow, RowReader } from './row-reader.ts';

/** `feed` is there once the pass has begun. */
type Reading = { pass: Pass; feed?: RecordFeed<unknown> };
type Cursor = Reading & { next: number; startedAt: number; wake?: () => void };

/** The rows on each side of those in sight that are always kept at hand. */
const MARGIN: number = 30;
/** How far past them a cursor reads, on each side. */
const LEAST_REACH: number = 100;
const SLOW_REACH: number = 500;
const MOST_REACH: number = 3000;
/** A source without checkpoints is read from its start for each jump. The longer that took, the more rows are taken. */
const REACH_PER_MILLISECOND: number = 1;
/** In milliseconds. Dragging the scrollbar would otherwise start a cursor in every frame, and let none give a row. */
const LEAST_CURSOR_TIME: number = 80;

export class Rows {
  readonly reader: RowReader;
  /** The reading that goes from the first row to the last: the first cursor, and then the count. */
  readonly whole: Signal<Reading | null> = signal<Reading | null>(null);
  readonly cursor: Signal<Cursor | null> = signal<Cursor | null>(null);
  /** Changes when rows have come. */
  readonly revision: Signal<number> = signal(0);
  /** Whether `count` is all that can be read, because the file or a fault has been reached. */
  readonly hasEnded: ReadonlySignal<boolean> = computed(() =>
    ['done', 'failed'].includes(this.whole.value?.pass.state.value ?? ''),
  );
  /** The rows so far. It follows the meter, so that the page is not drawn again for every batch. */
  readonly count: ReadonlySignal<number> = computed(() => {
    void [this.revision.value, this.whole.value?.pass.meter.measurement.value];
    const counted = this.whole.value?.feed?.index().count ?? 0;
    return this.hasEnded.value ? counted : Math.max(counted, this.known);
  });
  private readonly cache: RowCache = new RowCache();
  /** The same rows with other columns. They stand in, so that the table does not blink. */
  private readonly earlier: RowCache | null = null;
  private wanted: RowRange = { start: 0, end: MARGIN };
  /** There are at least so many rows. */
  private known: number = 0;
  /** No cursor gets past this row. */
  private limit: number = Infinity;
  private reach: number = LEAST_REACH;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isClosed: boolean = false;

  /** It takes over from `earlier` whatever still serves, and closes it. */
  constructor(reader: RowReader, earlier: Rows | null) {
    this.reader = reader;
    if (earlier?.reader.rowsKey === reader.rowsKey) {
      [this.earlier, this.wanted, this.known] = [earlier.cache, earlier.wanted, earlier.count.value];
    }
    const whole = earlier?.whole.value;
    const isLeftUnfinished = whole === earlier?.cursor.value && whole?.pass.running;
    if (whole && earlier.reader.indexKey === reader.indexKey && !isLeftUnfinished) this.whole.value = whole;
    else whole?.pass.cancel();
    earlier?.close();
    this.steer();
  }

  /** Whether wanted rows are missing, and a cursor is on its way to them. */
  get isAwaited(): boolean {
    void this.revision.value;
    const cursor = this.cursor.value;
    return cursor !== this.whole.value && cursor?.pass.running === true && this.firstMissing() !== null;
  }

  at(number: number): GridRow | undefined {
    return this.cache.get(number) ?? this.earlier?.get(number);
  }

  /** Says which rows are in sight. */
  want({ start, end }: RowRange): void {
    this.wanted = { start: Math.max(0, start - MARGIN), end: end + MARGIN };
    this.steer();
  }

  /** Leaves the rows that have been counted in reach. */
  cancel(): void {
    this.whole.value?.pass.cancel();
    this.cursor.value?.pass.cancel();
  }

  close(): void {
    this.isClosed = true;
    this.cursor.value?.pass.cancel();
    this.cursor.value?.wake?.();
  }

  /** It goes on from the last reading, unless it has to see for itself what is left out, or what that one warned of. */
  private countAll(): void {
    const { input } = this.reader.query;
    const last = this.whole.value;
    const mayLeaveOut = input.options.mode === 'recover' || hasManyDocuments(input);
    const index = mayLeaveOut || last?.pass.warnings.value.length ? undefined : last?.feed?.index();
    this.known = this.count.value;
    const counter: Reading = {
      pass: new Pass(input, async (reader) => {
        counter.feed = this.reader.counter(reader, { skip: index?.count, index });
        await counter.feed.count();
      }),
    };
    this.whole.value = counter;
  }

  /** Sees to it that a cursor is on its way to the first wanted row that is missing. */
  private steer(): void {
    const cursor = this.cursor.peek();
    const missing = this.firstMissing();
    if (this.isClosed || missing === null) return;
    const isAlive = cursor?.pass.state.peek() === 'running';
    if (isAlive && missing >= cursor.next && missing <= cursor.next + 2 * this.reach) cursor.wake?.();
    else if (isAlive && performance.now() - cursor.startedAt < LEAST_CURSOR_TIME) this.publishIn(LEAST_CURSOR_TIME);
    else this.startCursor(Math.max(0, missing - this.reachBack()));
  }

  /** The rows above are worth reading for someone who is scrolling up, or where coming back for them would be slow. */
  private reachBack(): number {
    return this.cache.get(this.wanted.end - MARGIN - 1) || this.reach >= SLOW_REACH ? this.reach : 0;
  }

  private firstMissing(): number | null {
    const end = Math.min(this.wanted.end, this.limit, this.whole.peek() ? this.count.peek() : Infinity);
    for (let number = this.wanted.start; number < end; number++) if (!this.cache.get(number)) return number;
    return null;
  }

  private startCursor(skip: number): void {
    const earlier = this.cursor.peek();
    const index = this.whole.peek()?.feed?.index();
    const pass = new Pass(
      this.reader.query.input,
      async (reader) => {
        const feed = this.reader.rows(reader, { skip, index });
        cursor.feed = feed;
        try {
          await this.read(cursor, feed, skip);
        } finally {
          if (pass.running) this.limit = cursor.next;
          this.publishIn(0);
        }
      },
      { isUrgent: true },
    );
    const cursor: Cursor = { pass, next: skip, startedAt: performance.now() };
    batch(() => {
      const wasCounting = earlier === this.whole.peek() && earlier?.pass.running;
      earlier?.pass.cancel();
      earlier?.wake?.();
      this.cursor.value = cursor;
      if (!this.whole.peek() && skip === 0) this.whole.value = cursor;
      else if (!this.whole.peek() || wasCounting) this.countAll();
    });
  }

  private async read(cursor: Cursor, feed: RecordFeed<GridRow>, skip: number): Promise<void> {
    for await (const row of feed) {
      if (cursor.next === skip && skip > 0) {
        const reach = (performance.now() - cursor.startedAt) * REACH_PER_MILLISECOND;
        this.reach = Math.round(Math.min(MOST_REACH, Math.max(LEAST_REACH, reach)));
      }
      this.cache.add(cursor.next++, row, this.wanted);
      this.known = Math.max(this.known, cursor.next);
      this.publishIn(0);
      if (cursor.next < this.wanted.end + this.reach) continue;
      if (this.whole.peek() === cursor) this.countAll();
      await new Promise<void>((resolve) => {
        cursor.wake = resolve;
      });
    }
  }

  /** In a task of its own, so that the page is drawn once for many rows. */
  private publishIn(milliseconds: number): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.revision.value++;
      // A reading that a person cancelled starts again only when they scroll.
      if (this.cursor.peek()?.pass.state.peek() !== 'cancelled') this.steer();
    }, milliseconds);
  }
}
