/** Drives one document through the scanner and the two readers. It is given bytes, and never waits for any. */
import type { Declaration } from '../../../common/model/events.ts';
import type { Settings, TaskSettings } from '../../../common/model/settings.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import { InputWindow } from '../../memory/input-window.ts';
import {
  CUT_SHORT,
  FAR_ENOUGH,
  KEEPS_CDATA,
  MAX_SCAN_BYTES,
  SCAN_STRETCH,
  STOP_REASON,
  TREE_FULL,
} from '../../memory/layout.ts';
import { Spans } from '../../memory/spans.ts';
import type { Scanner } from '../../scan/scanner.ts';
import type { Context } from '../context.ts';
import { Elements } from '../elements/elements.ts';
import { TagTable } from '../elements/tags.ts';
import { Entities } from '../entities/entities.ts';
import { Cursor, INCOMPLETE } from '../grammar/cursor.ts';
import type { Output, ParserView } from '../output.ts';
import { Reporter } from '../reporter.ts';
import { CarefulReader, type Parts, TOO_LONG } from './careful-reader.ts';
import { readTokens } from './token-reader.ts';
import { TopLevel } from './top-level.ts';

export type Progress = 'paused' | 'needs-input' | 'done';

/** After tokens were thrown away, scans start this short and double, so that frequent faults waste little. */
const SHORTEST_SCAN = 64;
/** How far past `limits.tokenBytes` the careful reader may look, to tell one construct from another. */
const LOOKAHEAD = 256;

export class Parser {
  readonly window: InputWindow;
  readonly reporter: Reporter;
  readonly view: ParserView;
  /** `undefined` until `readOpening` has finished. */
  declaration: Declaration | null | undefined;
  private readonly scanner: Scanner;
  private readonly parts: Parts;
  private readonly document: Cursor;
  private readonly carefulReader: CarefulReader;
  private output: Output | null = null;
  private settleBatch: (() => void) | null = null;
  private scanBytes = 4096;
  /** The offset up to which the input is known to be plain, and by which version's rules. */
  private checkedTo = 0;
  private checkedAsXml11 = false;

  constructor(scanner: Scanner, settings: Settings, input: Context['input'], external: Context['external']) {
    const { heap } = scanner;
    heap.words[KEEPS_CDATA >> 2] = Number(settings.include.includes('cdata'));
    const window = new InputWindow(scanner);
    const reporter = new Reporter(window, settings);
    const restartPlaces = (markBytes: number): void => {
      this.settle();
      this.parts.elements.keepPlaces();
      window.restart(markBytes);
      this.document.bytes = heap.bytes;
    };
    const context: Context = {
      settings,
      reporter,
      window,
      input,
      external,
      restartPlaces,
      xml11: false,
      standalone: false,
    };
    const spans = new Spans(heap);
    const tags = new TagTable(heap, settings.limits);
    const entities = new Entities(context);
    const elements = new Elements(context, heap, spans, tags, entities);
    const topLevel = new TopLevel(context, elements, entities);
    this.scanner = scanner;
    this.window = window;
    this.reporter = reporter;
    this.view = { state: elements, heap, window, spans, tags, reporter };
    this.parts = { context, heap, spans, tags, entities, elements, topLevel };
    this.document = new Cursor(context, heap.bytes, null);
    this.carefulReader = new CarefulReader(this.parts, this.document);
    input.watchParser(() => this.isBetweenDocuments);
  }

  /** Bytes read and bytes expanded so far. */
  get work(): number {
    return this.window.offsetOf(this.window.position) + this.parts.entities.expansion.bytes;
  }

  /** No element is open, and no markup is unfinished. */
  private get isBetweenDocuments(): boolean {
    const { heap, elements } = this.parts;
    const { position, end } = this.window;
    return elements.depth === 0 && !this.carefulReader.isMidway && heap.bytes.subarray(position, end).every(isSpace);
  }

  /** Before the first `advance`. `settleBatch` follows each `output.settle`, to use the spans that the output has passed on. */
  connect(settings: TaskSettings, output: Output, settleBatch: () => void): void {
    this.output = output;
    this.settleBatch = settleBatch;
    this.parts.elements.connect(output, settings);
  }

