/** The whole worker as one script without imports. `scripts/worker-plugin.ts` builds it. */
declare module 'virtual:worker-script' {
  const script: string;
  export default script;
}
