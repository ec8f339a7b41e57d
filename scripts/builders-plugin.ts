/** A Vite plugin that offers many copies of one function as `virtual:builders`. `src/client/attribute-builders.ts` says why. */
import type { Plugin } from 'vite';

const MODULE_ID = 'virtual:builders';
const COPIES = 32;
const MOST_NAMES = 24;

export function buildersPlugin(): Plugin {
  return {
    name: 'xmlfold-builders',
    resolveId: (id: string): string | null => (id === MODULE_ID ? `\0${MODULE_ID}` : null),
    load: (id: string): string | null => (id === `\0${MODULE_ID}` ? moduleText() : null),
  };
}

function moduleText(): string {
  const steps = Array.from(
    { length: MOST_NAMES },
    (_, index) => `object[names[${index}]] = batch.string(); if (names.length === ${index + 1}) return object;`,
  );
  const builder = `(template, names, batch) => { const object = { ...template }; ${steps.join(' ')} }`;
  return `export const MOST_NAMES = ${MOST_NAMES}; export const builders = [${new Array(COPIES).fill(builder)}];`;
}
