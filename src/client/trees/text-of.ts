/** The text of a node. */
import type { XmlDocument, XmlNode } from '../../common/model/nodes.ts';
import { rule } from '../options/check-options.ts';
import { walk } from './walk.ts';

/**
 * All the text and CDATA in a node and its descendants, in order. Comments and instructions add nothing.
 * @example textOf(await parse('<p>a<b>c</b></p>').tree()); // 'ac'
 */
export function textOf(node: XmlDocument | XmlNode): string {
  rule('a document or a node', () => typeof node?.type === 'string')(node, 'the argument of textOf()');
  let text = '';
  walk(node, (each) => {
    if (each.type === 'text' || each.type === 'cdata') text += each.text;
    return each.type === 'element' || each.type === 'document' ? each.children : undefined;
  });
  return text;
}
