/** The kernel's twin in plain TypeScript, for pages whose policy forbids WebAssembly. */
import { Heap } from '../../memory/heap.ts';
import { locate } from '../../memory/locate.ts';
import type { Scanner } from '../scanner.ts';
import { check } from './check.ts';
import { pack } from './pack.ts';
import { Tokenizer } from './scan.ts';

export class PortableScanner implements Scanner {
  readonly heap: Heap = new Heap(null);
  private readonly tokenizer: Tokenizer = new Tokenizer(this.heap);

  check(from: number, to: number, xml11: boolean): number {
    return check(this.heap, from, to, xml11);
  }

  scan(from: number, farEnough: number, limit: number): number {
    return this.tokenizer.scan(from, farEnough, limit);
  }

  pack(count: number, longFrom: number): void {
    pack(this.heap, count, longFrom);
  }

  locate(from: number, requests: number, count: number): void {
    locate(this.heap, from, requests, count, false);
  }
}
