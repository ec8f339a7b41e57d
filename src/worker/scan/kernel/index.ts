/** The SIMD kernel, in AssemblyScript. `../scanner.ts` says what each function does; `../portable/` is its twin. */
export { check } from './check';
export { copyText } from './copy-text';
export { areBlanksLayout, packEvents } from './events';
export { locate } from './locate';
export { copySpans, pack } from './pack';
export { countKnown } from './pairs';
export { writeRows } from './rows/fill';
export { writeText } from './rows/text';
export { scan } from './scan';
