/** Matches an end tag with its element by name, and repairs the nesting where they differ. */
import { shorten } from '../../../common/model/errors.ts';
import type { Cursor } from '../grammar/cursor.ts';
import { WITH_PARENT } from '../output.ts';
import { OFX_ADVICE } from '../reporter.ts';
import type { Dispatcher } from './dispatcher.ts';
import type { OpenElements } from './open-elements.ts';

/**
 * Recover mode always searches this many open elements for one that an end tag could close. It searches further only
 * while it has looked at fewer than this many for each byte read, so time stays linear however many end tags match nothing.
 */
const SEARCH_ALLOWANCE = 16;

export class EndTags {
  private readonly dispatcher: Dispatcher;
  private searched = 0;

  constructor(dispatcher: Dispatcher) {
    this.dispatcher = dispatcher;
  }

  /** @see https://www.w3.org/TR/xml/#GIMatch */
  close(cursor: Cursor, name: string, start: number): void {
    const { dispatcher } = this;
    const { elements } = dispatcher;
    const { depth, tags } = elements;
    const { settings, reporter, window } = cursor.context;
    const at = cursor.addressOf(start);
    const found = `</${shorten(name)}>`;
    if (depth > 0 && tags[depth - 1].name === name) {
      dispatcher.end(at);
    } else if (depth > 0) {
      const match = this.findOpen(name, window.offsetOf(at));
      const outcome =
        match < 0 ? 'It was skipped.' : `It was taken to close <${shorten(tags[match].name)}> and all inside it.`;
      const { repairer } = dispatcher;
      const isLeftToOutput = match >= 0 && repairer && depth - 1 - match <= (repairer.countHeld?.() ?? depth);
      if (!isLeftToOutput || tags[match].name !== name) {
        const problem = reporter.isMuted('mismatched-tag') ? '' : `${expectedEndTag(elements)}, but found ${found}`;
        cursor.repair('mismatched-tag', problem, start, outcome, tags[0].name === 'OFX' ? OFX_ADVICE : undefined);
      }
      if (match < 0) return;
      while (elements.depth > match + 1) dispatcher.end(at, WITH_PARENT);
      dispatcher.end(at);
    } else if (name && settings.structure === 'slice') {
      dispatcher.endUnopened(name, at);
    } else {
      const advice = "Use structure: 'slice' for part of a document, or mode: 'recover' to read on.";
      const problem = `Found ${found}, but no element is open`;
      cursor.repair('mismatched-tag', problem, start, 'It was skipped.', advice, { structure: 'slice' });
    }
  }

  /** The index of the innermost open element with this name, or failing that with it in another letter case, or -1. */
  private findOpen(name: string, offset: number): number {
    const { depth, tags } = this.dispatcher.elements;
    const reach = Math.max(SEARCH_ALLOWANCE, SEARCH_ALLOWANCE * offset - this.searched);
    const lowerCase = name.toLowerCase();
    let alike = -1;
    for (let index = depth - 1; index >= Math.max(0, depth - reach); index--) {
      const open = tags[index].name;
      this.searched++;
      if (open === name) return index;
      if (alike < 0 && open.length === name.length && open.toLowerCase() === lowerCase) alike = index;
    }
    return tags[0].name === name ? 0 : alike;
  }
}

export function expectedEndTag(elements: OpenElements): string {
  const { name } = elements.innermost;
  const { line, column } = elements.openingPlace();
  return `Expected </${shorten(name)}> to close the element opened on line ${line}, column ${column}`;
}
