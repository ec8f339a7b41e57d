/** AssemblyScript's 32-bit integer, for the files that both compilers read. There, `number` is a float. */
type i32 = number;

declare module 'virtual:kernel' {
  /** The compiled kernel, in hexadecimal, which gzips to a fifth less than base64 does. */
  const kernel: string;
  export default kernel;
}
