/** The SIMD kernel, in AssemblyScript. `../scanner.ts` says what each function does; `../portable/` is its twin. */
export { check } from './check';
export { packEvents } from './events';
export { locate } from './locate';
export { copySpans, pack } from './pack';
export { scan } from './scan';
