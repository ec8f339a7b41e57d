/** The memory that a scanner shares with the rest of the worker, and the growing regions carved out of it. */
import { XmlError } from '../../common/model/errors.ts';
import { FIXED_END, PADDING } from './layout.ts';

export const PAGE_BYTES = 65_536;
export const INITIAL_PAGES = 80;
/** Addresses are signed 32-bit integers. */
const MAX_BYTES: number = 2 ** 31 - PAGE_BYTES;

export class Heap {
  /** Both views are replaced when the heap grows. */
  bytes: Uint8Array<ArrayBuffer>;
  words: Int32Array<ArrayBuffer>;
  private readonly memory: WebAssembly.Memory | null;
  private used: number = FIXED_END;

  /** Without WebAssembly memory, the heap is an ordinary buffer. */
  constructor(memory: WebAssembly.Memory | null) {
    const buffer = memory?.buffer ?? new ArrayBuffer(INITIAL_PAGES * PAGE_BYTES);
    this.memory = memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
  }

  /** Nothing is freed before `reset`. Regions double, so at most half of the heap is left behind. */
  allocate(size: number): number {
    const start = this.used + PADDING;
    const end = start + Math.ceil(size / 16) * 16;
    if (end + PADDING > this.bytes.length) this.grow(end + PADDING);
    this.used = end;
    return start;
  }

  reset(): void {
    this.used = FIXED_END;
  }

  private grow(size: number): void {
    let buffer: ArrayBuffer;
    try {
      if (size > MAX_BYTES) throw new RangeError('Past the last address');
      const pages = Math.ceil(size / PAGE_BYTES);
      this.memory?.grow(pages - this.bytes.length / PAGE_BYTES);
      buffer = this.memory?.buffer ?? new ArrayBuffer(pages * PAGE_BYTES);
    } catch (cause) {
      const message =
        'One tag, comment or DTD needs more memory than there is. Lower limits.tokenBytes to refuse it early.';
      throw new XmlError('limit', message, { cause });
    }
    if (!this.memory) new Uint8Array(buffer).set(this.bytes);
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
  }
}

/** A part of the heap that moves when it needs more room. What was written at its old address stays readable. */
export class Region {
  start: number;
  capacity: number;
  private readonly heap: Heap;

  constructor(heap: Heap, capacity: number) {
    this.heap = heap;
    this.capacity = capacity;
    this.start = heap.allocate(capacity);
  }

  /** Makes room for `size` bytes, and takes the first `kept` bytes along if it moves. */
  reserve(size: number, kept: number): void {
    if (size <= this.capacity) return;
    const capacity = Math.max(size, this.capacity * 2);
    const start = this.heap.allocate(capacity);
    this.heap.bytes.copyWithin(start, this.start, this.start + kept);
    this.start = start;
    this.capacity = capacity;
  }
}
