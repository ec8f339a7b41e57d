/**
 * Reads characters from the window or from an entity's text, for the grammar reader. `peek…` looks, `skip…` passes
 * what may be there, and `consume…` takes what must be there.
 */
import { type Remedy, shorten, type XmlErrorCode } from '../../../common/model/errors.ts';
import { isName } from '../../../common/text/names.ts';
import { isSpace } from '../../../common/text/whitespace.ts';
import { CARRIAGE_RETURN, LINE_FEED } from '../../memory/ascii.ts';
import type { ByteBuilder } from '../../memory/byte-builder.ts';
import {
  allowedLength,
  decodeSequence,
  decodeUtf8,
  isLegal,
  isSpecialInXml11,
  isTail,
  sequenceLength,
} from '../../memory/characters.ts';
import type { Context } from '../context.ts';
import type { Entity } from './entity.ts';
import { describeCharacter, strayByte } from './stray-characters.ts';

/** Thrown on looking past what has arrived. The construct is read again, from its start, when there is more. */
export const INCOMPLETE: unique symbol = Symbol('incomplete');
/** Thrown in recover mode, after a warning, to give up on the construct. */
export const ABANDONED: unique symbol = Symbol('abandoned');
export const END_OF_INPUT = -1;

/** How a cursor on an entity came to be. */
export type Origin = {
  entity: Entity;
  parent: Cursor;
  /** The address, in the window, of the outermost reference. All faults inside are placed there. */
  at: number;
  depth: number;
  /** The path of the nearest external entity, or `null` while there is none. */
  path: string | null;
};

export class Cursor {
  bytes: Uint8Array;
  position = 0;
  end: number;
  /** Nothing follows `end`. */
  isFinal = true;
  readonly context: Context;
  /** `null` for the document. */
  readonly origin: Origin | null;
  /** Terminators that are known not to occur in the rest, so that recovering never looks for one twice. */
  missing = '';
  /** An internal entity's text was checked, and its line ends normalised, when it was declared. */
  private readonly isRaw: boolean;
  /** The bytes of the character last peeked at, or 0 if they are not valid. */
  private width = 0;
  private line = 1;
  private lineCountedTo = 0;

  constructor(context: Context, bytes: Uint8Array, origin: Origin | null) {
    this.context = context;
    this.bytes = bytes;
    this.end = bytes.length;
    this.origin = origin;
    this.isRaw = !origin || origin.entity.systemId !== null;
  }

  /** The address in the window that stands for a position here. */
  addressOf(position: number): number {
    return this.origin ? this.origin.at : position;
  }

  peek(ahead = 0): number {
    if (this.position + ahead < this.end) return this.bytes[this.position + ahead];
    if (this.isFinal) return END_OF_INPUT;
    throw INCOMPLETE;
  }

  /** `text` has a character for each byte. */
  startsWith(text: string): boolean {
    for (let index = 0; index < text.length; index++) if (this.peek(index) !== text.charCodeAt(index)) return false;
    return true;
  }

  skip(text: string): boolean {
    if (!this.startsWith(text)) return false;
    this.position += text.length;
    return true;
  }

  /** How far it is to the first of these bytes, or else to the end. */
  distanceTo(...bytes: number[]): number {
    let ahead = 0;
    while (this.peek(ahead) !== END_OF_INPUT && !bytes.includes(this.peek(ahead))) ahead++;
    return ahead;
  }

  /** The code point as written. Invalid bytes are an error here, or in recover mode a warning once they are consumed. */
  peekCharacter(): number {
    const lead = this.peek();
    this.width = 1;
    if (lead < 0x80) return lead;
    const length = sequenceLength(lead);
    let valid = 1;
    while (valid < length && isTail(this.peek(valid))) valid++;
    const code = decodeSequence(this.bytes, this.position, this.end);
    this.width = code < 0 ? 0 : length;
    return code < 0 ? strayByte(this, false).code : code;
  }

  /** Checks the character and normalises line ends. */
  consumeCharacter(): number {
    const start = this.position;
    const code = this.peekCharacter();
    this.position += this.width || strayByte(this, true).width;
    const { xml11 } = this.context;
    if (!this.isRaw || this.width === 0) return code;
    if (code === CARRIAGE_RETURN) {
      if (this.peek() === LINE_FEED || (xml11 && this.startsWith('\xc2\x85'))) this.consumeCharacter();
      return LINE_FEED;
    }
    if (this.isXml11LineEnd(code)) {
      this.context.window.hasXml11LineEnds = true;
      return LINE_FEED;
    }
    if (!isLegal(code) || (xml11 && isSpecialInXml11(code))) {
      const rule = xml11 && code > 0 && code < 0xa0 ? 'XML 1.1 allows only as a reference' : 'XML does not allow';
      const problem = `Found the character ${describeCharacter(code)}, which ${rule}`;
      this.repair('invalid-character', problem, start, 'It was kept.');
    }
    return code;
  }

