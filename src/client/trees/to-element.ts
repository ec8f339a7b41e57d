/** Makes elements of plain data: the inverse of a record without a shape. */

import type { XmlElement, XmlRecord } from '../../common/model/nodes.ts';
import { setOwn } from '../../common/text/names.ts';
import { showValue, tagOf } from '../platform/platform-types.ts';
import { containsItself, walk } from './walk.ts';

/** An element that is still empty, and what is to fill it. */
type Draft = { element: XmlElement; record: XmlRecord };

/**
 * `'@id'` becomes an attribute, `'#text'` the text, and any other key a child, or one for each item of an array. A key
 * whose value is `undefined` counts as absent. Throws a `TypeError` for `'#text'` beside children, whose order a record
 * does not keep, and for values that are not strings.
 * @example serialize(toElement('a', { '@id': '1', b: ['x', 'y'] })); // '<a id="1"><b>x</b><b>y</b></a>'
 */
export function toElement(name: string, record: XmlRecord): XmlElement {
  const root = draftOf(name, record);
  const open = new Set<XmlRecord>();
  walk(
    root,
    (draft) => {
      if (open.has(draft.record)) throw containsItself();
      open.add(draft.record);
      return fill(draft);
    },
    (draft) => open.delete(draft.record),
  );
  return root.element;
}

function draftOf(name: string, record: XmlRecord): Draft {
  if (typeof name !== 'string') throw new TypeError(`Expected the name to be a string, but found ${showValue(name)}.`);
  if (typeof record !== 'string' && tagOf(record) !== 'Object') {
    throw new TypeError(`Expected the value of <${name}> to be a string or an object, but found ${showValue(record)}.`);
  }
  return { element: { type: 'element', name, attributes: {}, children: [] }, record };
}

/** Returns the children, which are still to be filled. */
function fill({ element, record }: Draft): Draft[] {
  const drafts: Draft[] = [];
  let text = '';
  for (const [key, value] of Object.entries(typeof record === 'string' ? { '#text': record } : record)) {
    if (value === undefined) continue;
    if (key !== '#text' && key[0] !== '@') {
      for (const item of Array.isArray(value) ? value : [value]) drafts.push(draftOf(key, item));
    } else if (typeof value !== 'string') {
      throw new TypeError(`Expected '${key}' of <${element.name}> to be a string, but found ${showValue(value)}.`);
    } else if (key === '#text') {
      text = value;
    } else {
      setOwn(element.attributes, key.slice(1), value);
    }
  }
  if (text && drafts.length > 0) {
    const problem = `<${element.name}> has '#text' beside children, and a record does not say in what order`;
    throw new TypeError(`${problem}. Use elements() or tree() for mixed content.`);
  }
  element.children = text ? [{ type: 'text', text }] : drafts.map((draft) => draft.element);
  return drafts;
}
