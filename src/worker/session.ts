/** One parse: answers each pull with a batch, reading only as far as that takes. */

import { type Fault, inEntry, toFault, type XmlErrorCode } from '../common/model/errors.ts';
import type { Declaration, Place } from '../common/model/events.ts';
import { type Settings, settingsForTask } from '../common/model/settings.ts';
import { emptyBatch } from '../common/wire/batch.ts';
import type { Delivery, OpenRequest, Outcome, Task } from '../common/wire/protocol.ts';
import type { Seek } from '../common/wire/row-index.ts';
import type { Joined } from '../common/wire/segments.ts';
import { explainFault } from './explain-fault.ts';
import type { Formats } from './input/archive/context.ts';
import { readRange } from './input/read-blob.ts';
import { Intake } from './intake.ts';
import { FIRST_PLACE } from './memory/input-window.ts';
import { BatchWriter } from './output/batch-writer.ts';
import { createOutput } from './output/create-output.ts';
import { createFirstPass } from './output/repair/first-pass.ts';
import type { Notes } from './output/repair/notes.ts';
import { passingOver } from './pass-over.ts';
import type { Scanner } from './scan/scanner.ts';
import { acquireScanner, releaseScanner } from './scan/scanners.ts';
import { beginIndex, type TakeUpdate } from './seeking/indexer.ts';
import type { Brief, Report } from './splitting/brief.ts';
import { maySplit } from './splitting/eligibility.ts';
import { Lead } from './splitting/lead.ts';
import { SegmentReader } from './splitting/segment-reader.ts';
import { DocumentParser } from './xml/document/parser.ts';
import type { External } from './xml/entities/external-texts.ts';
import type { Output } from './xml/output.ts';

/** A batch leaves at this size, which the main thread handles in a few milliseconds. */
const BATCH_BYTES: number = 384 * 1024;
/** The main thread only copies a table, so its batches are fewer and larger. */
const TABLE_BATCH_BYTES: number = 1024 * 1024;
/** The first batch is this small, so that it comes soon from code that is still cold. Each next one may be twice as large. */
const FIRST_BATCH_BYTES: number = 12 * 1024;
/** What a call of `onInvalid` weighs in a batch. */
const INVALID_VALUE_BYTES = 256;
/** A batch also leaves, even empty, after this much input or expansion. That reports progress and bounds reading ahead. */
const WORK_PER_BATCH: number = 2 * 1024 * 1024;

export class Session {
  readonly intake: Intake;
  /** Set if this session reads segments of another's parse. */
  segmentReader: SegmentReader | undefined;
  private readonly request: OpenRequest;
  /** The source is a list of files, or `entries` is on. Faults then name their document. */
  private readonly hasMany: boolean;
  /** With `lookAhead`: a parse of the same source, which is read to its end before this one makes its output. */
  private readonly firstPass: Session | undefined;
  /** The output of such a first pass. */
  private notes: (Output & Notes) | undefined;
  private task: Task | null = null;
  private scanner: Scanner | null = null;
  private parser: DocumentParser | null = null;
  private batch: BatchWriter | null = null;
  private external!: External;
  private takeIndexUpdate: TakeUpdate | undefined;
  /** Set if the parse may be split. */
  private lead: Lead | undefined;
  private opening: Promise<Fault | null> | null = null;
  private isConnected = false;
  private needsInput = false;
  private batchBytes: number = FIRST_BATCH_BYTES;
  private isFinished = false;
  private isClosed = false;

  constructor(request: OpenRequest, formats: Formats, isFirstPass?: boolean) {
    this.request = request;
    if (request.settings.lookAhead && !isFirstPass) this.firstPass = new Session(request, formats, true);
    this.hasMany = Array.isArray(request.blob) || !!request.settings.entries;
    this.intake = new Intake(
      request,
      {
        zipEntries: (request.segment?.brief as Brief | undefined)?.zipEntries,
        warn: (code: XmlErrorCode, problem: string, advice?: string): void => {
          // An encoding is named at the start of its document, and the input stage does not know where a later one starts.
          const place = code !== 'archive' && request.settings.structure !== 'sequence' ? FIRST_PLACE : null;
          this.parser?.reporter.warn(code, problem, place, advice, this.hasMany ? this.intake.input.latestEntry : null);
        },
        // The parser has read all that comes before a later declaration by the time that it is decoded.
        placeOfOpening: (): Place =>
          this.parser?.isPastOpening ? this.parser.window.placeOf(this.parser.window.position) : FIRST_PLACE,
      },
      formats,
    );
  }

