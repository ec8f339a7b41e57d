/** Joins any number of pieces. V8 takes dozens of bytes for each `+=`, however short the piece, until the text is read. */

/** The most pieces that are held apart. */
export const MOST_PIECES = 16_384;
/** Most texts have no more pieces than this, and for those `+=` is the quickest. */
const FEW_PIECES = 16;

export class TextBuilder {
  private text = '';
  private count = 0;
  private readonly pieces: string[] = [];

  add(piece: string): void {
    if (this.count++ < FEW_PIECES) this.text += piece;
    else if (this.pieces.push(piece) === MOST_PIECES) this.joinPieces();
  }

  /** Also empties the builder. */
  take(): string {
    if (this.pieces.length) this.joinPieces();
    const { text } = this;
    this.text = '';
    this.count = 0;
    return text;
  }

  private joinPieces(): void {
    this.text += this.pieces.splice(0).join('');
  }
}
