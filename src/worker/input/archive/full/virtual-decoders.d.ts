/** WebAssembly modules in base64. `scripts/build/decoders-plugin.ts` takes them from their packages. */
declare module 'virtual:decoders' {
  export const bzip2: string;
  export const xz: string;
  export const zstd: string;
  export const deflate64: string;
}
