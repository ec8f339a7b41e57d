/** Flattens whatever the writer is given into events. */
import type { XmlEvent } from '../../common/model/events.ts';
import type { XmlElement, XmlNode } from '../../common/model/nodes.ts';
import { showValue } from '../platform/platform-types.ts';
import { walk } from '../trees/walk.ts';

/** An event stands for itself, and an element for all that it holds. */
export function emitEvents(item: XmlEvent | XmlNode, emit: (event: XmlEvent) => void): void {
  if (!isElement(item)) {
    emit(item);
    return;
  }
  walk<XmlNode>(
    item,
    (node) => {
      if (!isElement(node)) {
        emit(node);
        return undefined;
      }
      const { name, attributes, uri, namespaces, children } = node;
      if (!Array.isArray(children)) {
        throw new TypeError(`Expected the children of <${name}> to be an array, but found ${showValue(children)}.`);
      }
      emit({ type: 'start', name, attributes, uri, namespaces });
      return children;
    },
    (element) => emit({ type: 'end', name: (element as XmlElement).name }),
  );
}

function isElement(item: XmlEvent | XmlNode): item is XmlElement {
  if (item?.type) return item.type === 'element';
  throw new TypeError(
    `Expected an event or a node, but found ${showValue(item)}. toElement() makes one of plain data.`,
  );
}
