/** A Vite plugin that replaces `copies(3, code)` with `[code, code, code]`. `src/client/decoding/copies.ts` says why. */
import MagicString, { Bundle } from 'magic-string';
import { type ESTree, type Plugin, parseSync, type Rolldown, Visitor } from 'vite';

export function copiesPlugin(): Plugin {
  return {
    name: 'xmlfold-copies',
    enforce: 'pre',
    transform: { filter: { id: /\/src\/client\//, code: "/copies.ts';" }, handler: writeCopies },
  };
}

function writeCopies(code: string, id: string): Rolldown.SourceDescription {
  const source = new MagicString(code, { filename: id });
  // Each copy is a piece of the source, so that the source map leads from every one of them to the original.
  const pieces = new Bundle({ separator: '' });
  let done = 0;
  new Visitor({
    CallExpression({ callee, arguments: [count, copied], start, end }: ESTree.CallExpression): void {
      if (callee.type !== 'Identifier' || callee.name !== 'copies') return;
      if (count.type !== 'Literal') throw new Error(`${id}: The count of copies must be written as a number.`);
      pieces.addSource(source.snip(done, start).append('['));
      for (let copy = 0; copy < Number(count.value); copy++)
        pieces.addSource(source.snip(copied.start, copied.end).append(','));
      pieces.append(']');
      done = end;
    },
  }).visit(parseSync(id, code).program);
  pieces.addSource(source.snip(done, code.length));
  return { code: pieces.toString(), map: pieces.generateMap({ hires: 'boundary' }).toString() };
}
