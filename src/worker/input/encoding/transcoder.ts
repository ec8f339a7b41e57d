/** Turns one document's bytes into UTF-8, working out their encoding on the way. */
import { errorWithAdvice, shorten } from '../../../common/model/errors.ts';
import { concat, NO_BYTES } from '../bytes.ts';
import { chooseEncoding, chooseFallback, chooseProvisional, covers, type EncodingContext } from './choose-encoding.ts';
import { DeclarationWatcher } from './declaration-watcher.ts';
import type { Decoder } from './decoders/decoder.ts';
import { createMultiByteDecoder, isMultiByte } from './decoders/multi-byte.ts';
import { createPairDecoder } from './decoders/pair-table.ts';
import { createSingleByteDecoder } from './decoders/single-byte.ts';
import { createWideDecoder } from './decoders/wide.ts';
import { type Signature, signatureOf } from './first-bytes.ts';
import { type Encoding, findEncoding, UTF_8 } from './labels.ts';
import { watchForUtf8 } from './utf8-likeness.ts';
import { Utf8Trial } from './utf8-trial.ts';

/** In UTF-8. */
const MARK_BYTES = 3;

export class Transcoder {
  encoding: Encoding = UTF_8;
  private readonly context: EncodingContext;
  /** The first bytes, until there are enough to tell their signature. */
  private held: Uint8Array = NO_BYTES;
  private signature: Signature | null = null;
  /** Present until the declaration has gone by. */
  private watcher: DeclarationWatcher | null = null;
  private decoder: Decoder = passThrough;
  /** Present while it is open whether the fallback encoding applies. */
  private doubt: { trial: Utf8Trial; fallback: Encoding } | null = null;
  private length = 0;
  /** What the latest declaration named. */
  private label: string | null = null;

  constructor(context: EncodingContext) {
    this.context = context;
  }

  /** Whether the declaration has gone by and the bytes so far fill whole units, so another document could follow. */
  get canEnd(): boolean {
    return !!this.signature && !this.watcher && this.length % this.encoding.width === 0;
  }

  /** A `Decoder`. With `mustRelease`, the bytes so far decide whether the fallback encoding applies, and none wait for more. */
  decode(chunk: Uint8Array, last: boolean, mustRelease: boolean = last): Uint8Array {
    const decoded = this.decodeAsLabelled(chunk, last);
    if (!this.doubt) return decoded;
    const { trial, fallback } = this.doubt;
    const bytes = trial.take(decoded, mustRelease);
    if (trial.isUtf8 !== null) this.doubt = null;
    if (trial.isUtf8 !== false) return bytes;
    this.encoding = fallback;
    this.decoder = createDecoder(fallback.name);
    return this.decoder(bytes, last);
  }

  /** Gives what is held for the trial of UTF-8, when no more bytes will come. */
  release(): Uint8Array {
    return this.doubt ? this.decode(NO_BYTES, false, true) : NO_BYTES;
  }

  /** A declaration has turned up where the encoding can no longer change. */
  confirm(label: string | null): void {
    const { settings, charset, warn, placeOfOpening } = this.context;
    if (!label || label === this.label || settings.encoding !== null || charset?.outranks) return;
    this.label = label;
    const agrees = (exact: boolean): boolean => {
      const named = findEncoding(label, exact);
      return !!named && covers(named, this.encoding);
    };
    if (agrees(false) || agrees(true)) return;
    const problem = `A later declaration names the encoding "${shorten(label)}", but the input is being read as ${this.encoding.name}`;
    const advice = "Use structure: 'sequence' to read each document in its own encoding.";
    if (settings.mode === 'strict')
      throw errorWithAdvice('encoding-mismatch', problem, placeOfOpening?.() ?? null, advice, {
        structure: 'sequence',
      });
    warn('encoding-mismatch', problem, advice);
  }

  private decodeAsLabelled(chunk: Uint8Array, last: boolean): Uint8Array {
    this.length += chunk.length;
    if (!this.signature) return this.decodeFirstBytes(this.held.length ? concat(this.held, chunk) : chunk, last);
    return this.watcher ? this.decodeProlog(chunk, last, this.signature, this.watcher) : this.decoder(chunk, last);
  }

  private decodeFirstBytes(bytes: Uint8Array, last: boolean): Uint8Array {
    const signature = signatureOf(bytes, last);
    this.held = signature ? NO_BYTES : concat(bytes);
    if (!signature) return NO_BYTES;
    this.signature = signature;
    this.encoding = chooseProvisional(signature, this.context);
    if (this.encoding.width > 1) this.decoder = createWideDecoder(this.encoding);
    // UTF-8's mark is not text, even where the caller has overruled it.
    const overruled = signature.hasBom && signature.encoding === UTF_8 && this.encoding.name !== UTF_8.name;
    this.watcher = new DeclarationWatcher(signature.hasBom && !overruled ? MARK_BYTES : 0);
    const decoded = this.decodeProlog(overruled ? bytes.subarray(MARK_BYTES) : bytes, last, signature, this.watcher);
    return overruled ? concat(bytes.subarray(0, MARK_BYTES), decoded) : decoded;
  }

  private decodeProlog(
    chunk: Uint8Array,
    last: boolean,
    signature: Signature,
    watcher: DeclarationWatcher,
  ): Uint8Array {
    const provisional = this.decoder(chunk, last);
    if (!watcher.watch(provisional) && !last) return provisional;
    this.watcher = null;
    this.label = watcher.label;
    this.encoding = chooseEncoding(signature, watcher, this.context);
    const isUtf8 = this.encoding.name === UTF_8.name;
    const fallback = isUtf8 && chooseFallback(signature, watcher, this.context);
    if (fallback) this.doubt = { trial: new Utf8Trial(), fallback };
    if (this.encoding.width > 1 || isUtf8) return provisional;
    this.decoder = this.createLegacyDecoder(this.encoding.name);
    return this.decoder(chunk, last);
  }

  private createLegacyDecoder(name: string): Decoder {
    const { settings, warn } = this.context;
    const decode = createDecoder(name);
    if (settings.encoding !== null) return decode;
    // One Chinese character in several is also valid UTF-8, so a few of them prove nothing.
    return watchForUtf8(decode, isMultiByte(name) ? Infinity : 1, () => {
      const problem = `The input was read as ${name}, as it is labelled, but it looks like UTF-8`;
      warn('encoding-mismatch', problem, "If its text is garbled, use encoding: 'utf-8'.");
    });
  }
}

function createDecoder(name: string): Decoder {
  if (!isMultiByte(name)) return createSingleByteDecoder(name);
  // What a pair means there depends on the escapes before it.
  return name === 'iso-2022-jp' ? createMultiByteDecoder(name) : createPairDecoder(name);
}

function passThrough(bytes: Uint8Array): Uint8Array {
  return bytes;
}
