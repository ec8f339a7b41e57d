/** What an element passes down to its content. */
import type { Namespaces } from '../../../common/model/events.ts';
import { NO_NAMESPACES } from '../../../common/model/namespaces.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import { SPAN_WORDS } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Tag } from './tags.ts';

/** The same object for as long as neither part changes. */
export type Inherited = { readonly preservesSpace: boolean; readonly namespaces: Namespaces };

export const NOTHING_INHERITED: Inherited = { preservesSpace: false, namespaces: NO_NAMESPACES };

const PRESERVE: Uint8Array = /* @__PURE__ */ encodeUtf8('preserve');
const DEFAULT: Uint8Array = /* @__PURE__ */ encodeUtf8('default');

/**
 * What holds inside an element, given what holds around it and the namespaces that its declarations make.
 *
 * @see https://www.w3.org/TR/xml/#sec-white-space
 */
export function inherit(outer: Inherited, namespaces: Namespaces, tag: Tag, values: number, spans: Spans): Inherited {
  let { preservesSpace } = outer;
  if (tag.space >= 0) {
    const span = values + tag.space * SPAN_WORDS;
    preservesSpace = spans.equalsAt(span, PRESERVE) || (preservesSpace && !spans.equalsAt(span, DEFAULT));
  }
  const isSame = preservesSpace === outer.preservesSpace && namespaces === outer.namespaces;
  return isSame ? outer : { preservesSpace, namespaces };
}
