/** Reads a shape from an element of a tree. */
import type { XmlElement } from '../../common/model/nodes.ts';
import { type Cell, Match } from '../../common/paths/captures.ts';
import type { CompiledField, Layout } from '../../common/paths/plan.ts';
import { RowReader } from '../../common/paths/read-row.ts';
import { rule } from '../options/check-options.ts';
import { serialize } from '../writing/serialize.ts';
import { compileShape } from './compile-shape.ts';
import { mapAt } from './record-decoder.ts';
import type { Infer, Shape, Site } from './shape.ts';
import { planForTree, type QueryOptions, TreeHost, type TreeSubject } from './tree-host.ts';

/**
 * What `records` would make of this element with this shape. A tree has no links to parents, so no path may lead out of
 * the element, and no warnings, so `{ invalid: 'null' }` gives only the `null`.
 * @example const { id, price } = extract(book, { id: '@id', price: field.number('price') });
 */
export function extract<S extends Shape>(element: XmlElement, shape: S, options: QueryOptions = {}): Infer<S> {
  rule('an element', () => element?.type === 'element')(element, 'the first argument of extract()');
  const sites: Site[] = [];
  const plan = planForTree(options, 'unreachable', (paths) => compileShape(shape, paths, sites));
  const host = new TreeHost(plan);
  const cells = host.run(element, (record, { evaluator }) => {
    const row = new RowReader(plan, host, evaluator, false);
    row.read(record, false);
    return row.cells.values();
  });
  const nextCell = (): Cell => cells.next().value as Cell;

  function build(layout: Layout): unknown {
    if (layout.kind === 'map') return mapAt(sites[layout.site], build(layout.of), null);
    if (layout.kind === 'object')
      return Object.fromEntries(layout.keys.map((key, at) => [key, build(layout.members[at])]));
    if (layout.kind === 'choice') return layout.members.map(build).find((value) => value !== null);
    const { field } = layout;
    if (field.isList) return Array.from({ length: nextCell() as number }, () => buildMatch(field));
    return field.item === null || nextCell() ? buildMatch(field) : null;
  }

  function buildMatch({ kind, item }: CompiledField): unknown {
    if (item !== null) {
      const value = build(item.layout as Layout);
      // A tree has places only with the `positions` option.
      return kind === 'place' && (value as { line: unknown }).line === null ? null : value;
    }
    const cell = nextCell();
    if (!(cell instanceof Match)) return kind === 'date' && cell !== null ? new Date(cell as number) : cell;
    const { element, namespaces } = host.subjects.get(cell) as TreeSubject;
    return kind === 'xml' ? serialize({ ...element, namespaces }) : host.textOf(cell);
  }

  return buildMatch(plan.record) as Infer<S>;
}
