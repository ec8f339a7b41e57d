/** Matches an end tag with its element by name, and repairs the nesting where they differ. */
import { shorten } from '../../common/errors.ts';
import type { Cursor } from './cursor.ts';
import type { Elements } from './elements.ts';

/**
 * How many open elements recover mode searches for one that an end tag could close. With a bound, time stays linear
 * however many end tags match nothing.
 */
const SEARCHED_ELEMENTS = 256;

/** @see https://www.w3.org/TR/xml/#GIMatch */
export function closeByName(cursor: Cursor, name: string, start: number, elements: Elements): void {
  const { depth, tags } = elements;
  const at = cursor.addressOf(start);
  if (depth > 0 && tags[depth - 1].name === name) {
    elements.close(at);
    return;
  }
  if (depth === 0 && name && cursor.context.settings.structure === 'slice') {
    elements.closeUnopened(name, at);
    return;
  }
  const found = `</${shorten(name)}>`;
  if (depth === 0) {
    const advice = "Use structure: 'slice' for part of a document, or mode: 'recover' to read on.";
    cursor.repair('mismatched-tag', `Found ${found}, but no element is open`, start, 'It was skipped.', advice);
    return;
  }
  const lowerCase = name.toLowerCase();
  let match = findOpen(elements, (open) => open === name);
  if (match < 0) match = findOpen(elements, (open) => open.length === name.length && open.toLowerCase() === lowerCase);
  const outcome =
    match < 0 ? 'It was skipped.' : `It was taken to close <${shorten(tags[match].name)}> and all inside it.`;
  const problem = cursor.context.reporter.isMuted('mismatched-tag')
    ? ''
    : `${expectedEndTag(elements)}, but found ${found}`;
  cursor.repair('mismatched-tag', problem, start, outcome);
  while (match >= 0 && elements.depth > match) elements.close(at);
}

export function expectedEndTag(elements: Elements): string {
  const { name } = elements.tags[elements.depth - 1];
  return `Expected </${shorten(name)}> to close the element opened on line ${elements.openingLine()}`;
}

/** The index of the innermost open element whose name passes, or -1. The root is always tried. */
function findOpen({ depth, tags }: Elements, passes: (name: string) => boolean): number {
  for (let index = depth - 1; index >= Math.max(0, depth - SEARCHED_ELEMENTS); index--) {
    if (passes(tags[index].name)) return index;
  }
  return passes(tags[0].name) ? 0 : -1;
}
