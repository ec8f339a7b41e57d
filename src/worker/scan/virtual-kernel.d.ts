declare module 'virtual:kernel' {
  /** The compiled kernel, in base64. */
  const kernel: string;
  export default kernel;
}
