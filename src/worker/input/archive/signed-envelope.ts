/**
 * Takes the document out of a signed envelope (`.p7m`), where it may lie in pieces. The signature is not checked.
 *
 * An envelope is nested values, each a tag, a length and its content. The way to the document leads into every value
 * that holds others, so the values are read as one flat row.
 *
 * @see https://www.rfc-editor.org/rfc/rfc5652#section-5
 */
import { ByteReader, closing } from '../byte-reader.ts';
import { type Chunks, leadingText } from '../bytes.ts';
import { readBase64 } from './base64.ts';
import { type ArchiveContext, noDocumentError, reportDamage } from './context.ts';
import { SIGNATURE_REACH } from './recognize.ts';

const BYTES = 4;
const SEQUENCE = 0x30;
const HOLDS_VALUES = 0x20;
const CONTENT = 0xa0;
/** The tags of the end mark, the certificates, the revocation lists and the signatures. */
const AFTER_PIECES: number[] = [0, 0xa0, 0xa1, 0x31];
/** The object identifier that stands just before the document. */
const DATA = '*\x86H\x86\xf7\r\x01\x07\x01';
/** More than any number or identifier before the document. */
const LONGEST_FIELD = 255;

type Header = { tag: number; length: number };

export async function* readEnvelope(reader: ByteReader, context: ArchiveContext): Chunks {
  const isBinary = (await reader.peek())[0] === SEQUENCE;
  if (isBinary) return yield* readValues(reader, context);
  yield* closing(new ByteReader(readBase64(reader, SIGNATURE_REACH)), (decoded) => readValues(decoded, context));
}

async function* readValues(reader: ByteReader, context: ArchiveContext): Chunks {
  let header = await readHeader(reader);
  for (let isAtData = false; header && !isAtData; header = await readHeader(reader)) {
    if (header.tag & HOLDS_VALUES) continue;
    if (header.length > LONGEST_FIELD) break;
    const field = await reader.take(header.length);
    isAtData = !!field && leadingText(field, field.length) === DATA;
  }
  header = header?.tag === CONTENT ? await readHeader(reader) : null;
  if (!header || (header.tag & ~HOLDS_VALUES) !== BYTES) {
    throw noDocumentError(
      'The signed envelope holds no document: it is a detached signature, or it is damaged',
      context,
    );
  }
  context.warn('archive', 'The document was taken out of a signed envelope', 'The signature was not checked.');
  let isWhole = false;
  if (header.tag === BYTES) isWhole = yield* reader.pass(header.length);
  else {
    // The pieces end with a mark, or else where the next part of the envelope begins.
    for (header = await readHeader(reader); header?.tag === BYTES; header = await readHeader(reader)) {
      yield* reader.pass(header.length);
    }
    isWhole = !!header && AFTER_PIECES.includes(header.tag);
  }
  if (!isWhole) reportDamage(context, 'The signed envelope is cut off or damaged');
  // Whatever the envelope is packed in has its checksum at the end.
  await reader.skipTo(() => false);
}

/** A length from 128 up gives the number of bytes that hold it. One that is left open counts as 0. */
async function readHeader(reader: ByteReader): Promise<Header | null> {
  const start = await reader.take(2);
  const digits = start && (start[1] < 0x80 ? start.subarray(1) : await reader.take(start[1] & 0x7f));
  return digits && { tag: start[0], length: digits.reduce((length, digit) => length * 256 + digit, 0) };
}
