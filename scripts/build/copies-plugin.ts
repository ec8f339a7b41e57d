/** A Vite plugin that replaces `copies(3, code)` with `[code, code, code]`. `src/client/decoding/copies.ts` says why. */
import type { Plugin } from 'vite';
import { applyEdits, nodesOf, parse } from './shrink/syntax.ts';

export function copiesPlugin(): Plugin {
  return {
    name: 'xmlfold-copies',
    enforce: 'pre',
    transform(code: string, id: string): string | null {
      if (!id.includes('/src/client/') || !code.includes("/copies.ts';")) return null;
      const edits = nodesOf(parse(id, code)).flatMap((node) => {
        if (node.type !== 'CallExpression' || node.callee.type !== 'Identifier' || node.callee.name !== 'copies')
          return [];
        const [count, copied] = node.arguments.map(({ start, end }) => code.slice(start, end));
        return { start: node.start, end: node.end, text: `[${Array(Number(count)).fill(copied)}]` };
      });
      return applyEdits(code, edits);
    },
  };
}
