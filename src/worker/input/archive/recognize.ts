/** Tells a packed file's format by its first bytes. */
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: These patterns are of bytes.
import { LESS_THAN } from '../../memory/ascii.ts';
import type { ByteReader } from '../byte-reader.ts';
import { leadingText } from '../bytes.ts';
import { decodeLeadingBase64 } from './base64.ts';

export const SIGNED = 'a signed envelope';
export const SIGNATURE_REACH = 262;

/** A zip may have this much before it, such as the program of a self-extracting one or a server's notice. */
export const LONGEST_ZIP_PREFIX = 1_048_576;

const SIGNATURES: Record<string, RegExp> = {
  gzip: /^\x1f\x8b/,
  // With or without the mark of a split archive.
  zip: /^(PK(\x07\x08|00))?PK(\x03\x04|\x05\x06)/,
  // A sequence that opens with the object identifier of PKCS #7 signed data.
  [SIGNED]: /^0.{1,5}\x06\t\*\x86H\x86\xf7\r\x01\x07\x02/s,
  bzip2: /^BZh\d(1AY&SY|\x17rE8P\x90)/,
  xz: /^\xfd7zXZ/,
  // Parallel compressors begin with a frame that is to be skipped.
  zstd: /^(\(\xb5\/\xfd|[P-_]\*M\x18)/,
  '7z': /^7z\xbc\xaf/,
  RAR: /^Rar!\x1a/,
  LZ4: /^\x04"M\x18/,
  'Unix compress': /^\x1f\x9d/,
};
const TAR_MARK_AT = 256;
const TAR_MARK = '\0ustar';
/** A tar's header begins with a name, padded with NULs, and numbers in octal. */
const TAR_NAME: RegExp = /^(?=.{100})[^\0].*\0[0-7 ]{6}/s;

/** Waits for nothing past the first `<` of what may be XML, so that a live stream's first tag is never held up. */
export async function recognize(reader: ByteReader): Promise<string | null> {
  for (let count = 1; count <= SIGNATURE_REACH; ) {
    const bytes = await reader.peek(count);
    const format = formatOf(bytes);
    if (format) return format;
    const text = textBeforeTag(bytes);
    if (text.length < bytes.length && !TAR_NAME.test(text)) break;
    // The start of a signature, cut off, would be taken for text.
    reader.throwIfFailed();
    if (bytes.length < count) break;
    count = bytes.length + 1;
  }
  return null;
}

/** As far as these first bytes tell. */
export function formatOf(bytes: Uint8Array): string | null {
  const text = textBeforeTag(bytes);
  const format = text && Object.keys(SIGNATURES).find((name) => SIGNATURES[name].test(text));
  if (format) return format;
  if (text && SIGNATURES[SIGNED].test(decodeLeadingBase64(text))) return SIGNED;
  // GNU tar writes large numbers in base 256, so its header can hold any byte.
  return leadingText(bytes.subarray(TAR_MARK_AT), TAR_MARK.length) === TAR_MARK ? 'tar' : null;
}

/**
 * After `recognize` has found nothing: whether a zip's first header lies a little further on. What begins as XML is not
 * searched. What still might be XML is searched as far as it is at hand, unless the source `isComplete`.
 */
export async function hasZipAhead(reader: ByteReader, isComplete: boolean): Promise<boolean> {
  // No tag is shorter than three bytes, so none waits for them.
  let start = await reader.peek(3);
  if (leadingText(start, 4) === '<br') start = await reader.peek(4);
  const before = textBeforeTag(start);
  const opening = leadingText(start.subarray(before.length), 16);
  const isBlank = /^[\s\xef\xbb\xbf\xff\xfe]*$/.test(opening[0] === '<' ? before.replaceAll('\0', '') : before);
  // PHP's notices begin so, and no document does.
  const isNotice = /^<br\b/.test(opening);
  if (isBlank && !isNotice && opening[0] === '<' && !/^<(!doctype )?html/i.test(opening)) return false;
  const isNoXml =
    isNotice || (!isBlank && (before.length === SIGNATURE_REACH || /[\x01-\x08].*[\x01-\x08]/s.test(before)));
  // A live stream of JSON should have its error at once.
  const waits = isComplete || (isNoXml && !/^[[{]/.test(before));
  const bytes = (await reader.peek(waits ? LONGEST_ZIP_PREFIX + 4 : 1)).subarray(0, LONGEST_ZIP_PREFIX + 4);
  for (let at = bytes.indexOf(3, 2); at > 0; at = bytes.indexOf(3, at + 1)) {
    if (bytes[at + 1] === 4 && bytes[at - 1] === 0x4b && bytes[at - 2] === 0x50) return true;
  }
  return false;
}

function textBeforeTag(bytes: Uint8Array): string {
  // The length of a signed envelope may hold the byte of "<".
  const tag = bytes
    .subarray(0, SIGNATURE_REACH)
    .indexOf(LESS_THAN, bytes[0] === 0x30 && bytes[1] >= 0x81 && bytes[1] <= 0x84 ? 6 : 0);
  return leadingText(bytes, tag < 0 ? SIGNATURE_REACH : tag);
}
