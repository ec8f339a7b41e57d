/**
 * Builds the decoding table of a canonical Huffman code, in which the next bits of the input are the index.
 *
 * @see https://www.rfc-editor.org/rfc/rfc1951#section-3.2.2
 */

const LONGEST_CODE = 15;

/** An entry is a symbol times 16, plus the length of its code. This one has a symbol that no alphabet has. */
const UNUSED = 0xffff;

/** The symbols of each length as a linked list, in which -1 is the end. They are in use only during `build`. */
const firstOfLength: Int16Array = /* @__PURE__ */ new Int16Array(LONGEST_CODE + 1);
const nextOfLength: Int16Array = /* @__PURE__ */ new Int16Array(288);

export class HuffmanTable {
  readonly entries: Uint16Array = new Uint16Array(1 << LONGEST_CODE);
  /** Selects as many bits as the longest code has. */
  mask = 0;

  /**
   * `lengths` has the length of each symbol's code from `start` on, or 0. Says whether there is room for all the codes.
   * The table doubles for each length, so a code is written only once, and a small document's table is cheap.
   */
  build(lengths: Uint8Array, start: number, count: number): boolean {
    const { entries } = this;
    let longest = 0;
    firstOfLength.fill(-1);
    for (let symbol = count - 1; symbol >= 0; symbol--) {
      const length = lengths[start + symbol];
      if (!length) continue;
      nextOfLength[symbol] = firstOfLength[length];
      firstOfLength[length] = symbol;
      if (length > longest) longest = length;
    }
    entries[0] = UNUSED;
    this.mask = (1 << longest) - 1;
    for (let length = 1, code = 0, room = 1; length <= longest; length++) {
      const half = 1 << (length - 1);
      entries.copyWithin(half, 0, half);
      room *= 2;
      for (let symbol = firstOfLength[length]; symbol >= 0; symbol = nextOfLength[symbol]) {
        if (--room < 0) return false;
        entries[code] = (symbol << 4) | length;
        // A code arrives with its highest bit first, so it is counted up from the other end.
        let bit = half;
        for (; code & bit; bit >>= 1) code ^= bit;
        code |= bit;
      }
    }
    return true;
  }
}
