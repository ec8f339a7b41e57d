/**
 * Lets the kernel apply the simplest parts of a DTD, which some files use in every record: an entity of text alone
 * that is the whole content of an element, as in `<pos>&noun;</pos>`, and the defaults of a tag. The kernel gets the text
 * or the defaults ready made, as a substitute, so that such elements can be plain.
 * `../../memory/layout.ts` draws a substitute. Whatever is not given one, or finds no budget, takes the general path.
 */
import { AMPERSAND, LESS_THAN, RIGHT_BRACKET } from '../../memory/ascii.ts';
import type { Heap } from '../../memory/heap.ts';
import {
  ENTITIES,
  LITERAL,
  MAX_ATTRIBUTES,
  MAX_SUBSTITUTED_BYTES,
  NO_SUBSTITUTE,
  PARENT,
  SPAN_WORDS,
  SUBSTITUTE,
  SUBSTITUTE_BUDGET,
  SUBSTITUTE_SPANS,
  WANTED_SUBSTITUTE,
} from '../../memory/layout.ts';
import { escapingOf } from '../../memory/spans.ts';
import { nodeWord } from '../../scan/name-tree.ts';
import type { Context } from '../context.ts';
import type { TagTable } from '../elements/tags.ts';
import type { Entities } from '../entities/entities.ts';

/** Of all the substitutes of one parse. */
const MAX_BYTES: number = 256 * 1024;
/** The size of a record counts substituted bytes a scan early, which must be too little to matter. */
const LEAST_TOKEN_BYTES: number = 128 * MAX_SUBSTITUTED_BYTES;

export class Substitutes {
  private readonly context: Context;
  private readonly heap: Heap;
  private readonly tags: TagTable;
  private readonly entities: Entities;
  private budget = 0;
  private bytes = 0;

  constructor(context: Context, heap: Heap, tags: TagTable, entities: Entities) {
    this.context = context;
    this.heap = heap;
    this.tags = tags;
    this.entities = entities;
  }

  /** There is no budget near the limit on expansion, so that the general path finds the place that passes it. */
  beforeScan(at: number): void {
    const { settings, xml11, standalone } = this.context;
    const { dtd, expansion } = this.entities;
    const isWorthwhile = dtd.generalEntities.size + dtd.attributeLists.size > 0;
    // Repairs go back to the text as it was written.
    const isSimple =
      settings.mode !== 'recover' && !xml11 && !standalone && settings.limits.tokenBytes >= LEAST_TOKEN_BYTES;
    this.budget = isWorthwhile && isSimple && expansion.hasRoom(MAX_SUBSTITUTED_BYTES, at) ? MAX_SUBSTITUTED_BYTES : 0;
    this.heap.words[SUBSTITUTE_BUDGET >> 2] = this.budget;
    this.heap.words[WANTED_SUBSTITUTE >> 2] = 0;
  }

  /** Before the tokens are read. The node that the kernel asked about may be new, and is then asked about again. */
  afterScan(): void {
    const { heap } = this;
    this.context.counters.expandedBytes += this.budget - heap.words[SUBSTITUTE_BUDGET >> 2];
    const node = heap.words[WANTED_SUBSTITUTE >> 2];
    if (!node) return;
    const substitute = heap.words[nodeWord(node, PARENT)] === ENTITIES ? this.forEntity(node) : this.forDefaults(node);
    heap.words[nodeWord(node, SUBSTITUTE)] = substitute;
  }

  private forEntity(node: number): number {
    const text = this.entities.dtd.generalEntities.get(this.tags.nameOf(node))?.text;
    const isOnlyText = text?.length && ![AMPERSAND, LESS_THAN, RIGHT_BRACKET].some((byte) => text.includes(byte));
    return isOnlyText ? this.store(text.length, 0, [text]) : NO_SUBSTITUTE;
  }

  /** 0 if the tag has not been read yet. */
  private forDefaults(node: number): number {
    const rules = this.tags.scanned[node]?.rules;
    if (!rules) return 0;
    const { complete, defaults, defaultBytes } = rules;
    const names = complete.attributeNames;
    // A fault in a namespace would be placed by the attribute's value, which is not in the document.
    const isSimple = (name: string): boolean => name === 'xml:lang' || !/^xmlns|:/.test(name);
    const fits = defaults.length && names.length <= MAX_ATTRIBUTES && names.slice(-defaults.length).every(isSimple);
    const completeNode = fits && this.tags.addNode(complete);
    return completeNode ? this.store(defaultBytes, completeNode, defaults) : NO_SUBSTITUTE;
  }

  private store(cost: number, node: number, values: Uint8Array[]): number {
    const { heap } = this;
    const size = (SUBSTITUTE_SPANS + values.length * SPAN_WORDS) * 4;
    this.bytes += size + cost;
    if (this.bytes > MAX_BYTES || values.some((value) => escapingOf(value) !== LITERAL)) return NO_SUBSTITUTE;
    const address = heap.allocate(size + cost);
    let end = address + size;
    const spans = values.flatMap((value) => {
      heap.bytes.set(value, end);
      end += value.length;
      return [end - value.length, end, LITERAL];
    });
    heap.words.set([cost, node, values.length, ...spans], address >> 2);
    return address;
  }
}
