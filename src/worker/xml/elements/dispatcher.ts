/** Takes tags and text from both readers, has the rules applied to them, and calls the output. */
import type { Namespaces } from '../../../common/model/events.ts';
import type { TaskSettings } from '../../../common/model/settings.ts';
import { isHtmlName } from '../../../common/text/html-names.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import { MAX_PLAIN_DEPTH } from '../../memory/layout.ts';
import type { Spans } from '../../memory/spans.ts';
import { escapingOf } from '../../memory/spans.ts';
import type { Context } from '../context.ts';
import type { Entities } from '../entities/entities.ts';
import { CUT_OFF, type Output, type ParserState, type Repair, type Repairer } from '../output.ts';
import type { Inherited } from './inherited.ts';
import { OpenElements } from './open-elements.ts';
import { StartRules } from './start-rules.ts';
import type { Tag, TagTable } from './tags.ts';
import { TextLimit } from './text-limit.ts';

export class Dispatcher implements ParserState {
  readonly elements: OpenElements;
  readonly textLimit: TextLimit;
  /** Set by `connect`, before any tag is read. */
  output: Output = null as unknown as Output;
  repairer: Repairer | null = null;
  private readonly context: Context;
  private readonly spans: Spans;
  private readonly tags: TagTable;
  private readonly rules: StartRules;
  private readonly maxDepth: number;

  constructor(context: Context, spans: Spans, tags: TagTable, entities: Entities) {
    this.elements = new OpenElements(context.window);
    this.context = context;
    this.spans = spans;
    this.tags = tags;
    this.rules = new StartRules(context, spans, tags, entities);
    this.textLimit = new TextLimit(context);
    this.maxDepth = context.settings.limits.depth;
  }

  get preservesSpace(): boolean {
    return this.elements.inherited.preservesSpace;
  }

  get namespaces(): Namespaces {
    return this.elements.inherited.namespaces;
  }

  get expandedBytes(): number {
    return this.context.counters.expandedBytes;
  }

  connect(output: Output, settings: TaskSettings): void {
    this.output = output;
    this.repairer = output.repairer ?? null;
    if (settings.splitText === Infinity) this.textLimit.maxBytes = settings.limits.tokenBytes;
  }

  /** Whether elements that the scanner found plain may go to `run` here. */
  takesRuns(): boolean {
    const { depth } = this.elements;
    if (this.repairer?.takesRuns?.() === false) return false;
    return this.namespaces === this.tags.plainScope && depth > 0 && depth + MAX_PLAIN_DEPTH <= this.maxDepth;
  }

  /** Plain elements change nothing here, so their tokens go straight to the output. */
  run(from: number, to: number): void {
    this.textLimit.bytes = 0;
    this.output.run(from, to);
  }

  /** Whether this tag may go to `startPlain` here. */
  isPlain(tag: Tag): boolean {
    if (this.repairer?.beforeStart) return false;
    return tag.plainIn === this.namespaces && tag.space < 0 && this.elements.depth < this.maxDepth;
  }

  startPlain(tag: Tag, values: number, at: number): void {
    this.enter(tag, values, at, this.elements.inherited);
  }

  /** `end` is for `Repairer.beforeStart`. `addresses` are those of the attributes, where the reader knows them. */
  start(tag: Tag, values: number, at: number, end: number, addresses?: number[]): void {
    const { elements, rules } = this;
    this.context.isNotice &&= isHtmlName(tag.name);
    const written = this.repairer?.beforeStart?.(tag, at, end);
    if (written) {
      this.storeText(encodeUtf8(written), at);
      return;
    }
    if (elements.depth >= this.maxDepth) this.repairer?.splitRecords?.();
    if (elements.depth >= this.maxDepth) this.context.reporter.exceed('depth', 'Elements are nested deeper than', at);
    const complete = rules.apply(tag, values, at, elements.inherited, addresses);
    this.enter(complete, rules.values, at, rules.inherited);
  }

  /** Ends the innermost element. */
  end(at: number, repair?: Repair): void {
    this.textLimit.bytes = 0;
    this.output.end(this.elements.innermost, at, repair);
    this.elements.pop();
  }

  /** The document ends inside elements. */
  cutOff(at: number): void {
    this.output.cutOff(at);
    while (this.elements.depth > 0) this.end(at, CUT_OFF);
  }

  /** An end tag in a slice, for an element that was opened before the slice begins. */
  endUnopened(name: string, at: number): void {
    this.textLimit.bytes = 0;
    this.output.end(this.tags.get(name, []), at);
  }

  text(start: number, end: number, escaping: number, blank: boolean, at: number): void {
    this.textLimit.add(end - start, at);
    this.output.text(start, end, escaping, blank, at);
  }

  /** For text that is not in the window. */
  storeText(bytes: Uint8Array, at: number): void {
    if (!bytes.length) return;
    const start = this.spans.store(bytes);
    this.text(start, start + bytes.length, escapingOf(bytes), false, at);
  }

  cdata(opens: boolean, at: number): void {
    this.textLimit.bytes = 0;
    this.output.cdata(opens, at);
  }

  node(event: Parameters<Output['node']>[0], at: number): void {
    this.textLimit.bytes = 0;
    this.output.node(event, at);
  }

  /** Keeps the places that a message may need, before the window moves. */
  keepPlaces(): void {
    this.elements.keepPlaces();
    this.textLimit.keepPlace();
  }

  /** Empties the table of tags, when it is full or when the DTD that applied to them changes. */
  forgetTags(): void {
    this.elements.forgetNodes();
    this.tags.clear();
  }

  private enter(tag: Tag, values: number, at: number, inherited: Inherited): void {
    this.elements.push(tag, at, inherited);
    this.textLimit.bytes = 0;
    this.output.start(tag, values, at);
  }
}
