/** Drives documents through the scanner and the two readers. It is given bytes, and never waits for any. */
import type { Declaration, Place } from '../../../common/model/events.ts';
import type { Settings, TaskSettings } from '../../../common/model/settings.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import type { InputFeedback } from '../../input/document-input.ts';
import { EXCLAMATION } from '../../memory/ascii.ts';
import { isTail } from '../../memory/characters.ts';
import { InputWindow } from '../../memory/input-window.ts';
import { CUT_SHORT, FAR_ENOUGH, KEEPS_CDATA, MAX_SCAN_BYTES, STOP_REASON, TREE_FULL } from '../../memory/layout.ts';
import { Spans } from '../../memory/spans.ts';
import type { Scanner } from '../../scan/scanner.ts';
import type { Context } from '../context.ts';
import type { Counters } from '../counters.ts';
import { Dispatcher } from '../elements/dispatcher.ts';
import type { OpenElements } from '../elements/open-elements.ts';
import { TagTable } from '../elements/tags.ts';
import { Entities } from '../entities/entities.ts';
import type { External } from '../entities/external-texts.ts';
import { Cursor, INCOMPLETE } from '../grammar/cursor.ts';
import type { Output, ParserView, Repair, Resumable } from '../output.ts';
import { Reporter } from '../reporter.ts';
import { GrammarReader, TOO_LONG } from './grammar-reader.ts';
import { Substitutes } from './substitutes.ts';
import { TokenReader } from './token-reader.ts';
import { TopLevel } from './top-level.ts';

export type ReadingState = 'paused' | 'needs-input' | 'done';

/** Short, since a tag is not known to be plain until its first use has been read. */
const FIRST_SCAN = 4096;
/** After more than this was scanned in vain, scans start this short and double, so that frequent faults waste little. */
const SHORTEST_SCAN = 64;
/** Bytes of input times bytes of context that one step may cover, since every few bytes may be a row that repeats it all. */
const STEP_AREA: number = 2 ** 26;
/** How far past `limits.tokenBytes` the grammar reader may look, to tell one construct from another. */
const LOOKAHEAD = 256;

export class DocumentParser {
  readonly window: InputWindow;
  readonly reporter: Reporter;
  readonly view: ParserView;
  readonly topLevel: TopLevel;
  readonly elements: OpenElements;
  /** Called once the places of the open elements are known, and never after the end or a fault. */
  beforeWindowMoves: (() => void) | null = null;
  /** That of the first document. `undefined` until `readOpening` has finished. */
  declaration: Declaration | null | undefined;
  /** The current document has been read as far as its declaration. */
  isPastOpening = false;
  private readonly scanner: Scanner;
  private readonly context: Context;
  private readonly dispatcher: Dispatcher;
  private readonly document: Cursor;
  private readonly substitutes: Substitutes;
  private readonly tokenReader: TokenReader;
  private readonly grammarReader: GrammarReader;
  private output: Output | null = null;
  private flushBatch: (() => void) | null = null;
  private scanBytes: number = FIRST_SCAN;
  /** The offset up to which the input is known to hold only valid characters, and by which version's rules. */
  private checkedTo = 0;
  private checkedAsXml11 = false;
  /** The work of making calls that the output had held back. */
  private caughtUp = 0;
  /** The current document has been read to its end. */
  private isFinished = false;

  constructor(scanner: Scanner, settings: Settings, input: InputFeedback, external: External) {
    const { heap } = scanner;
    heap.words[KEEPS_CDATA >> 2] = Number(settings.include.includes('cdata'));
    const window = new InputWindow(scanner);
    const counters: Counters = {
      rows: 0,
      expandedBytes: 0,
      warnings: new Map(),
      doubts: 0,
      changedAt: [],
      kinds: [],
    };
    const reporter = new Reporter(window, counters, settings);
    const context: Context = {
      settings,
      reporter,
      counters,
      window,
      input,
      isNotice: settings.mode === 'recover',
      xml11: false,
      standalone: false,
      refusedText: false,
    };
    const spans = new Spans(heap, scanner.kernel);
    const tags = new TagTable(heap, settings.limits);
    const entities = new Entities(context, external);
    const dispatcher = new Dispatcher(context, spans, tags, entities);
    const topLevel = new TopLevel(context, entities, {
      forgetTags: (): void => dispatcher.forgetTags(),
      restartPlaces: (markBytes: number): void => this.restartPlaces(markBytes),
    });
    this.window = window;
    this.reporter = reporter;
    this.view = {
      state: dispatcher,
      openElements: dispatcher.elements,
      endEarly: (at: number, repair: Repair): void => {
        dispatcher.end(at, repair);
        dispatcher.elements.lowerEntityDepths();
      },
      document: context,
      heap,
      window,
      spans,
      tags,
      reporter,
      counters,
    };
    this.scanner = scanner;
    this.context = context;
    this.dispatcher = dispatcher;
    this.topLevel = topLevel;
    this.elements = dispatcher.elements;
    this.document = new Cursor(context, heap.bytes, null);
    this.substitutes = new Substitutes(context, heap, tags, entities);
    this.tokenReader = new TokenReader(settings.include, spans, tags, dispatcher, topLevel);
    this.grammarReader = new GrammarReader(this.document, spans, tags, entities, dispatcher, topLevel);
    input.watchParser((root) => this.beginsDocument(root));
  }

