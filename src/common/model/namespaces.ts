/** Namespace scopes. The worker checks names against them, and the client builds the same ones for its events. */

import { getOwn, setOwn } from '../text/names.ts';
import type { Namespaces } from './events.ts';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

export const NO_NAMESPACES: Namespaces = /* @__PURE__ */ Object.freeze({});

/** An empty URI undeclares its prefix. Declarations that change nothing give `parent` itself. */
export function extendScope(parent: Namespaces, declarations: readonly (readonly [string, string])[]): Namespaces {
  if (declarations.every(([prefix, uri]) => (getOwn(parent, prefix) ?? '') === uri)) return parent;
  const scope = { ...parent };
  for (const [prefix, uri] of declarations) {
    if (uri) setOwn(scope, prefix, uri);
    else delete scope[prefix];
  }
  return Object.freeze(scope);
}

/** `''` if the prefix is not bound. `xml` is bound without being declared. */
export function resolvePrefix(scope: Namespaces, prefix: string): string {
  return prefix === 'xml' ? XML_NAMESPACE : (getOwn(scope, prefix) ?? '');
}