  start(task: Task): void {
    const brief = this.request.segment?.brief as Brief | undefined;
    // The rows that come of replaying a checkpoint are the lead's.
    this.task = brief ? ({ ...task, skip: brief.guess?.checkpoint[0] ?? 0, index: undefined } as Task) : task;
    this.firstPass?.start(task);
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
    let report: Report | undefined;
    const { parser } = this;
    if (parser && !done && !this.isClosed) {
      try {
        done = await this.fillBatch(parser);
        if (this.isClosed) return null;
        if (done && !this.segmentReader) this.finish(parser);
        report = done ? this.segmentReader?.report() : undefined;
        if (report) done = false;
        parser.flush();
      } catch (error) {
        fault = await this.conclude(error);
        done = true;
      }
    }
    if (this.isClosed) return null;
    const indexUpdate = this.takeIndexUpdate?.(done && !fault);
    // The batch of a count has one word, which is its number of rows.
    if (indexUpdate && (this.task as Seek).isCount) this.batch?.word(indexUpdate.rows - indexUpdate.firstRow);
    const batch = this.batch?.take(spare) ?? emptyBatch();
    const warnings = parser?.reporter.take(done) ?? [];
    const invalidValues = parser?.reporter.invalidValues.splice(0) ?? [];
    const { bytesRead } = this.intake.input;
    return {
      batch,
      warnings,
      invalidValues,
      indexUpdate,
      segments: this.lead?.takeSegments(),
      report,
      // Each of two passes counts for half.
      bytesRead: Math.ceil((bytesRead + (this.firstPass ?? this).intake.input.bytesRead) / 2),
      declaration: parser?.declaration,
      done,
      fault,
    };
  }

  join(report: Report | undefined): Joined | null {
    const { lead } = this;
    if (!lead?.join(report)) return null;
    const { input, received } = this.intake;
    const indexUpdate = (this.takeIndexUpdate as TakeUpdate)(false);
    return {
      indexUpdate,
      bytesRead: input.items ? input.bytesRead : Math.max(input.bytesRead, received),
      segments: lead.takeSegments(),
    };
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.lead?.join(undefined);
    this.segmentReader?.assign();
    this.intake.close();
    this.firstPass?.close();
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
    this.external = await readExternal(settings);
    const scanner = await acquireScanner(this.request.scanner);
    if (this.isClosed) {
      releaseScanner(scanner);
      return;
    }
    const parser = new DocumentParser(scanner, settings, this.intake.input, this.external);
    this.batch = new BatchWriter(scanner, parser.window);
    if (this.request.usesBuiltins) this.batch.longFrom = 0;
    this.scanner = scanner;
    this.parser = parser;
    if (this.hasMany) parser.reporter.currentEntry = (): string | null => this.intake.input.entry;
    while (!this.isClosed && !parser.isPastOpening && !this.isFinished) {
      try {
        this.intake.noteTry(parser);
        while (!this.isClosed && !(await this.intake.supply(parser, true)));
        if (!this.isClosed) parser.readOpening();
      } catch (error) {
        await this.passOver(parser, error);
      }
    }
    parser.declaration ??= null;
  }

