/** Hands out scanners, one to each parse, and keeps a few for the next: a fresh heap costs more than a small document. */
import kernelText from 'virtual:kernel';
import { XmlError } from '../../common/model/errors.ts';
import type { ScannerChoice } from '../../common/wire/protocol.ts';
import { Heap, INITIAL_PAGES } from '../memory/heap.ts';
import { fromKernelText } from './kernel-text.ts';
import { PortableScanner } from './portable/index.ts';
import type { Callback, Kernel, Scanner } from './scanner.ts';

const MAX_SPARES = 2;
/** A heap never shrinks, so one that a huge token has grown is not kept. */
const MAX_SPARE_BYTES: number = 16 * 1024 * 1024;

let compiled: Promise<WebAssembly.Module> | undefined;
const spares: Record<'simd' | 'portable', Scanner[]> = { simd: [], portable: [] };

export async function acquireScanner(choice: ScannerChoice): Promise<Scanner> {
  if (choice !== 'portable') {
    try {
      return spares.simd.pop() ?? (await createSimdScanner());
    } catch (cause) {
      if (choice === 'simd') {
        const problem = `The SIMD scanner cannot run here (${cause}).`;
        throw new XmlError('worker', `${problem} Allow 'wasm-unsafe-eval', or use scanner: 'auto'.`, { cause });
      }
    }
  }
  return spares.portable.pop() ?? new PortableScanner();
}

export function releaseScanner(scanner: Scanner): void {
  const kept = scanner instanceof PortableScanner ? spares.portable : spares.simd;
  if (kept.length >= MAX_SPARES || scanner.heap.bytes.length > MAX_SPARE_BYTES) return;
  scanner.heap.reset();
  if (scanner.kernel) scanner.kernel.callbacks = [];
  kept.push(scanner);
}

async function createSimdScanner(): Promise<Scanner> {
  // A failure is kept too, so that a page whose policy forbids WebAssembly sees one violation and not one per parse.
  compiled ??= WebAssembly.compile(fromKernelText(kernelText));
  const module = await compiled;
  const memory = new WebAssembly.Memory({ initial: INITIAL_PAGES });
  const callBack = (callback: number, first: number, second: number, third: number): number =>
    kernel.callbacks[callback](first, second, third);
  const { exports } = await WebAssembly.instantiate(module, { env: { memory }, host: { callBack } });
  const kernel = { ...exports, callbacks: [] as Callback[] } as Kernel;
  const { check, scan, pack, locate } = exports as unknown as Scanner;
  return { heap: new Heap(memory), check, scan, pack, locate, kernel };
}
