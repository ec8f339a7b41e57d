/** The whole worker as one script without imports. `scripts/build/worker-plugin.ts` builds it. */
declare module 'virtual:worker-script' {
  const script: string;
  export default script;
}

/** The same with the rarer formats. */
declare module 'virtual:full-worker-script' {
  const script: string;
  export default script;
}

/** The binary form of a WebAssembly text file. `scripts/build/wat-plugin.ts` assembles it. */
declare module '*.wat' {
  const binary: number[];
  export default binary;
}
