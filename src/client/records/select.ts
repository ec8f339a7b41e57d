/** Finds elements in a tree by path. */
import { NO_NAMESPACES } from '../../common/model/namespaces.ts';
import type { XmlDocument, XmlElement } from '../../common/model/nodes.ts';
import { compilePattern } from '../../common/paths/compile-path.ts';
import { rule } from '../options/check-options.ts';
import { prefixesOf, type QueryOptions, searchBelow, TreeSubject } from './search.ts';

/**
 * Every element below `node` that the path matches, in document order, nested ones included. The path matches at any
 * depth unless it begins with `/`, which stands for `node`.
 */
export function select(node: XmlDocument | XmlElement, path: string, options: QueryOptions = {}): XmlElement[] {
  rule('a document or an element', () => Array.isArray(node?.children))(node, 'the first argument of select()');
  const { steps, starts } = compilePattern(path, prefixesOf(options));
  const namespaces = node.type === 'element' ? new TreeSubject(node).namespaces : NO_NAMESPACES;
  const found: XmlElement[] = [];
  searchBelow(steps, node.children, { positions: starts, namespaces }, ({ element }) => {
    found.push(element);
    return false;
  });
  return found;
}
