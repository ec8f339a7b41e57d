/** A Vite plugin that assembles an imported `.wat` file, and offers the binary as an array of bytes. */
import type { Plugin, Rolldown } from 'vite';

export function watPlugin(): Plugin {
  return {
    name: 'xmlfold-wat',
    transform: { filter: { id: /\.wat$/ }, handler: assemble },
  };
}

async function assemble(text: string): Promise<Rolldown.SourceDescription> {
  const { default: binaryen } = await import('binaryen');
  const module = binaryen.parseText(text);
  module.setFeatures(binaryen.Features.GC | binaryen.Features.ReferenceTypes);
  if (!module.validate()) throw new Error('A .wat file is not valid WebAssembly.');
  module.optimize();
  return { code: `export default [${module.emitBinary()}];`, map: { mappings: '' }, moduleType: 'js' };
}
