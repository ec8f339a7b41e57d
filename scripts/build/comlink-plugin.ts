/**
 * A Vite plugin that takes out Comlink's handler for `proxy()`, which nothing here uses. It names both `expose` and `wrap`,
 * so the client and the worker would each ship the other's half of the library.
 */
import MagicString from 'magic-string';
import type { Plugin, Rolldown } from 'vite';

const HANDLER = '["proxy", proxyTransferHandler],';

export function comlinkPlugin(): Plugin {
  return {
    name: 'xmlfold-comlink',
    transform: {
      filter: { id: /\/node_modules\/comlink\// },
      handler(code: string): Rolldown.SourceDescription {
        if (!code.includes(HANDLER)) throw new Error(`Expected Comlink to have ${HANDLER} among its handlers.`);
        // Only `wrap` needs the registry.
        const source = new MagicString(code)
          .replace(HANDLER, '')
          .replace('"FinalizationRegistry" in globalThis', 'typeof FinalizationRegistry === "function"')
          .replace('new FinalizationRegistry', (call) => `/* @__PURE__ */ ${call}`);
        return { code: source.toString(), map: source.generateMap({ hires: 'boundary' }).toString() };
      },
    },
  };
}
