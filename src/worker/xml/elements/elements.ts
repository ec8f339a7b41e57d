/** The open elements and what they pass down. Both readers hand their tags and text here, on the way to the output. */
import type { Namespaces, Place } from '../../../common/model/events.ts';
import { NO_NAMESPACES } from '../../../common/model/namespaces.ts';
import type { TaskSettings } from '../../../common/model/settings.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import { EQUALS } from '../../memory/ascii.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import type { Heap } from '../../memory/heap.ts';
import { MAX_PLAIN_DEPTH } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import type { Context } from '../context.ts';
import type { Entities } from '../entities/entities.ts';
import type { Output, ParserState } from '../output.ts';
import { NamespaceRules } from './namespace-rules.ts';
import { TagRules } from './tag-rules.ts';
import type { Tag, TagTable } from './tags.ts';

/** In `openedAt` and `textAt`: the address has left the window, and its place was kept instead. */
const PLACED = -1;
const PRESERVE: Uint8Array = /* @__PURE__ */ encodeUtf8('preserve');
const DEFAULT: Uint8Array = /* @__PURE__ */ encodeUtf8('default');

export class Elements implements ParserState {
  depth = 0;
  /** The first `depth` are the open ones. */
  readonly tags: Tag[] = [];
  preservesSpace = false;
  namespaces: Namespaces = NO_NAMESPACES;
  refusedText = false;
  /** Where the careful reader found the attributes of the tag that it is opening. */
  attributeAddresses: number[] | null = null;
  /** Set by `connect`, before any tag is read. */
  output: Output = null as unknown as Output;
  private readonly context: Context;
  private readonly heap: Heap;
  private readonly spans: Spans;
  private readonly table: TagTable;
  private readonly entities: Entities;
  private readonly namespaceRules: NamespaceRules;
  private readonly maxDepth: number;
  private readonly openedAt: number[] = [];
  private readonly openedOnLine: number[] = [];
  /** What to go back to when the element that changed it closes, and that element's depth. */
  private readonly outer: { depth: number; preservesSpace: boolean; namespaces: Namespaces }[] = [];
  private changedAtDepth = 0;
  /** The tag that is being opened with care, for placing its attributes. */
  private current: { count: number; values: number; at: number } = { count: 0, values: 0, at: 0 };
  private maxTextBytes = 0;
  private textBytes = 0;
  private textAt = 0;
  private textPlace: Place | null = null;

  constructor(context: Context, heap: Heap, spans: Spans, table: TagTable, entities: Entities) {
    this.context = context;
    this.heap = heap;
    this.spans = spans;
    this.table = table;
    this.entities = entities;
    this.maxDepth = context.settings.limits.depth;
    this.namespaceRules = new NamespaceRules(context, spans, (index) => this.attributeAddress(index));
  }

  get expandedBytes(): number {
    return this.entities.expansion.bytes;
  }

  connect(output: Output, settings: TaskSettings): void {
    this.output = output;
    this.maxTextBytes = settings.splitText === Infinity ? settings.limits.tokenBytes : Infinity;
  }

  /** Whether `openPlain` will do. */
  isPlain(tag: Tag): boolean {
    return tag.plainIn === this.namespaces && this.depth < this.maxDepth;
  }

  /** Whether `run` will do for elements that the scanner found plain. */
  takesRuns(): boolean {
    return this.namespaces === this.table.markedIn && this.depth > 0 && this.depth + MAX_PLAIN_DEPTH <= this.maxDepth;
  }

  /** Plain elements change nothing here, so their tokens go straight to the output. */
  run(from: number, to: number): void {
    this.textBytes = 0;
    this.output.run(from, to);
  }

  openPlain(tag: Tag, values: number, at: number): void {
    this.tags[this.depth] = tag;
    this.openedAt[this.depth++] = at;
    this.textBytes = 0;
    this.output.start(tag, values, at);
  }