  /** Returns whether the last document is finished, or the segment is at an end. */
  private async fillBatch(parser: DocumentParser): Promise<boolean> {
    const { intake, firstPass } = this;
    const batch = this.batch as BatchWriter;
    const task = this.task as Task;
    if (!this.isConnected) {
      // This parse meets the first pass's warnings and fault in its turn, so those are dropped.
      if (firstPass && (!(await firstPass.pull(null))?.done || this.isClosed)) return false;
      firstPass?.close();
      await this.connect(parser, batch, task);
    }
    const { lead } = this;
    const role = lead ?? this.segmentReader;
    if (role && (await role.resume()) && !this.isClosed) await this.skipDocument(parser);
    const { work } = parser;
    const { received } = intake;
    const { batchBytes } = this;
    this.batchBytes = Math.min(2 * batchBytes, task.kind === 'records' && task.table ? TABLE_BATCH_BYTES : BATCH_BYTES);
    while (
      !this.isFinished &&
      !this.isClosed &&
      batch.size + parser.reporter.invalidValues.length * INVALID_VALUE_BYTES < batchBytes &&
      Math.max(parser.work - work, intake.received - received) < WORK_PER_BATCH
    ) {
      try {
        if (lead?.isDue(this.needsInput)) {
          await lead.prepare();
          if (lead.offerEnded) break;
          continue;
        }
        if (this.needsInput) {
          if (intake.received === intake.cut) return true;
          const hasNews = parser.work > work || intake.received > received;
          const shouldTry = await intake.supply(parser, !hasNews);
          if (this.isClosed) break;
          if (!shouldTry) {
            if (hasNews && intake.queue.isStarved) break;
            continue;
          }
        } else if (intake.bytesBeforeOverlap(parser) === 0 && parser.isBetweenConstructs) {
          await intake.supplyEarly(parser);
          if (this.isClosed) break;
        }
        // Within the overlap, the parser reads on until it is between constructs.
        const progress = parser.advance(Math.min(batchBytes / 4, intake.bytesBeforeOverlap(parser) || Infinity));
        this.needsInput = progress === 'needs-input';
        if (this.needsInput) intake.noteTry(parser);
        if (progress === 'done') this.endDocument(parser);
      } catch (error) {
        await this.passOver(parser, error);
      }
      if (this.segmentReader?.hasSomethingToSay) return true;
    }
    return this.isFinished;
  }

  private async connect(parser: DocumentParser, batch: BatchWriter, task: Task): Promise<void> {
    const { request, intake, firstPass } = this;
    const isClosed = (): boolean => this.isClosed;
    const settings = settingsForTask(request.settings, task.kind === 'events');
    const context = { ...parser.view, settings, batch, kernel: this.scanner?.kernel };
    if (settings.lookAhead && !firstPass) this.notes = createFirstPass(context);
    parser.connect(settings, this.notes ?? createOutput(task, context, firstPass?.notes), () => batch.flush());
    this.isConnected = true;
    if (!('skip' in task)) return;
    const [takeUpdate, checkpoints] = await beginIndex(task, request, this.external, parser, intake, isClosed);
    this.takeIndexUpdate = takeUpdate;
    if (isClosed()) return;
    if (request.segment) {
      // A table's header has come from the lead.
      batch.take(null);
      this.batchBytes = BATCH_BYTES;
      this.segmentReader = new SegmentReader(request as Required<OpenRequest>, parser, intake, isClosed);
    } else if (maySplit(request, task, intake.input)) {
      this.lead = new Lead(request, task.skip, parser, intake, checkpoints);
    }
  }

  private endDocument(parser: DocumentParser): void {
    this.isFinished = !this.intake.input.hasNext;
    if (!this.isFinished) parser.beginDocument();
  }

  /** Leaves out one of many documents, where the options ask for that. Any other fault is thrown again. */
  private async passOver(parser: DocumentParser, error: unknown): Promise<void> {
    const fault = toFault(error);
    const warning = this.hasMany && !this.isClosed && passingOver(fault, this.request, parser);
    if (!warning) throw error;
    parser.reporter.warn(warning.code, warning.problem, null, fault.message);
    await this.skipDocument(parser);
  }

  private async skipDocument(parser: DocumentParser): Promise<void> {
    await this.intake.skipDocument(parser);
    if (!this.isClosed) this.endDocument(parser);
  }

  private finish(parser: DocumentParser): void {
    // What the output has left to say concerns all the documents.
    parser.reporter.currentEntry = (): null => null;
    parser.finish(false);
  }

  /** Finishes the batch after an error, and gives the fault with its excerpt. */
  private async conclude(error: unknown): Promise<Fault | null> {
    const { parser } = this;
    if (this.isClosed) return null;
    const fault = toFault(error);
    if (!parser) return fault;
    parser.finish(true);
    parser.flush();
    const { structure, fallbackEncoding } = this.request.settings;
    const suggestsFallback = (this.hasMany || structure === 'sequence') && fallbackEncoding === null;
    await explainFault(fault, parser, this.intake, () => this.isClosed, suggestsFallback);
    return inEntry(fault, parser.reporter.currentEntry());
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
