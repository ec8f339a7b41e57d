/** A hash of the workers' sources, so that no change can leave it behind. `scripts/build/version-plugin.ts` works it out. */
declare module 'virtual:protocol-version' {
  export const PROTOCOL_VERSION: string;
}
