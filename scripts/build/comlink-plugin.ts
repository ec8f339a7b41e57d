/**
 * A Vite plugin that takes out the parts of Comlink that no bundler can tell are unused. The client only calls the worker's
 * methods, with plain data, and ends the worker when it has done.
 */
import MagicString from 'magic-string';
import type { Plugin, Rolldown } from 'vite';

const UNUSED: RegExp[] = [
  // It names both `expose` and `wrap`, so each side would ship the other's half of the library.
  /\["proxy", proxyTransferHandler\],/g,
  /case "(GET|SET|CONSTRUCT|ENDPOINT|RELEASE)".*?break;/gs,
  /^( +)(set|construct)\(_target.*?^\1\},/gms,
  /^( +)if \((prop === "then"|last === |type === "RELEASE"|!isAllowedOrigin).*?^\1\}/gms,
  /^const proxyFinalizers.*?^ {4}\}\);|^ +((un)?registerProxy|releaseEndpoint)\(.*?;/gms,
];

export function comlinkPlugin(): Plugin {
  return { name: 'xmlfold-comlink', transform: { filter: { id: /\/node_modules\/comlink\// }, handler: removeUnused } };
}

function removeUnused(code: string): Rolldown.SourceDescription {
  const source = new MagicString(code);
  for (const part of UNUSED) {
    if (!code.match(part)) throw new Error(`Expected Comlink to have ${part}.`);
    source.replace(part, '');
  }
  return { code: source.toString(), map: source.generateMap({ hires: 'boundary' }).toString() };
}