  /** Bytes read, expanded and replayed so far. */
  get work(): number {
    return this.window.offsetOf(this.window.position) + this.context.counters.expandedBytes + this.caughtUp;
  }

  /** Neither an entity nor a repair is under way. Both hold addresses that `append` would make untrue. */
  get isBetweenConstructs(): boolean {
    return !this.grammarReader.isMidway && !this.dispatcher.repairer?.isBehind?.();
  }

  get finders(): readonly Resumable[] {
    return this.output?.finders ?? [];
  }

  /** The open elements from this depth inward are of use only with all their content, being records or values. */
  get wholeDepth(): number {
    return Math.min(...this.finders.map(({ wholeDepth }) => wholeDepth));
  }

  /** Before the first `advance`. `flushBatch` follows each `output.flush`, to use the spans that the output has passed on. */
  connect(settings: TaskSettings, output: Output, flushBatch: () => void): void {
    this.output = output;
    this.flushBatch = flushBatch;
    this.dispatcher.connect(output, settings);
  }

  /** After one of many documents. The output, the table of tags and the heap serve them all. */
  beginDocument(): void {
    const { window, dispatcher, topLevel } = this;
    // Only a slice, and a page of HTML that was passed over, end with elements open.
    if (dispatcher.elements.depth > 0) dispatcher.cutOff(window.position);
    dispatcher.repairer?.catchUp?.(Infinity);
    for (const finder of this.finders) finder.beginDocument();
    // How much has arrived of a document that is passed over depends on timing, which later offsets must not.
    if (!topLevel.hasAnyRoot) [window.end, this.checkedTo] = [window.position, 0];
    topLevel.beginFile();
    this.flush();
    window.beginDocument();
    this.isPastOpening = this.isFinished = false;
  }

  append(chunk: Uint8Array): void {
    this.flush();
    this.dispatcher.keepPlaces();
    this.beforeWindowMoves?.();
    this.window.append(chunk);
  }

  /**
   * Goes on at a place between two constructs in the same open element, with the last `length` of these bytes. What is
   * left unread can only be text that waited to see what follows it.
   */
  jump(bytes: Uint8Array, length: number, place: Place): void {
    const { window, topLevel } = this;
    // Between the documents of a sequence, whatever comes next forgets the prolog of the one that was passed over.
    if (place.offset > window.offsetOf(window.position)) topLevel.hasRoot = topLevel.hasAnyRoot = true;
    this.append(bytes);
    window.jump(length, place);
    this.checkedTo = this.dispatcher.textLimit.bytes = 0;
  }

  /** Reads as far as the declaration, which needs no output. Returns whether there was enough input. */
  readOpening(): boolean {
    // Each of many documents begins so, and finding out by trying would cost a throw.
    if (!this.window.unread && !this.window.isFinal) return false;
    return this.tryReading(() => {
      const declaration = this.topLevel.parseOpening(this.document);
      if (this.declaration === undefined) this.declaration = declaration;
      this.isPastOpening = true;
    });
  }

  /** Pauses after about this many bytes were read or expanded, so that a batch can leave. */
  advance(bytes: number): ReadingState {
    const { window, grammarReader, topLevel } = this;
    const { elements, repairer } = this.dispatcher;
    const step = (): void => grammarReader.step();
    if (!this.isPastOpening && !this.readOpening()) return 'needs-input';
    for (const { work } = this; this.work < work + Math.min(bytes, this.longestStep); ) {
      this.caughtUp += repairer?.catchUp?.(Math.min(bytes, this.longestStep)) ?? 0;
      if (repairer?.isBehind?.()) continue;
      if (this.isFinished) return 'done';
      if (window.position === window.end && grammarReader.cursor === this.document) {
        if (!window.isFinal) return 'needs-input';
        this.tryReading(() => grammarReader.finish());
        this.isFinished = true;
        if (!repairer?.isBehind?.()) return 'done';
        continue;
      }
      const canScan = !grammarReader.isMidway && (elements.depth > 0 || topLevel.takesTokens);
      const next = canScan ? this.scan() : 'grammar';
      if (repairer?.isBehind?.()) continue;
      if (next === 'input' || (next === 'grammar' && !this.tryReading(step))) return 'needs-input';
    }
    return 'paused';
  }

