/** The whole worker as one script without imports. `scripts/worker-plugin.ts` builds it. */
declare module 'virtual:worker-script' {
  const script: string;
  export default script;
}

declare module 'virtual:builders' {
  export const MOST_NAMES: number;
  export const builders: import('./attribute-builders.ts').Builder[];
}
