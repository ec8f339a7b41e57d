/**
 * Finds the entries of a zip: in its central directory or, where that is lost, from the headers before each entry.
 *
 * @see https://pkware.cachefly.net/webdocs/casestudies/APPNOTE.TXT
 */
import { ByteReader } from '../../byte-reader.ts';
import { CHUNK_BYTES, leadingText, viewOf } from '../../bytes.ts';
import { isAscii } from '../../encoding/utf8-likeness.ts';
import { readBlob, readRange } from '../../read-blob.ts';
import { crc32 } from '../crc32.ts';
import { LONGEST_ZIP_PREFIX } from '../recognize.ts';

export type ZipEntry = {
  name: string;
  flags: number;
  method: number;
  /** `null` where the archive was cut off before it. */
  crc: number | null;
  size: number;
  packedSize: number;
  /** Of its local header. */
  offset: number;
  /** It is to be parsed, whatever it looks like. */
  isChosen?: boolean;
};

const LOCAL_HEADER = 0x04034b50;
const CENTRAL_HEADER = 0x02014b50;
const DESCRIPTOR = 0x08074b50;
const END_RECORD = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_END = 0x06064b50;

const LOCAL_HEADER_BYTES = 30;
const CENTRAL_HEADER_BYTES = 46;
const END_BYTES = 22;
const LOCATOR_BYTES = 20;
const ZIP64_END_BYTES = 56;
const SPLIT_MARK_BYTES = 4;
const OVERFLOW: number = 2 ** 32;
const LONGEST_COMMENT = 65_535;
/** Its name and its extra fields may each be as long as its comment. */
const LONGEST_CENTRAL_HEADER: number = CENTRAL_HEADER_BYTES + 3 * LONGEST_COMMENT;

const SHORT_NAME_BYTES = 128;

const HAS_DESCRIPTOR = 8;
const ZIP64_FIELD = 1;
const UNICODE_NAME_FIELD = 0x7075;

/** The upper half of the code page that names were in before UTF-8. `TextDecoder` does not know it. */
const CODE_PAGE_437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/** The files, without the folders, or `null` if the directory is missing or damaged. */
export async function readDirectory(zip: Blob): Promise<ZipEntry[] | null> {
  const place = await findDirectory(zip);
  if (!place) return null;
  const reader = new ByteReader(readBlob(zip.slice(place.start, place.start + place.length)));
  const entries: ZipEntry[] = [];
  try {
    for (let left = place.length; left > 0; ) {
      const wanted = Math.min(left, LONGEST_CENTRAL_HEADER);
      const bytes = reader.atHand.length < wanted ? await reader.peek(wanted) : reader.atHand;
      reader.throwIfFailed();
      const header = viewOf(bytes);
      if (bytes.length < CENTRAL_HEADER_BYTES || header.getUint32(0, true) !== CENTRAL_HEADER) return null;
      const commentAt = CENTRAL_HEADER_BYTES + variableLength(header, 8);
      const length = commentAt + header.getUint16(32, true);
      if (bytes.length < length) return null;
      const entry = parseEntry(header, 8, bytes.subarray(CENTRAL_HEADER_BYTES, commentAt), header.getUint32(42, true));
      entry.offset += place.shift % OVERFLOW;
      entries.push(entry);
      reader.advance(length);
      left -= length;
    }
  } finally {
    await reader.close();
  }
  if (place.shift >= OVERFLOW) await restoreOverflow(zip, entries, place.start);
  return entries.filter(isFile);
}

/** The files of a zip without a directory, as far as one header leads to the next. */
export async function salvageDirectory(zip: Blob): Promise<ZipEntry[]> {
  const entries: ZipEntry[] = [];
  for (let offset = (await readLocalHeader(zip, 0)) ? 0 : SPLIT_MARK_BYTES; ; ) {
    const header = await readLocalHeader(zip, offset);
    if (!header) return entries.filter(isFile);
    const variable = await readRange(zip, offset + LOCAL_HEADER_BYTES, variableLength(header, 6));
    const entry = parseEntry(header, 6, variable, offset);
    entries.push(entry);
    const start = offset + LOCAL_HEADER_BYTES + variable.length;
    offset = entry.flags & HAS_DESCRIPTOR ? await applyDescriptor(zip, entry, start) : start + entry.packedSize;
  }
}

/** Of the local header that the bytes begin with, or `null` if they do not. */
export function headerLength(bytes: Uint8Array): number | null {
  const header = viewOf(bytes);
  const isHeader = bytes.length >= LOCAL_HEADER_BYTES && header.getUint32(0, true) === LOCAL_HEADER;
  return isHeader ? LOCAL_HEADER_BYTES + variableLength(header, 6) : null;
}

/** `shift` is how much further on the directory lies than the zip says, for bytes before it or numbers that overflowed. */
async function findDirectory(zip: Blob): Promise<{ start: number; length: number; shift: number } | null> {
  const tailStart = Math.max(0, zip.size - LOCATOR_BYTES - END_BYTES - LONGEST_COMMENT);
  const tail = viewOf(await readRange(zip, tailStart, zip.size));
  for (let at = tail.byteLength - END_BYTES; at >= 0; at--) {
    if (tail.getUint32(at, true) !== END_RECORD) continue;
    let end = tailStart + at;
    let length = tail.getUint32(at + 12, true);
    let start = tail.getUint32(at + 16, true);
    if (at >= LOCATOR_BYTES && tail.getUint32(at - LOCATOR_BYTES, true) === ZIP64_LOCATOR) {
      // The record is where the locator says, unless other bytes come before the zip.
      const stated = getUint64(tail, at - 12);
      end = (await readRecord(zip, stated, ZIP64_END_BYTES, ZIP64_END))
        ? stated
        : end - LOCATOR_BYTES - ZIP64_END_BYTES;
      const record = await readRecord(zip, end, ZIP64_END_BYTES, ZIP64_END);
      if (!record) continue;
      length = getUint64(record, 40);
      start = getUint64(record, 48);
    }
    // The signature may also stand in a comment, or end another zip that is stored in this one.
    const shift = end - length - start;
    const endsTheFile = at + END_BYTES + tail.getUint16(at + 20, true) === tail.byteLength;
    const isShifted = endsTheFile && length > 0 && shift > 0 && shift % OVERFLOW <= LONGEST_ZIP_PREFIX;
    if (!shift || isShifted) return { start: start + shift, length, shift };
  }
  return null;
}