  append(chunk: Uint8Array): void {
    this.settle();
    this.parts.elements.keepPlaces();
    this.window.append(chunk);
  }

  /** Reads as far as the declaration, which needs no output. Says whether there was enough input. */
  readOpening(): boolean {
    return this.readCarefully(() => {
      this.declaration = this.parts.topLevel.parseOpening(this.document);
    });
  }

  /** Pauses after about this many bytes were read or expanded, so that a batch can leave. */
  advance(bytes: number): Progress {
    const { window, carefulReader } = this;
    const { elements, topLevel } = this.parts;
    const step = (): void => carefulReader.step();
    for (const enough = this.work + bytes; this.work < enough; ) {
      if (window.position === window.end && carefulReader.cursor === this.document) {
        if (!window.isFinal) return 'needs-input';
        this.readCarefully(() => carefulReader.finish());
        return 'done';
      }
      const canScan = !carefulReader.isMidway && (elements.depth > 0 || topLevel.takesTokens);
      const next = canScan ? this.scan() : 'care';
      if (next === 'input' || (next === 'care' && !this.readCarefully(step))) return 'needs-input';
    }
    return 'paused';
  }

  finish(failed: boolean): void {
    this.output?.finish(failed);
  }

  /** Finishes with every span and address, so that the window can move or the batch can leave. */
  settle(): void {
    this.output?.settle();
    this.settleBatch?.();
    this.parts.spans.clear();
  }

  /** Takes what the scanner can, and says what is needed next. */
  private scan(): 'scan' | 'care' | 'input' {
    const { window, scanner } = this;
    const from = window.position;
    const limit = this.scanLimit();
    this.parts.tags.markIn(this.parts.elements.namespaces);
    const end = scanner.scan(from, from + this.scanBytes, limit);
    const reason = scanner.heap.words[STOP_REASON >> 2];
    const refused = readTokens(this.parts);
    window.position = refused || end;
    this.scanBytes = refused ? SHORTEST_SCAN : Math.min(this.scanBytes * 2, MAX_SCAN_BYTES / SCAN_STRETCH);
    if (refused) return 'care';
    if (reason === TREE_FULL) this.parts.elements.forgetTags();
    if (reason === FAR_ENOUGH || reason === TREE_FULL || end === window.end) return 'scan';
    return reason === CUT_SHORT && limit === window.end && !window.isFinal ? 'input' : 'care';
  }

  /** The scanner sees only plain characters, and too few of them to pass `limits.tokenBytes`. */
  private scanLimit(): number {
    const { window, scanner } = this;
    const { xml11, settings } = this.parts.context;
    const offset = window.offsetOf(window.position);
    // XML 1.1 allows fewer characters as they stand, so what was checked by its rules needs no second look.
    if (xml11 && !this.checkedAsXml11) this.checkedTo = 0;
    const known = window.position + Math.max(0, this.checkedTo - offset);
    let limit = known < window.end ? scanner.check(known, window.end, xml11 || this.checkedAsXml11) : known;
    this.checkedAsXml11 ||= xml11;
    this.checkedTo = window.offsetOf(limit);
    if (limit - window.position <= settings.limits.tokenBytes) return limit;
    limit = window.position + settings.limits.tokenBytes;
    while ((scanner.heap.bytes[limit] & 0xc0) === 0x80) limit--;
    return limit;
  }

  /** Says whether there was enough input. If not, the attempt leaves no trace. */
  private readCarefully(read: () => void): boolean {
    const { window, reporter, document } = this;
    const { expansion } = this.parts.entities;
    const expandedBefore = expansion.bytes;
    document.bytes = this.parts.heap.bytes;
    document.position = window.position;
    document.end = Math.min(window.end, window.position + reporter.limits.tokenBytes + LOOKAHEAD);
    document.isFinal = window.isFinal && document.end === window.end;
    reporter.commit();
    try {
      read();
    } catch (thrown) {
      if (thrown !== INCOMPLETE) throw thrown;
      reporter.rollBack();
      expansion.bytes = expandedBefore;
      if (document.end === window.end) return false;
      reporter.exceed('tokenBytes', TOO_LONG, window.position);
    }
    window.position = document.position;
    return true;
  }
}
