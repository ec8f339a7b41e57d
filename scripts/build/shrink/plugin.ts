/** A Vite plugin that makes a bundle smaller than a minifier can, by knowing which names are internal. */
import { minify } from 'terser';
import { minifySync, type Plugin, type Rolldown } from 'vite';
import { allDeclarations } from '../declarations.ts';
import { groupByLikeness } from './order.ts';
import { outsideNames, type Thread } from './outside-names.ts';
import { shortenPrivateMembers } from './private-members.ts';
import { shortenProperties } from './properties.ts';

/** The client is left for the app's own minifier. `XMLFOLD_MINIFY=false` keeps every name, for a profile or a debugger. */
export function shrinkPlugin(thread: Thread): Plugin | null {
  if (process.env.XMLFOLD_MINIFY === 'false') return null;
  return {
    name: 'xmlfold-shrink',
    enforce: 'pre',
    options: (options: Rolldown.InputOptions): Rolldown.InputOptions => ({
      ...options,
      optimization: { inlineConst: { mode: 'all', pass: 4 } },
    }),
    transform(code: string, id: string): string | null {
      if (id.includes('/node_modules/comlink/')) return withoutProxyArguments(code);
      return id.endsWith('.ts') ? shortenPrivateMembers(id, code) : null;
    },
    async generateBundle(_options: unknown, bundle: Rolldown.OutputBundle): Promise<void> {
      const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');
      const outside = outsideNames(thread, chunks, allDeclarations());
      const scripts = shortenProperties(
        chunks.map(({ code }) => code),
        outside,
      );
      for (const [index, chunk] of chunks.entries()) {
        chunk.code = thread === 'worker' ? await minifyWorker(scripts[index]) : scripts[index];
      }
    },
  };
}

/** `Comlink.proxy()` is never used, and its handler alone puts both `wrap` and `expose` on each thread. */
function withoutProxyArguments(comlink: string): string {
  const handler = '["proxy", proxyTransferHandler],';
  if (!comlink.includes(handler)) throw new Error("Comlink's list of transfer handlers has changed.");
  return comlink.replace(handler, '');
}

/** Each minifier finds what the other misses. No function is moved into its caller, where each call would make a closure. */
async function minifyWorker(script: string): Promise<string> {
  const compress = { passes: 2, reduce_funcs: false, inline: false, sequences: false };
  const { code = '' } = await minify(oxc(script, true), { ecma: 2020, compress });
  return oxc(groupByLikeness(oxc(code, false)), true);
}

function oxc(script: string, joinVars: boolean): string {
  const compress = { target: 'es2022', joinVars, sequences: false };
  const { code, errors } = minifySync('worker.js', script, {
    compress,
    codegen: { removeWhitespace: true, legalComments: 'inline' },
  });
  if (errors.length > 0) throw new Error(errors[0].message);
  return code;
}
