/**
 * Picks the version and the encoding out of a declaration as its bytes go by. It holds nothing back: blank lines and
 * the declaration are ASCII, which reads the same whatever they turn out to name. The parser checks the syntax.
 */
import { isSpace } from '../../../common/text/whitespace.ts';

const OPENING = '<?xml ';

/** Each stretch of whitespace is kept as one space, so this is far more than any real declaration needs. */
const LONGEST_DECLARATION = 1024;

export class DeclarationWatcher {
  /** As far as it has gone by, on one line. */
  text = '';
  private skip: number;

  /** `markLength` bytes come before the text. */
  constructor(markLength: number) {
    this.skip = markLength;
  }

  /** Returns whether the declaration has ended, or is known to be absent. */
  watch(bytes: Uint8Array): boolean {
    let index = Math.min(this.skip, bytes.length);
    this.skip -= index;
    for (let afterSpace = !this.text || this.text.endsWith(' '); index < bytes.length; index++) {
      const byte = isSpace(bytes[index]) ? 0x20 : bytes[index];
      if (afterSpace && byte === 0x20) continue;
      afterSpace = byte === 0x20;
      const { length } = this.text;
      if (length < OPENING.length && byte !== OPENING.charCodeAt(length)) return true;
      if (byte === 0x3e || byte < 0x20 || byte > 0x7e || length === LONGEST_DECLARATION) return true;
      this.text += String.fromCharCode(byte);
    }
    return false;
  }

  get label(): string | null {
    const match = /encoding ?= ?(?:"([^"]*)"|'([^']*)'|([\w.-]+))/i.exec(this.text);
    return match?.[1] || match?.[2] || match?.[3] || null;
  }

  get isVersion11(): boolean {
    return /version ?= ?["']1\.1["']/.test(this.text);
  }
}
