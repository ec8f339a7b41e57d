/** Lays events out in lines, where whitespace can be told from content. */
import type { XmlEvent } from '../../common/model/events.ts';
import { isBlank, preservesSpace } from '../../common/text/whitespace.ts';

/** The document, or an element. */
type Container = { hasText: boolean; hasMarkup: boolean };

/**
 * An element is laid out if it holds only markup and line breaks with their indentation. Any other is passed on as it
 * is, descendants included. A blank without a line break counts as text, since it may be the one in `<b>a</b> <i>b</i>`.
 */
export function indent(events: XmlEvent[], unit: string, followsDeclaration: boolean): XmlEvent[] {
  const [document, ...elements] = findContainers(events);
  if (document.hasText) return events;
  const laidOut: XmlEvent[] = [];
  let nextElement = 0;
  let depth = 0;
  let verbatimDepth = 0;
  for (const event of events) {
    if (verbatimDepth === 0) {
      if (event.type === 'text') continue;
      if (event.type === 'end' && depth > 0) depth--;
      if (laidOut.length > 0 || followsDeclaration) laidOut.push({ type: 'text', text: `\n${unit.repeat(depth)}` });
    } else if (event.type === 'end') {
      verbatimDepth--;
    }
    if (event.type === 'start') {
      const { hasText, hasMarkup } = elements[nextElement++];
      if (verbatimDepth > 0 || hasText || !hasMarkup) verbatimDepth++;
      else depth++;
    }
    laidOut.push(event);
  }
  return laidOut;
}

/** The document first, then the elements in the order that they start. */
function findContainers(events: XmlEvent[]): Container[] {
  const containers: Container[] = [{ hasText: false, hasMarkup: false }];
  const open = [...containers];
  for (const event of events) {
    const parent = open[open.length - 1];
    if (event.type === 'end') {
      if (open.length > 1) open.pop();
    } else if (event.type === 'cdata' || event.type === 'text') {
      parent.hasText ||= event.type === 'cdata' || !isLayout(event.text);
    } else {
      parent.hasMarkup = true;
      if (event.type !== 'start') continue;
      const element = { hasText: preservesSpace(event.attributes ?? {}, false), hasMarkup: false };
      containers.push(element);
      open.push(element);
    }
  }
  return containers;
}

function isLayout(text: string): boolean {
  return text === '' || (isBlank(text) && text.includes('\n'));
}
