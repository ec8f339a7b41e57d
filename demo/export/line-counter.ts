/** Counts the rows of a table that arrives as bytes, since the worker writes them and the page never sees one. */

const LINE_FEED: number = 0x0a;
const QUOTE: number = 0x22;

export class LineCounter {
  count: number = 0;
  private readonly skipsQuoted: boolean;
  private inQuotes: boolean = false;

  /** @param skipsQuoted Whether a line end between quotes is part of a cell, as in CSV. */
  constructor(skipsQuoted: boolean) {
    this.skipsQuoted = skipsQuoted;
  }

  /** Returns the count so far. */
  add(bytes: Uint8Array): number {
    let quote = this.skipsQuoted ? bytes.indexOf(QUOTE) : -1;
    for (let at = 0; at < bytes.length; ) {
      const found = bytes.indexOf(LINE_FEED, at);
      const end = found < 0 ? bytes.length : found;
      // A doubled quote within a cell leaves and enters again.
      for (; quote >= 0 && quote < end; quote = bytes.indexOf(QUOTE, quote + 1)) this.inQuotes = !this.inQuotes;
      if (found >= 0 && !this.inQuotes) this.count++;
      at = end + 1;
    }
    return this.count;
  }
}
