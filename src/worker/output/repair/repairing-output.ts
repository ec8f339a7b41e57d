/**
 * Stands between the parser and an output in recover mode. An event cannot be taken back, but a record is delivered
 * only at its end. So the calls for a record are held until then, when it is known which end tags are missing.
 *
 *     the input            <e><id>1<name>x</name></e>
 *     the parser's calls   <e><id>1<name>x</name></id></e>    kept in a `CallLog`
 *     the output's calls   <e><id>1</id><name>x</name></e>    made by the replay, which asks `LikelyEnds` where `id` ends
 */
import type { XmlIncludedEvent } from '../../../common/model/events.ts';
import { SPAN_END, SPAN_ESCAPING, SPAN_WORDS } from '../../memory/layout.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import { type Output, type Repair, WITH_PARENT } from '../../xml/output.ts';
import type { OutputContext } from '../context.ts';
import {
  BLANK_CALL,
  CallLog,
  EXPANDED,
  HELD_END,
  OTHER_CALL,
  SPLIT,
  START_CALL,
  TEXT_CALL,
  UNCLOSED,
} from './call-log.ts';
import { createReplay } from './replay.ts';

/** More entries than this are replayed in steps, between which a batch can leave. */
const REPLAYED_AT_ONCE = 4096;
/** What an entry counts for, in bytes of the parser's work. */
const ENTRY_WORK = 16;
/** The tags that repairs may look at for each one that is held. */
const LOOKS_PER_TAG = 64;
/** The window doubles, and must fit the heap. */
const MAX_HELD_BYTES = 400_000_000;