  /** Passes the characters at hand that stand for themselves, up to one of three bytes. Never waits for more. */
  skipValid(builder: ByteBuilder | null, stop: number, second: number = stop, third: number = stop): void {
    const { bytes, end, position: start } = this;
    let at = start;
    while (at < end) {
      const byte = bytes[at];
      if (byte === stop || byte === second || byte === third || byte === CARRIAGE_RETURN) break;
      const length = byte >= 0x20 && byte < 0x7f ? 1 : allowedLength(bytes, at, end, this.context.xml11);
      if (!length) break;
      at += length;
    }
    builder?.addBytes(bytes, start, at);
    this.position = at;
  }

  atSpace(): boolean {
    const byte = this.peek();
    return isSpace(byte) || (byte >= 0x80 && this.context.xml11 && this.isXml11LineEnd(this.peekCharacter()));
  }

  /** Returns whether there was any. */
  skipSpace(): boolean {
    const start = this.position;
    while (this.atSpace()) this.consumeSpaceCharacter();
    return this.position > start;
  }

  /** Unlike `consumeCharacter`, does not wait to see what follows a carriage return. */
  consumeSpaceCharacter(): void {
    if (this.peek() < 0x80) this.position++;
    else this.consumeCharacter();
  }

  atNameStart(ahead = 0): boolean {
    this.position += ahead;
    const code = this.peekCharacter();
    this.position -= ahead;
    return code < 0x80 ? isAsciiNameStart(code) : isName(String.fromCodePoint(code));
  }

  /**
   * Takes name characters, and any others that `accepts` lets in. There may be none.
   *
   *     [7] Nmtoken ::= (NameChar)+
   */
  consumeNameCharacters(accepts?: (code: number) => boolean): string {
    const start = this.position;
    let name = '';
    let copiedTo = start;
    for (let code = this.peekCharacter(); isNameCharacter(code) || accepts?.(code); code = this.peekCharacter()) {
      if (this.width) {
        this.position += this.width;
      } else {
        name += decodeUtf8(this.bytes, copiedTo, this.position) + String.fromCodePoint(this.consumeCharacter());
        copiedTo = this.position;
      }
      if (this.position - start > this.context.settings.limits.nameBytes) {
        this.context.reporter.exceed('nameBytes', 'A name has more bytes than', this.addressOf(start));
      }
    }
    return name + decodeUtf8(this.bytes, copiedTo, this.position);
  }

  /** The problem "Expected …, but found …" for the current position. A word is shown whole: it is often a misspelt keyword. */
  expected(what: string): string {
    const code = this.peekCharacter();
    const word = this.peekWord();
    const end = this.origin ? 'the end of the text' : 'the end of the input';
    return `Expected ${what}, but found ${word ? `"${word}"` : code === END_OF_INPUT ? end : describeCharacter(code)}`;
  }

  /** As `expected`, where a name must begin. What stands there may look like one, so the problem says why it is not. */
  expectedName(what: string): string {
    const code = this.peekCharacter();
    const looksLikeName = code >= 0x80 || isNameCharacter(code);
    return this.expected(what) + (looksLikeName ? ', which cannot begin a name' : '');
  }

  /** An error, or in recover mode a warning. */
  repair(
    code: XmlErrorCode,
    problem: string,
    position: number,
    outcome: string,
    advice?: string,
    remedy?: Remedy,
  ): void {
    const { reporter } = this.context;
    reporter.repair(code, problem + this.describeOrigin(), this.addressOf(position), outcome, advice, remedy);
  }

  /** As `repair`, for a fault that leaves nothing to be made of the construct. */
  abandon(code: XmlErrorCode, problem: string, position: number, outcome: string): never {
    const isCutOff = !this.origin && this.peek(this.peekWord().length) === END_OF_INPUT;
    this.repair(isCutOff ? 'unexpected-end' : code, problem, position, outcome);
    throw ABANDONED;
  }

  /** A place in the document cannot show where in an entity a fault lies, so the message does. */
  describeOrigin(): string {
    if (!this.origin) return '';
    const { reference, systemId } = this.origin.entity;
    if (systemId === null) return `, in the entity ${shorten(reference)}`;
    for (; this.lineCountedTo < this.position; this.lineCountedTo++) {
      if (this.bytes[this.lineCountedTo] === LINE_FEED) this.line++;
    }
    return `, on line ${this.line} of "${shorten(systemId)}"`;
  }

  private peekWord(): string {
    let word = '';
    while (word.length < 40 && /[\w#?<-]/.test(String.fromCharCode(this.peek(word.length)))) {
      word += String.fromCharCode(this.peek(word.length));
    }
    return word;
  }

  private isXml11LineEnd(code: number): boolean {
    return this.isRaw && this.context.xml11 && (code === 0x85 || code === 0x2028);
  }
}

/** Runs a reader that may give up, and returns whether it finished. */
export function attempt(read: () => void): boolean {
  try {
    read();
    return true;
  } catch (thrown) {
    if (thrown === ABANDONED) return false;
    throw thrown;
  }
}

function isAsciiNameStart(code: number): boolean {
  return ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a) || code === 0x5f || code === 0x3a;
}

function isNameCharacter(code: number): boolean {
  if (code >= 0x80) return isName(`_${String.fromCodePoint(code)}`);
  return isAsciiNameStart(code) || (code >= 0x2d && code <= 0x39 && code !== 0x2f);
}
