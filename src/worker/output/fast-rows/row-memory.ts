/** The part of the heap from which the kernel reads its tables. `../../memory/row-layout.ts` draws them. */
import { encodeUtf8 } from '../../memory/characters.ts';
import type { Heap } from '../../memory/heap.ts';
import { SLOT_BYTES } from '../../memory/row-layout.ts';
import type { Callback } from '../../scan/scanner.ts';
import { bitsOf } from '../batch-writer.ts';
import type { Literal } from '../tables/template.ts';

/** Where a field's slot lies in its block. */
export function slotOf({ slot }: { slot: number }): number {
  return (1 + slot) * SLOT_BYTES;
}

export class RowMemory {
  readonly callbacks: Callback[] = [];
  private readonly heap: Heap;
  private free = 0;
  private end = 0;

  constructor(heap: Heap) {
    this.heap = heap;
  }

  /** Returns the number by which the kernel calls it. */
  callback(callback: Callback): number {
    return this.callbacks.push(callback) - 1;
  }

  /** Returns the address of the first. */
  words(...words: number[]): number {
    const address = this.allocate(words.length * 4);
    this.heap.words.set(words, address >> 2);
    return address;
  }

  literal({ buffer, byteOffset, byteLength }: Literal): number {
    const address = this.allocate(4 + byteLength);
    this.heap.words[address >> 2] = byteLength;
    this.heap.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address + 4);
    return address;
  }

  /** A list of comparisons, each of which is its flags and its operand. */
  comparisons(list: [flags: number, operand: string | number][]): number {
    const words = list.flatMap(([flags, operand]) =>
      typeof operand === 'string' ? [flags, this.literal(encodeUtf8(operand)), 0, 0] : [flags, 0, ...bitsOf(operand)],
    );
    return this.words(...words, 0);
  }

  /** Filled with zeros. */
  allocate(size: number): number {
    const aligned = (size + 3) & ~3;
    if (this.free + aligned > this.end) {
      const capacity = Math.max(aligned, 16_384);
      this.free = this.heap.allocate(capacity);
      this.end = this.free + capacity;
      this.heap.bytes.fill(0, this.free, this.end);
    }
    this.free += aligned;
    return this.free - aligned;
  }
}
