/**
 * Walks the files of a tar, in the ustar, GNU and pax layouts.
 *
 * @see https://pubs.opengroup.org/onlinepubs/9699919799/utilities/pax.html
 */
import type { ByteReader } from '../../byte-reader.ts';
import { CHUNK_BYTES, type Chunks, leadingText } from '../../bytes.ts';
import { quote } from '../choose-entries.ts';
import { type ArchiveContext, reportDamage } from '../context.ts';
import { decodeName } from '../zip/zip-directory.ts';

const BLOCK_BYTES = 512;
const CHECKSUM_AT = 148;
const CHECKSUM_BYTES = 8;
/** Of a long name, or of the fields that pax adds to a header. */
const LONGEST_EXTENSION = 1_048_576;

/** In GNU's layout, where the header and each further block of a sparse file's map say that another block follows. */
const HEADER_CONTINUES_AT = 482;
const MAP_CONTINUES_AT = 504;

export type TarFile = {
  name: string;
  size: number;
  /** Good until the next file is asked for, and need not be read. */
  chunks: Chunks;
  /** The same bytes, if they are few and all at hand. */
  whole: Uint8Array | null;
  /** The name that a hard or symbolic link stands for. A link has no data of its own. */
  target: string | null;
  /** Its chunks leave out its runs of NULs, so they are not its content. */
  isSparse: boolean;
};

export async function* readTarFiles(reader: ByteReader, context: ArchiveContext): AsyncGenerator<TarFile, void> {
  /** What the headers before a file's own have said of it. */
  let extended: Record<string, string> = {};
  for (;;) {
    const start = reader.position;
    const header = await reader.take(BLOCK_BYTES);
    if (!header) return reportDamage(context, 'The tar is cut off');
    if (header.every((byte) => byte === 0)) {
      // That is the end, unless another tar was appended.
      if (!(await reader.skipTo((byte) => byte !== 0))) return;
      if ((reader.position - start) % BLOCK_BYTES === 0) continue;
      return context.warn('archive', 'Bytes after the end of the tar were ignored');
    }
    const type = String.fromCharCode(header[156]);
    const isExtension = 'xgLK'.includes(type);
    const stated = !isExtension && extended.size ? Number(extended.size) : numberIn(header.subarray(124, 136));
    // Some programs give a hard link the size of its target.
    const size = type === '1' ? 0 : stated;
    const isSound = hasRightChecksum(header) && Number.isSafeInteger(size) && size >= 0;
    if (!isSound || (isExtension && size > LONGEST_EXTENSION)) return reportDamage(context, 'The tar is damaged');
    if (type === 'S') await skipSparseMap(reader, header);
    const end = reader.position + Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;

    if (isExtension) {
      const content = (await reader.take(size)) ?? new Uint8Array(0);
      if (type === 'L') extended.path = textIn(content);
      if (type === 'K') extended.linkpath = textIn(content);
      if (type === 'x') extended = { ...extended, ...parsePax(content) };
    } else {
      const name = extended['GNU.sparse.name'] ?? extended.path ?? nameIn(header);
      const target = '12'.includes(type) ? (extended.linkpath ?? textIn(header.subarray(157, 257))) : null;
      const sparseSize =
        type === 'S'
          ? numberIn(header.subarray(483, 495))
          : (extended['GNU.sparse.realsize'] ?? extended['GNU.sparse.size']);
      extended = {};
      let isCutOff = false;
      const read = async function* (): Chunks {
        isCutOff = !(yield* reader.pass(size));
        if (isCutOff) reportDamage(context, `The tar entry ${quote(name)} is cut off`);
      };
      // Folders and devices are left out.
      if ('\x000127S'.includes(type) && !name.endsWith('/')) {
        const whole = size <= Math.min(reader.atHand.length, CHUNK_BYTES) ? reader.atHand.subarray(0, size) : null;
        yield {
          name,
          size: Number(sparseSize ?? size),
          chunks: read(),
          whole,
          target,
          isSparse: sparseSize !== undefined,
        };
      }
      if (isCutOff) return;
    }
    for await (const _ of reader.pass(end - reader.position));
  }
}

/** The blocks of the map lie between the header and the data, and the size does not count them. */
async function skipSparseMap(reader: ByteReader, header: Uint8Array): Promise<void> {
  let continues: number | undefined = header[HEADER_CONTINUES_AT];
  while (continues) continues = (await reader.take(BLOCK_BYTES))?.[MAP_CONTINUES_AT];
}

function nameIn(header: Uint8Array): string {
  const name = textIn(header.subarray(0, 100));
  // GNU's layout has other fields where ustar's has the name's folder.
  const folder = leadingText(header.subarray(257), 6) === 'ustar\0' ? textIn(header.subarray(345, 500)) : '';
  return folder ? `${folder}/${name}` : name;
}

function textIn(field: Uint8Array): string {
  const end = field.indexOf(0);
  return decodeName(end < 0 ? field : field.subarray(0, end));
}

/** Octal digits, or from 8 GiB up a first byte of 0x80 and then the number in binary. */
function numberIn(field: Uint8Array): number {
  if (field[0] === 0x80) return field.subarray(1).reduce((number, byte) => number * 256 + byte, 0);
  return Number.parseInt(leadingText(field, field.length).split('\0')[0].trim() || '0', 8);
}

/** The sum of the header's bytes, with spaces in place of the checksum itself. */
function hasRightChecksum(header: Uint8Array): boolean {
  const end = CHECKSUM_AT + CHECKSUM_BYTES;
  let sum = 0;
  for (let at = 0; at < BLOCK_BYTES; at++) sum += at >= CHECKSUM_AT && at < end ? 0x20 : header[at];
  return sum === numberIn(header.subarray(CHECKSUM_AT, end));
}

/** Each record is its own length in bytes, a space, `key=value` and a line feed. */
function parsePax(content: Uint8Array): Record<string, string> {
  const fields: [string, string][] = [];
  for (let rest = content; ; ) {
    const length = Number.parseInt(leadingText(rest, 10), 10);
    const match = length > 0 && /^\d+ ([^=]+)=(.*)\n$/s.exec(decodeName(rest.subarray(0, length)));
    if (!match) return Object.fromEntries(fields);
    fields.push([match[1], match[2]]);
    rest = rest.subarray(length);
  }
}
