/** Runs compiled paths over a tree. */
import type { Namespaces } from '../../common/model/events.ts';
import { extendScope, NO_NAMESPACES, resolvePrefix } from '../../common/model/namespaces.ts';
import type { XmlElement, XmlNode } from '../../common/model/nodes.ts';
import { descend, type Hit, type Subject } from '../../common/paths/match.ts';
import type { Prefixes, Step } from '../../common/paths/steps.ts';
import { declaredPrefix } from '../../common/text/names.ts';
import { fields, ofType, recordOf } from '../options/check-options.ts';
import { walk } from '../trees/walk.ts';

/** Prefix to URI. Paths match these prefixes by URI, whatever the document calls them. */
export type QueryOptions = { prefixes?: Prefixes };

export function prefixesOf(options: QueryOptions): Prefixes {
  fields({ prefixes: recordOf(ofType('string')) })(options, 'options');
  return options.prefixes ?? {};
}

/** An element with the namespaces in scope, which come from its `xmlns` attributes if it was parsed without them. */
export class TreeSubject implements Subject {
  readonly element: XmlElement;
  readonly name: string;
  readonly attributeNames: string[];
  readonly namespaces: Namespaces;

  constructor(element: XmlElement, outer: Namespaces = NO_NAMESPACES) {
    this.element = element;
    this.name = element.name;
    this.attributeNames = Object.keys(element.attributes);
    this.namespaces = element.namespaces ?? extendScope(outer, this.declarations());
  }

  valueAt(attribute: number): string {
    return this.element.attributes[this.attributeNames[attribute]];
  }

  hasValue(attribute: number, value: string): boolean {
    return this.valueAt(attribute) === value;
  }

  isBound(prefix: string, uri: string): boolean {
    return resolvePrefix(this.namespaces, prefix) === uri;
  }

  private declarations(): [string, string][] {
    return this.attributeNames.flatMap((name, index): [string, string][] => {
      const prefix = declaredPrefix(name);
      return prefix === null ? [] : [[prefix, this.valueAt(index)]];
    });
  }
}

/** Takes the positions of a parent down through its children. `visit` gets each hit in order, and returns true to stop. */
export function searchBelow(
  steps: readonly Step[],
  children: readonly XmlNode[],
  parent: { positions: readonly number[]; namespaces: Namespaces },
  visit: (subject: TreeSubject, hit: Hit) => boolean,
): void {
  const open = [parent];
  let isDone = parent.positions.length === 0;
  const enter = (node: XmlNode): XmlNode[] | undefined => {
    if (isDone || node.type !== 'element') return undefined;
    const outer = open[open.length - 1];
    const subject = new TreeSubject(node, outer.namespaces);
    const { hits, positions } = descend(steps, outer.positions, subject);
    isDone = hits.some((hit) => visit(subject, hit));
    if (positions.length === 0) return undefined;
    open.push({ positions, namespaces: subject.namespaces });
    return node.children;
  };
  for (let index = 0; index < children.length && !isDone; index++) walk(children[index], enter, () => open.pop());
}
