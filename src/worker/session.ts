/** One parse: answers each pull with a batch, reading only as far as that takes. */

import { type Fault, toFault, type XmlErrorCode } from '../common/model/errors.ts';
import type { Declaration, Place } from '../common/model/events.ts';
import { type Settings, settingsForTask } from '../common/model/settings.ts';
import { emptyBatch } from '../common/wire/batch.ts';
import type { Delivery, OpenRequest, Outcome, Task } from '../common/wire/protocol.ts';
import { SAMPLE_BYTES, suggestEncoding } from './input/encoding/suggest-encoding.ts';
import { readRange } from './input/read-blob.ts';
import { Intake } from './intake.ts';
import { BatchWriter } from './output/batch-writer.ts';
import { createOutput } from './output/create-output.ts';
import type { Scanner } from './scan/scanner.ts';
import { acquireScanner, releaseScanner } from './scan/scanners.ts';
import { Parser } from './xml/document/parser.ts';

/** A batch leaves at this size, which the main thread handles in a few milliseconds. */
const BATCH_BYTES: number = 384 * 1024;
/** The first batch is this small, so that it comes soon from code that is still cold. Each next one may be twice as large. */
const FIRST_BATCH_BYTES: number = 12 * 1024;
/** A batch also leaves, even empty, after this much input or expansion. That reports progress and bounds reading ahead. */
const WORK_PER_BATCH: number = 2 * 1024 * 1024;
/** How long an error waits for the rest of its line, for the excerpt. */
const EXCERPT_WAIT_MILLISECONDS = 50;
/** How long invalid bytes wait for more of their kind, to tell their encoding. */
const SAMPLE_WAIT_MILLISECONDS = 250;
/** The window keeps at least this much before a fault. */
const SAMPLED_BEFORE_BYTES = 160;
const START: Place = { line: 1, column: 1, offset: 0 };

export class Session {
  readonly intake: Intake;
  private readonly request: OpenRequest;
  private task: Task | null = null;
  private scanner: Scanner | null = null;
  private parser: Parser | null = null;
  private batch: BatchWriter | null = null;
  private opening: Promise<Fault | null> | null = null;
  private isConnected = false;
  private needsInput = false;
  private batchBytes: number = FIRST_BATCH_BYTES;
  private isClosed = false;

  constructor(request: OpenRequest) {
    this.request = request;
    this.intake = new Intake(request, {
      warn: (code: XmlErrorCode, problem: string, advice?: string): void => {
        // An encoding is named at the start of its document, and the input stage does not know where a later one starts.
        const isAtStart = code !== 'archive' && request.settings.structure !== 'sequence';
        this.parser?.reporter.warn(code, problem, isAtStart ? START : null, advice);
      },
      // The parser has read all that comes before a later declaration by the time that it is decoded.
      placeOfOpening: (): Place =>
        this.parser?.declaration === undefined ? START : this.parser.window.placeOf(this.parser.window.position),
    });
  }

  start(task: Task): void {
    this.task = task;
  }

  async declaration(): Promise<Outcome<Declaration | null> | null> {
    const fault = await this.open();
    const value = this.parser?.declaration;
    return value !== undefined ? { value } : fault && { fault };
  }

  /** One at a time. `null` once closed. */
  async pull(spare: ArrayBuffer | null): Promise<Delivery | null> {
    let fault = await this.open();
    let done = fault !== null;
    const { parser } = this;
    if (parser && !done && !this.isClosed) {
      try {
        done = await this.fillBatch(parser);
        if (this.isClosed) return null;
        if (done) parser.finish(false);
        parser.settle();
      } catch (error) {
        fault = await this.conclude(error);
        done = true;
      }
    }
    if (this.isClosed) return null;
    const batch = this.batch?.take(spare) ?? emptyBatch();
    const warnings = parser?.reporter.take(done) ?? [];
    return { batch, warnings, bytesRead: this.intake.input.bytesRead, declaration: parser?.declaration, done, fault };
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.intake.close();
    // Whatever is under way looks at `isClosed` on waking, before it touches the heap again.
    if (this.scanner) releaseScanner(this.scanner);
  }

  /** Reads as far as the declaration, once. */
  private open(): Promise<Fault | null> {
    this.opening ??= this.readOpening().then(
      () => null,
      (error) => this.conclude(error),
    );
    return this.opening;
  }

