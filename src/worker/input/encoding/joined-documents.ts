/**
 * Gives each of several joined documents its own encoding. The output is cut before anything that looks like the opening
 * of one, so that the parser, which has by then seen all that precedes it, can say whether it is.
 */
import { concat, leadingText, NO_BYTES, viewOf } from '../bytes.ts';
import type { BeginsDocument, InputRequest } from '../document-input.ts';
import { UTF_8 } from './labels.ts';
import { findRootAhead, ROOT_REACH } from './root-ahead.ts';
import { Transcoder } from './transcoder.ts';

const OPENINGS: readonly string[] = ['\xef\xbb\xbf', '\xff\xfe', '\xfe\xff', '<?xml ', '<?xml\t', '<?xml\r', '<?xml\n'];

/** After UTF-8 this changes nothing, so a log of many small documents is not cut into as many chunks. */
const UTF8_OPENING: RegExp = /^(\xef\xbb\xbf)?<\?xml version=.1\.\d.( encoding=.utf-8.| ?\?>| standalone=.\w+. ?\?>)/i;
const UTF8_OPENING_BYTES = 48;

export class JoinedDocuments {
  /** That of the current document. */
  transcoder: Transcoder;
  isAboutToAsk = false;
  beginsDocument: BeginsDocument | null;
  private readonly context: InputRequest;
  /** The end of the last chunk, where it may be the start of an opening. */
  private held: Uint8Array = NO_BYTES;

  constructor(context: InputRequest, beginsDocument: BeginsDocument | null = null) {
    this.beginsDocument = beginsDocument;
    this.transcoder = new Transcoder(context);
    this.context = context;
  }

  /** The parser must have consumed each piece before the next is asked for. */
  *decode(chunk: Uint8Array, last: boolean): Generator<Uint8Array, void> {
    const { settings, charset } = this.context;
    const { beginsDocument } = this;
    const isSequence = settings.structure === 'sequence';
    const recovers = settings.mode === 'recover';
    // The option and the charset speak for the whole input.
    if (!(isSequence || recovers) || settings.encoding !== null || charset?.outranks || !beginsDocument) {
      return yield this.transcoder.decode(chunk, last);
    }
    const bytes = this.held.length ? concat(this.held, chunk) : chunk;
    let start = 0;
    let at = findSuspect(bytes, 0);
    for (; at < bytes.length; at = findSuspect(bytes, at + 1)) {
      const text = leadingText(bytes.subarray(at), UTF8_OPENING_BYTES);
      if (!OPENINGS.some((opening) => text.startsWith(opening))) {
        if (!last && OPENINGS.some((opening) => opening.startsWith(text))) break;
        continue;
      }
      if (this.changesNothing(text)) continue;
      this.isAboutToAsk = true;
      yield this.transcoder.decode(bytes.subarray(start, at), false, true);
      this.isAboutToAsk = false;
      start = at;
      if (this.changesNothing(text) || !this.transcoder.canEnd) continue;
      if (!(isSequence && beginsDocument(null))) {
        const ahead = bytes.subarray(at, at + ROOT_REACH);
        const root = recovers ? findRootAhead(this.decodeOnTrial(ahead)) : '';
        if (root === null && !last && ahead.length < ROOT_REACH) break;
        if (!root || !beginsDocument(root)) continue;
      }
      yield this.transcoder.decode(NO_BYTES, true);
      this.transcoder = new Transcoder(this.context);
    }
    this.held = concat(bytes.subarray(at));
    yield this.transcoder.decode(bytes.subarray(start, at), last);
  }

  private decodeOnTrial(bytes: Uint8Array): Uint8Array {
    return new Transcoder({ ...this.context, warn: (): void => {} }).decode(bytes, false, true);
  }

  private changesNothing(opening: string): boolean {
    // Each document has its own trial of UTF-8.
    if (this.context.settings.fallbackEncoding !== null) return false;
    return this.transcoder.canEnd && this.transcoder.encoding.name === UTF_8.name && UTF8_OPENING.test(opening);
  }
}

/** The next place where the first two bytes of an opening stand, or the first one if it is the last of all. */
function findSuspect(bytes: Uint8Array, from: number): number {
  const view = viewOf(bytes);
  const end = bytes.length - 1;
  for (let index = from; index < end; ) {
    let ahead = index;
    for (; ahead + 16 <= end; ahead += 16) {
      if (
        (carries(view, ahead) | carries(view, ahead + 4) | carries(view, ahead + 8) | carries(view, ahead + 12)) &
        0x40404040
      )
        break;
    }
    for (index = Math.max(index, ahead - 2); index < Math.min(end, ahead + 16); index++) {
      const pair = view.getUint16(index);
      if (pair === 0x3c3f || pair === 0xefbb || pair === 0xfffe || pair === 0xfeff) return index;
    }
  }
  return from <= end && (bytes[end] === 0x3c || bytes[end] >= 0xef) ? end : bytes.length;
}

/**
 * Among the first three bytes of each opening, one has its low six bits set: "?", 0xBF or 0xFF. Adding 1 to those bits
 * then carries into the seventh, which this does for four bytes at once.
 */
function carries(view: DataView, index: number): number {
  return (view.getInt32(index, true) & 0x3f3f3f3f) + 0x01010101;
}