/** A tree has no path, so every element outside a held one is a candidate. */
export function createRepairingOutput(
  context: OutputContext,
  isTree: boolean,
  createOutput: (context: OutputContext) => Output,
): Output {
  const { heap, window, spans, settings, state, openElements } = context;
  const log = new CallLog(window, spans);
  const replay = createReplay(context, log, createOutput);
  const { models, likelyEnds, output, cutOff } = replay;
  /** The entries that start the open elements of the held record, which is the first. Empty while nothing is held. */
  let held: number[] = [];
  let heldKinds = 0;
  /** The bytes read and expanded before the held record. */
  let bytesBefore = 0;
  /** The last count of expanded bytes that the log has. */
  let loggedExpansion = 0;
  /** Stays set if the output throws. */
  let isReplaying = false;

  return {
    finders: output.finders,
    repairer: {
      output,
      isBehind: (): boolean => replay.position < countReleased(),
      countHeld: (): number => held.length,
      takesRuns: (): boolean => log.length === 0 && !isTree,
      splitRecords,
      catchUp,
    },

    start(tag: Tag, values: number, at: number): void {
      const model = models.of(tag);
      if (held.length && model.kinds & ~heldKinds) {
        // A record that holds another kind may be of any size, unless its name has been seen closed without that one.
        const record = models.open[models.open.length - held.length];
        if (record !== model && (!record.closed || record.children.has(model))) held = [];
      }
      if (!held.length) {
        replayUpTo(Infinity);
        heldKinds = isTree ? 1 : (output.beginsRecord?.(tag, values) ?? 0);
        bytesBefore = bytesAt(at);
        likelyEnds.allowance = 0;
      }
      likelyEnds.allowance += LOOKS_PER_TAG;
      models.enter(model);
      noteExpansion(at);
      if (heldKinds) held.push(log.length);
      log.add(START_CALL, at, tag);
      const { words } = heap;
      for (let span = values; span < values + tag.attributeNames.length * SPAN_WORDS; span += SPAN_WORDS) {
        log.addSpan(BLANK_CALL, words[span], words[span + SPAN_END], words[span + SPAN_ESCAPING], at);
      }
      afterTag(at);
    },

    end(tag: Tag, at: number, repair?: Repair): void {
      models.leave(!repair);
      noteExpansion(at);
      if (held.length) {
        log.link(held.pop() as number, repair ? UNCLOSED : START_CALL, log.length);
        log.add(HELD_END, at);
      } else {
        log.add(OTHER_CALL, at, (address: number) => replay.endUnheld(tag, address, repair === WITH_PARENT));
      }
      // The ancestor's own end has more to teach the content models before any repair is chosen.
      if (!repair) afterTag(at);
    },

    text(start: number, end: number, escaping: number, blank: boolean, at: number): void {
      const isBlank = blank || spans.skipSpace(start, end, escaping) === end;
      if (!isBlank) models.noteText();
      noteExpansion(at);
      log.addSpan(isBlank ? BLANK_CALL : TEXT_CALL, start, end, escaping, at);
      replayIfShort();
    },

    /** Plain elements are well-formed, so they need not be held. */
    run(from: number, to: number): void {
      replay.state.expandedBytes = state.expandedBytes;
      replay.named += models.readRun(context, from, to);
      output.run(from, to);
    },

    cdata(opens: boolean, at: number): void {
      addOther(at, (address) => output.cdata(opens, address));
    },

    node(event: Exclude<XmlIncludedEvent, { type: 'cdata' }>, at: number): void {
      addOther(at, (address) => output.node(event, address));
    },

    cutOff(at: number): void {
      held = [];
      addOther(at, cutOff);
    },

    flush(): void {
      window.keptFrom = replay.position < log.length ? window.offsetOf(log.address(replay.position)) : Infinity;
      output.flush();
    },

    finish(failed: boolean): void {
      if (!isReplaying) {
        if (failed) splitRecords();
        held = [];
        try {
          replayUpTo(Infinity);
        } catch (error) {
          if (!failed) throw error;
        }
      }
      output.finish(failed);
    },
  };

  /** The entries before this one wait for nothing. */
  function countReleased(): number {
    return held.length ? held[0] : log.length;
  }

  /** Ends an open record before the next of its name, so that `<e>1<e>2</e>` becomes `<e>1</e><e>2</e>`. */
  function splitRecords(): void {
    const { open } = models;
    const depth = open.length - held.length;
    const record = open[depth];
    // In a tree only the roots of a sequence are records.
    const isRecord = !isTree || (depth === 0 && settings.structure === 'sequence');
    if (!record || !isRecord || record.children.has(record)) return;
    const { name } = log.value<Tag>(held[0]);
    const hasName = (index: number): boolean => log.kind(index) >= START_CALL && log.value<Tag>(index).name === name;
    let count = 0;
    for (; count < held.length && hasName(held[count]); count++) {
      let next = held[count] + 1;
      while (next < log.length && !hasName(next)) next = log.skip(next);
      if (next >= log.length) break;
      log.link(held[count], SPLIT, next);
    }
    if (count === 0) return;
    held = count < held.length && hasName(held[count]) ? held.slice(count) : [];
    if (held.length) bytesBefore = bytesAt(log.address(held[0]));
    models.remove(depth, count);
    openElements.remove(depth, count);
  }

  function catchUp(bytes: number): number {
    // Comments and faults can fill the window without a tag among them.
    checkSize(window.position, 2);
    return replayUpTo(bytes / ENTRY_WORK) * ENTRY_WORK;
  }

  function afterTag(at: number): void {
    checkSize(at, 1);
    replayIfShort();
  }

  /** Past so many times `limits.tokenBytes`, makes the one repair that needs no certainty, or else stops holding. */
  function checkSize(at: number, times: number): void {
    const [record] = held;
    const size = record === undefined ? 0 : bytesAt(at) - bytesBefore;
    const isOverLimit = size > times * settings.limits.tokenBytes;
    if (isOverLimit && !isTree) splitRecords();
    if ((isOverLimit || size > MAX_HELD_BYTES) && held[0] === record) held = [];
  }

  function bytesAt(at: number): number {
    return window.offsetOf(at) + state.expandedBytes;
  }

  function addOther(at: number, call: (address: number) => void): void {
    noteExpansion(at);
    log.add(OTHER_CALL, at, call);
    replayIfShort();
  }

  function noteExpansion(at: number): void {
    const { expandedBytes } = state;
    if (expandedBytes !== loggedExpansion) log.add(EXPANDED, at, expandedBytes);
    loggedExpansion = expandedBytes;
  }

  function replayIfShort(): void {
    if (countReleased() - replay.position <= REPLAYED_AT_ONCE) replayUpTo(Infinity);
  }

  /** Replays about this many of the released entries, and returns how many it did. */
  function replayUpTo(count: number): number {
    const from = replay.position;
    const to = Math.min(countReleased(), from + count);
    if (to <= from) return 0;
    isReplaying = true;
    while (replay.position < to) replay.step();
    isReplaying = false;
    replay.position = log.dropBefore(replay.position);
    return to - from;
  }
}
