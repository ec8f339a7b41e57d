/**
 * A Vite plugin for the client, which moves the functions of `src/common` to the end of their chunk. In an app's bundle the
 * worker's script comes next and begins with the same functions, and gzip finds repeats only within 32 KB. Function
 * declarations are hoisted, so their place changes nothing else.
 */
import MagicString from 'magic-string';
import { normalizePath, type Plugin, parseSync, type Rolldown } from 'vite';

export function commonLastPlugin(): Plugin {
  return {
    name: 'xmlfold-common-last',
    renderChunk(code: string, { fileName, modules }: Rolldown.RenderedChunk): Rolldown.SourceDescription {
      const common = Object.entries(modules)
        .map(([id, module]) => (normalizePath(id).includes('/src/common/') ? module.code : ''))
        .join('');
      const source = new MagicString(code);
      const { body } = parseSync(fileName, code).program;
      body.forEach(({ type, start, end }, index) => {
        if (type !== 'FunctionDeclaration' || !common.includes(code.slice(start, end))) return;
        // With the comment before it.
        source.move(body[index - 1]?.end ?? start, end, code.length);
      });
      return { code: source.toString(), map: source.generateMap({ hires: 'boundary' }).toString() };
    },
  };
}
