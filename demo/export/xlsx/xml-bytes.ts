/** Gathers a sheet's XML as UTF-8. To join strings, escape them and encode the result takes about twice as long. */

/** ASCII that is written again and again, packed so that it is copied four bytes at a time. */
export type Markup = { words: readonly number[]; length: number };

const ENTITIES: Readonly<Record<string, string | undefined>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
/** A sheet writes what XML cannot hold as `_xHHHH_`, so text of that form needs an escape too. */
const LIKE_AN_ESCAPE: RegExp = /_x[\dA-Fa-f]{4}_/y;
const LONGEST_ESCAPE: number = '_xHHHH_'.length;
const UNDERSCORE: number = 0x5f;
/** For each ASCII character, whether it never needs an escape. */
const IS_PLAIN: Uint8Array = Uint8Array.from({ length: 0x80 }, (_, code) =>
  Number(!/[&<>_]|[^\t\n -\x7f]/.test(String.fromCharCode(code))),
);
/** By the number of bytes that follow it, the high bits of a character's first byte. */
const FIRST_BYTES: readonly number[] = [0, 0xc0, 0xe0, 0xf0];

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
    this.reserve(LONGEST_ESCAPE * text.length);
    const { bytes } = this;
    let out = this.length;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < 0x80 && IS_PLAIN[code] === 1) {
        bytes[out++] = code;
      } else if (code < 0x80 || code > 0xfffd) {
        const escaped = escapeAt(text, at);
        for (let index = 0; index < escaped.length; index++) bytes[out++] = escaped.charCodeAt(index);
      } else {
        const point = text.codePointAt(at) as number;
        if (point > 0xffff) at++;
        out = writeUtf8(point >> 11 === 0xd800 >> 11 ? 0xfffd : point, bytes, out);
      }
    }
    this.length = out;
  }

  /** Gives what was gathered, and starts afresh. */
  take(): Uint8Array<ArrayBuffer> {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

function escapeAt(text: string, at: number): string {
  const code = text.charCodeAt(at);
  LIKE_AN_ESCAPE.lastIndex = at;
  if (code === UNDERSCORE && !LIKE_AN_ESCAPE.test(text)) return '_';
  return ENTITIES[text[at]] ?? `_x${code.toString(16).toUpperCase().padStart(4, '0')}_`;
}

/** For a code point beyond ASCII. Returns the end. */
function writeUtf8(point: number, bytes: Uint8Array, start: number): number {
  const following = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  bytes[start] = FIRST_BYTES[following] | (point >> (6 * following));
  for (let index = 1; index <= following; index++)
    bytes[start + index] = 0x80 | ((point >> (6 * (following - index))) & 0x3f);
  return start + following + 1;
}