  finish(failed: boolean): void {
    this.beforeWindowMoves = null;
    this.output?.finish(failed);
  }

  /** Finishes with every span and address, so that the window can move or the batch can leave. */
  flush(): void {
    this.output?.flush();
    this.flushBatch?.();
    this.view.spans.clear();
  }

  private beginsDocument(root: string | null): boolean {
    const { grammarReader, window } = this;
    const unread = this.scanner.heap.bytes.subarray(window.position, window.end);
    if (grammarReader.isMidway) return false;
    if (root === null) return this.dispatcher.elements.depth === 0 && unread.every(isSpace);
    // A declaration ends a tag that was cut off, but not a comment.
    return unread[1] !== EXCLAMATION && grammarReader.restartsFor(root, window.end);
  }

  private restartPlaces(markBytes: number): void {
    this.flush();
    this.dispatcher.keepPlaces();
    this.window.restart(markBytes);
    this.document.bytes = this.scanner.heap.bytes;
  }

  private get longestStep(): number {
    return Math.ceil(STEP_AREA / (1 + ((this.dispatcher.repairer?.output ?? this.output)?.contextBytes ?? 0)));
  }

  /** Takes what the scanner can, and returns what is needed next. */
  private scan(): 'scan' | 'grammar' | 'input' {
    const { window, scanner } = this;
    const from = window.position;
    const limit = this.scanLimit();
    this.view.tags.setScope(this.dispatcher.namespaces);
    this.substitutes.beforeScan(from);
    const end = scanner.scan(from, from + Math.min(this.scanBytes, this.longestStep), limit);
    this.substitutes.afterScan();
    const reason = scanner.heap.words[STOP_REASON >> 2];
    const refused = this.tokenReader.read();
    window.position = refused || end;
    if (!refused) this.scanBytes = Math.min(this.scanBytes * 2, MAX_SCAN_BYTES);
    else if (end - refused > SHORTEST_SCAN) this.scanBytes = SHORTEST_SCAN;
    if (refused) return 'grammar';
    if (reason === TREE_FULL) this.dispatcher.forgetTags();
    if (reason === FAR_ENOUGH || reason === TREE_FULL || end === window.end) return 'scan';
    return reason === CUT_SHORT && limit === window.end && !window.isFinal ? 'input' : 'grammar';
  }

  /** The scanner sees only valid characters, and too few of them to pass `limits.tokenBytes`. */
  private scanLimit(): number {
    const { window, scanner } = this;
    const { xml11, settings } = this.context;
    const offset = window.offsetOf(window.position);
    // XML 1.1 allows fewer characters as they stand, so what was checked by its rules need not be checked again.
    if (xml11 && !this.checkedAsXml11) this.checkedTo = 0;
    const known = window.position + Math.max(0, this.checkedTo - offset);
    let limit = known < window.end ? scanner.check(known, window.end, xml11 || this.checkedAsXml11) : known;
    this.checkedAsXml11 ||= xml11;
    this.checkedTo = window.offsetOf(limit);
    if (limit - window.position <= settings.limits.tokenBytes) return limit;
    limit = window.position + settings.limits.tokenBytes;
    while (isTail(scanner.heap.bytes[limit])) limit--;
    return limit;
  }

  /** Returns whether there was enough input. If not, the attempt leaves no trace. */
  private tryReading(read: () => void): boolean {
    const { window, reporter, document } = this;
    const { counters } = this.context;
    const expandedBefore = counters.expandedBytes;
    document.bytes = this.scanner.heap.bytes;
    document.position = window.position;
    document.end = Math.min(window.end, window.position + reporter.limits.tokenBytes + LOOKAHEAD);
    document.isFinal = window.isFinal && document.end === window.end;
    reporter.commit();
    try {
      read();
    } catch (thrown) {
      if (thrown !== INCOMPLETE) throw thrown;
      reporter.rollBack();
      counters.expandedBytes = expandedBefore;
      if (document.end === window.end) return false;
      reporter.exceed('tokenBytes', TOO_LONG, window.position);
    }
    window.position = document.position;
    return true;
  }
}
