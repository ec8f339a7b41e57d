/** Gathers a sheet's XML as UTF-8. Joining many short strings and encoding the result is slower. */

/** ASCII that is written again and again, packed so that it is copied four bytes at a time. */
export type Markup = { words: readonly number[]; length: number };

const ENTITIES: Readonly<Record<string, string | undefined>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
/** What XML cannot hold, with `&`, `<`, `>` and `_`. One class of characters is searched fastest. */
const SPECIAL: RegExp = /[^\t\n -%'-;=?-^`-\ufffd]/g;
/** A sheet writes what XML cannot hold as `_xHHHH_`, so text of that form needs an escape too. */
const LIKE_AN_ESCAPE: RegExp = /_x[\dA-Fa-f]{4}_/y;
const IS_PLAIN: Uint8Array = Uint8Array.from({ length: 0x80 }, (_, code) =>
  Number(String.fromCharCode(code).search(SPECIAL) < 0),
);
/** Up to here, a loop is faster than the calls of a pattern and of the encoder. */
const SHORT_TEXT: number = 40;
const ENCODER: TextEncoder = new TextEncoder();

export function toMarkup(ascii: string): Markup {
  const words: number[] = [];
  for (let at = 0; at < ascii.length; at++) words[at >> 2] |= ascii.charCodeAt(at) << (8 * (at & 3));
  return { words, length: ascii.length };
}

export class XmlBytes {
  length: number = 0;
  private bytes: Uint8Array<ArrayBuffer> = new Uint8Array(0);
  private view: DataView = new DataView(this.bytes.buffer);

  markup({ words, length }: Markup): void {
    this.reserve(4 * words.length);
    const { view, length: start } = this;
    for (let index = 0; index < words.length; index++) view.setInt32(start + 4 * index, words[index], true);
    this.length += length;
  }

  text(text: string): void {
    if (text.length <= SHORT_TEXT && this.copyPlain(text)) return;
    const escaped = text.replace(SPECIAL, escapeOf);
    this.reserve(3 * escaped.length);
    this.length += ENCODER.encodeInto(escaped, this.bytes.subarray(this.length)).written;
  }

  /** Gives what was gathered, and starts afresh. */
  take(): Uint8Array<ArrayBuffer> {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  /** False, with nothing added, unless it is all ASCII and needs no escape. */
  private copyPlain(text: string): boolean {
    const count = text.length;
    this.reserve(count);
    const { bytes, length } = this;
    for (let at = 0; at < count; at++) {
      const code = text.charCodeAt(at);
      if (code >= IS_PLAIN.length || IS_PLAIN[code] === 0) return false;
      bytes[length + at] = code;
    }
    this.length += count;
    return true;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

function escapeOf(character: string, at: number, text: string): string {
  LIKE_AN_ESCAPE.lastIndex = at;
  if (character === '_' && !LIKE_AN_ESCAPE.test(text)) return character;
  return ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
}