  private async readOpening(): Promise<void> {
    const { settings } = this.request;
    const external = await readExternal(settings);
    const scanner = await acquireScanner(this.request.scanner);
    if (this.isClosed) {
      releaseScanner(scanner);
      return;
    }
    const parser = new Parser(scanner, settings, this.intake.input, external);
    this.batch = new BatchWriter(scanner, parser.window, parser.view.spans);
    if (this.request.usesBuiltins) this.batch.longFrom = 0;
    this.scanner = scanner;
    this.parser = parser;
    do {
      this.intake.noteTry(parser);
      while (!this.isClosed && !(await this.intake.supply(parser, true)));
    } while (!this.isClosed && !parser.readOpening());
  }

  /** Says whether the document is finished. */
  private async fillBatch(parser: Parser): Promise<boolean> {
    const { intake } = this;
    const batch = this.batch as BatchWriter;
    if (!this.isConnected) {
      const task = this.task as Task;
      const settings = settingsForTask(this.request.settings, task.kind === 'events');
      const output = createOutput(task, { ...parser.view, settings, batch, kernel: this.scanner?.kernel });
      parser.connect(settings, output, () => batch.settle());
      this.isConnected = true;
    }
    const { work } = parser;
    const { received } = intake;
    const { batchBytes } = this;
    this.batchBytes = Math.min(2 * batchBytes, BATCH_BYTES);
    while (batch.size < batchBytes && Math.max(parser.work - work, intake.received - received) < WORK_PER_BATCH) {
      if (this.needsInput) {
        const hasNews = parser.work > work || intake.received > received;
        const shouldTry = await intake.supply(parser, !hasNews);
        if (this.isClosed) break;
        if (!shouldTry) {
          if (hasNews && intake.queue.isStarved) break;
          continue;
        }
      }
      const progress = parser.advance(batchBytes / 4);
      if (progress === 'done') return true;
      this.needsInput = progress === 'needs-input';
      if (this.needsInput) intake.noteTry(parser);
    }
    return false;
  }

  /** Finishes the batch after an error, and gives the fault with its excerpt. */
  private async conclude(error: unknown): Promise<Fault | null> {
    const { parser } = this;
    if (this.isClosed) return null;
    const fault = toFault(error);
    if (!parser) return fault;
    parser.finish(true);
    parser.settle();
    const hasExcerpt = fault.excerpt !== '';
    fault.excerpt ||= parser.window.excerpt(fault);
    while (
      !hasExcerpt &&
      parser.window.isExcerptCutShort(fault) &&
      (await this.intake.supplyWithin(parser, EXCERPT_WAIT_MILLISECONDS))
    ) {
      if (this.isClosed) return null;
      fault.excerpt = parser.window.excerpt(fault);
    }
    const isNotUtf8 = fault.code === 'invalid-bytes' && this.intake.input.encoding === 'utf-8';
    if (isNotUtf8 && fault.remedy?.mode === 'recover') await this.addEncodingAdvice(parser, fault);
    return fault;
  }

  private async addEncodingAdvice(parser: Parser, fault: Fault): Promise<void> {
    const { window, heap } = parser.view;
    const from = Math.max(0, fault.offset - SAMPLED_BEFORE_BYTES);
    const deadline = performance.now() + SAMPLE_WAIT_MILLISECONDS;
    while (window.offsetOf(window.end) < from + SAMPLE_BYTES && !window.isFinal) {
      if (!(await this.intake.supplyWithin(parser, deadline - performance.now()))) break;
    }
    if (this.isClosed) return;
    const start = from - window.offsetOf(0);
    const encoding = suggestEncoding(heap.bytes.subarray(start, Math.min(window.end, start + SAMPLE_BYTES)));
    if (!encoding) return;
    fault.message += ` The bytes suggest encoding: '${encoding}'.`;
    fault.remedy = { encoding };
  }
}

/** The parser cannot wait, so Blobs are read before it starts. */
async function readExternal({ external }: Settings): Promise<Map<string, string | Uint8Array>> {
  const contents = new Map<string, string | Uint8Array>();
  for (const [id, content] of external) {
    const isBlob = typeof content !== 'string' && !ArrayBuffer.isView(content);
    contents.set(id, isBlob ? await readRange(content, 0, content.size) : content);
  }
  return contents;
}
