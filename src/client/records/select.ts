/** Finds elements in a tree by path. */
import type { XmlDocument, XmlElement } from '../../common/model/nodes.ts';
import type { Captures } from '../../common/paths/captures.ts';
import type { Scope } from '../../common/paths/plan.ts';
import { rule } from '../options/check-options.ts';
import { createScope } from '../paths/compile-path.ts';
import { planForTree, type QueryOptions, TreeHost, type TreeSubject } from './tree-host.ts';

/**
 * Every element below `node` that the path matches, in document order, nested ones included. The path matches at any
 * depth unless it begins with `/`, which stands for `node`.
 * @example const books = select(await parse(file).tree(), 'book[price > 10]');
 */
export function select(node: XmlDocument | XmlElement, path: string, options: QueryOptions = {}): XmlElement[] {
  rule('a document or an element', () => Array.isArray(node?.children))(node, 'the first argument of select()');
  const scope = createScope();
  const plan = planForTree(options, 'none', (paths): Scope => {
    paths.addPattern(path, scope, true);
    return scope;
  });
  const host = new TreeHost(plan);
  const top: XmlElement = node.type === 'element' ? node : { ...node, type: 'element', name: '', attributes: {} };
  const matches = host.run(top, (record, { evaluator }) => evaluator.all(scope.fields[0], record.item as Captures));
  return matches.map((match) => (host.subjects.get(match) as TreeSubject).element);
}
