/** AssemblyScript's 32-bit integer, for the files that both compilers read. There, `number` is a float. */
type i32 = number;

declare module 'virtual:kernel' {
  /** The compiled kernel, as `kernel-text.ts` writes it. */
  const kernel: string;
  export default kernel;
}