/**
 * macOS writes a zip above 4 GiB with every number modulo 2^32. Its entries lie in order, so each is at the first
 * possible place that has a header, and fills the room up to the next.
 */
async function restoreOverflow(zip: Blob, entries: ZipEntry[], directoryStart: number): Promise<void> {
  let least = 0;
  for (const entry of entries) {
    while (entry.offset < least || (entry.offset < zip.size && !(await readLocalHeader(zip, entry.offset)))) {
      entry.offset += OVERFLOW;
    }
    least = Math.min(entry.offset + entry.packedSize, zip.size);
  }
  for (const [index, entry] of entries.entries()) {
    const room = (entries[index + 1]?.offset ?? directoryStart) - entry.offset - entry.packedSize;
    const lost = Math.max(0, room - (room % OVERFLOW));
    entry.packedSize += lost;
    entry.size += lost;
  }
}

function readLocalHeader(zip: Blob, offset: number): Promise<DataView | null> {
  return readRecord(zip, offset, LOCAL_HEADER_BYTES, LOCAL_HEADER);
}

async function readRecord(zip: Blob, offset: number, length: number, signature: number): Promise<DataView | null> {
  if (offset < 0 || offset + length > zip.size) return null;
  const record = viewOf(await readRange(zip, offset, length));
  return record.getUint32(0, true) === signature ? record : null;
}

/** Of the name and the extra fields. Both kinds of header have the same fields from their flags on. */
function variableLength(header: DataView, flagsAt: number): number {
  return header.getUint16(flagsAt + 20, true) + header.getUint16(flagsAt + 22, true);
}

function parseEntry(header: DataView, flagsAt: number, variable: Uint8Array, offset: number): ZipEntry {
  const name = variable.subarray(0, header.getUint16(flagsAt + 20, true));
  const entry: ZipEntry = {
    name: decodeName(name),
    flags: header.getUint16(flagsAt, true),
    method: header.getUint16(flagsAt + 2, true),
    crc: header.getUint32(flagsAt + 8, true),
    packedSize: header.getUint32(flagsAt + 12, true),
    size: header.getUint32(flagsAt + 16, true),
    offset,
  };
  for (let extra = variable.subarray(name.length); extra.length >= 4; ) {
    const id = viewOf(extra).getUint16(0, true);
    const field = extra.subarray(4, 4 + viewOf(extra).getUint16(2, true));
    if (id === ZIP64_FIELD) widen(entry, viewOf(field));
    if (id === UNICODE_NAME_FIELD && field.length > 5 && viewOf(field).getUint32(1, true) === crc32(name, 0)) {
      entry.name = decodeName(field.subarray(5));
    }
    extra = extra.subarray(4 + field.length);
  }
  return entry;
}

/** The zip64 field holds, in this order, just those numbers that overflowed. */
function widen(entry: ZipEntry, field: DataView): void {
  let at = 0;
  for (const key of ['size', 'packedSize', 'offset'] as const) {
    if (entry[key] !== 0xffffffff || at + 8 > field.byteLength) continue;
    entry[key] = getUint64(field, at);
    at += 8;
  }
}

/** The flag for UTF-8 is not consulted, because macOS writes UTF-8 without setting it. */
export function decodeName(name: Uint8Array): string {
  // A decoder takes several times as long over a short name in ASCII.
  if (name.length <= SHORT_NAME_BYTES && isAscii(name)) return leadingText(name, name.length);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(name);
  } catch {
    return Array.from(name, (byte) => CODE_PAGE_437[byte - 128] ?? String.fromCharCode(byte)).join('');
  }
}

/**
 * Completes an entry that was written as a stream, whose sizes follow its data, and says where the next one begins.
 * The descriptor is the first whose packed size is its own distance from `start`.
 */
async function applyDescriptor(zip: Blob, entry: ZipEntry, start: number): Promise<number> {
  for (let base = start; base < zip.size; base += CHUNK_BYTES) {
    const window = viewOf(await readRange(zip, base, CHUNK_BYTES + 20));
    for (let at = 0; at < CHUNK_BYTES && at + 12 <= window.byteLength; at++) {
      if (window.getUint32(at, true) !== DESCRIPTOR) continue;
      entry.packedSize = base + at - start;
      if (window.getUint32(at + 8, true) !== entry.packedSize >>> 0) continue;
      entry.crc = window.getUint32(at + 4, true);
      // Its sizes take four bytes each, or eight in zip64.
      return base + at + ((await readLocalHeader(zip, base + at + 16)) ? 16 : 24);
    }
  }
  entry.packedSize = zip.size - start;
  entry.crc = null;
  return zip.size;
}

function isFile({ name }: ZipEntry): boolean {
  return !/[/\\]$/.test(name);
}

function getUint64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}