  /** Applies the limits, the DTD, `xml:space` and namespaces, and marks a tag that none of them touch as plain. */
  open(tag: Tag, written: number, at: number): void {
    const { reporter, settings } = this.context;
    if (this.depth >= this.maxDepth) reporter.exceed('depth', 'Elements are nested deeper than', at);
    tag.rules ??= new TagRules(tag, this.entities.dtd, this.table);
    const { rules } = tag;
    const { complete } = rules;
    if (complete.attributeNames.length > settings.limits.attributes) {
      reporter.exceed('attributes', 'With its defaults, an element has more attributes than', at);
    }
    let { preservesSpace, namespaces } = this;
    if (settings.namespaces) this.current = { count: tag.attributeNames.length, values: written, at };
    if (rules.defaultBytes) this.entities.expansion.add(rules.defaultBytes, at);
    const values = rules.completeValues(written, this.heap, this.spans);
    if (rules.space >= 0) {
      const span = values + rules.space * 3;
      preservesSpace = this.spans.equalsAt(span, PRESERVE) || (preservesSpace && !this.spans.equalsAt(span, DEFAULT));
    }
    if (settings.namespaces) namespaces = this.namespaceRules.enter(rules, values, namespaces);

    const hasNamespaceWork = settings.namespaces && (tag.declarations.length > 0 || rules.checkedIn !== namespaces);
    if (complete === tag && !rules.tokenized.length && rules.space < 0 && !hasNamespaceWork) tag.plainIn = namespaces;
    if (preservesSpace !== this.preservesSpace || namespaces !== this.namespaces) {
      this.outer.push({ depth: this.changedAtDepth, preservesSpace: this.preservesSpace, namespaces: this.namespaces });
      this.changedAtDepth = this.depth + 1;
      this.preservesSpace = preservesSpace;
      this.namespaces = namespaces;
    }
    this.openPlain(complete, values, at);
  }

  close(at: number): void {
    this.textBytes = 0;
    this.output.end(this.tags[this.depth - 1], at);
    if (this.depth-- === this.changedAtDepth) this.restoreOuter();
  }

  text(start: number, end: number, escaping: number, blank: boolean, at: number): void {
    if (this.textBytes === 0) this.textAt = at;
    this.textBytes += end - start;
    if (this.textBytes > this.maxTextBytes) this.refuseText();
    this.output.text(start, end, escaping, blank, at);
  }

  /** An end tag in a slice, for an element that was opened before the slice begins. */
  closeUnopened(name: string, at: number): void {
    this.textBytes = 0;
    this.output.end(this.table.get(name, []), at);
  }

  markCdata(opens: boolean, at: number): void {
    this.textBytes = 0;
    this.output.cdata(opens, at);
  }

  node(event: Parameters<Output['node']>[0], at: number): void {
    this.textBytes = 0;
    this.output.node(event, at);
  }

  /** The line of the innermost open element. */
  openingLine(): number {
    const at = this.openedAt[this.depth - 1];
    return at === PLACED ? this.openedOnLine[this.depth - 1] : this.context.window.placeOf(at).line;
  }

  /** Keeps the places that a message may need, before the window moves. */
  keepPlaces(): void {
    const { window } = this.context;
    let first = this.depth;
    while (first > 0 && this.openedAt[first - 1] !== PLACED) first--;
    for (let index = first; index < this.depth; index++) {
      this.openedOnLine[index] = window.placeOf(this.openedAt[index]).line;
      this.openedAt[index] = PLACED;
    }
    if (this.textBytes === 0 || this.textAt === PLACED) return;
    this.textPlace = window.placeOf(this.textAt);
    this.textAt = PLACED;
  }

  /** Empties the table of tags, after which the open elements' end tags are matched by name. */
  forgetTags(): void {
    for (let index = 0; index < this.depth; index++) this.tags[index].nameNode = -1;
    this.table.clear();
  }

  private restoreOuter(): void {
    const outer = this.outer.pop() as (typeof this.outer)[number];
    this.changedAtDepth = outer.depth;
    this.preservesSpace = outer.preservesSpace;
    this.namespaces = outer.namespaces;
  }

  private refuseText(): never {
    const { reporter } = this.context;
    this.refusedText = true;
    const where = this.textAt === PLACED ? this.textPlace : this.textAt;
    return reporter.exceed(
      'tokenBytes',
      'A text has more bytes than',
      where,
      ' With splitText, events bring it in pieces.',
    );
  }

  /** The scanner notes only where values are, so the name is found by walking back from one. */
  private attributeAddress(index: number): number {
    const { count, values, at } = this.current;
    if (index < 0 || index >= count) return at;
    if (this.attributeAddresses) return this.attributeAddresses[index];
    const { bytes, words } = this.heap;
    let address = words[values + index * 3] - 2;
    while (isSpace(bytes[address]) || bytes[address] === EQUALS) address--;
    while (!isSpace(bytes[address])) address--;
    return address + 1;
  }
}
