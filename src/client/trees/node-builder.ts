/** Folds events into nodes. */
import type { XmlEvent, XmlStartEvent } from '../../common/model/events.ts';
import type { XmlElement, XmlNode } from '../../common/model/nodes.ts';

/**
 * An element is made at its end, when its children are known. An array that grew by `push` would keep room for at least
 * 17, and the garbage collector's work on what a tree keeps is most of what a tree costs.
 */
export class NodeBuilder {
  /** Finished nodes that have no parent yet: those at the top, then the children of each open element. */
  readonly nodes: XmlNode[] = [];
  private readonly open: XmlStartEvent[] = [];
  private readonly firstChildren: number[] = [];

  get depth(): number {
    return this.open.length;
  }

  add(event: XmlEvent): void {
    if (event.type === 'start') {
      this.open.push(event);
      this.firstChildren.push(this.nodes.length);
    } else if (event.type === 'end') {
      this.close();
    } else {
      this.nodes.push(event);
    }
  }

  /** Ends the innermost open element. A slice may have none open, and then there is nothing to end. */
  close(): void {
    const start = this.open.pop();
    if (!start) return;
    const { nodes } = this;
    const first = this.firstChildren.pop() as number;
    const count = nodes.length - first;
    const children = count === 0 ? [] : count === 1 ? [nodes.pop() as XmlNode] : nodes.splice(first);
    nodes.push(elementOf(start, children));
  }
}

/** Each form is a literal of its own, since copying an object and adding a key is several times slower. */
function elementOf(start: XmlStartEvent, children: XmlNode[]): XmlElement {
  const { name, attributes, uri, localName, namespaces, line, column, offset } = start;
  const type = 'element';
  if (line === undefined) {
    return namespaces
      ? { type, name, attributes, children, uri, localName, namespaces }
      : { type, name, attributes, children };
  }
  return namespaces
    ? { type, name, attributes, children, uri, localName, namespaces, line, column, offset }
    : { type, name, attributes, children, line, column, offset };
}
