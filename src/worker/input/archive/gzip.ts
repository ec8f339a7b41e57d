/**
 * Reads a gzip file: any number of members, with padding between or after them.
 *
 * @see https://www.rfc-editor.org/rfc/rfc1952
 */
import { ByteReader, closing } from '../byte-reader.ts';
import type { Chunks } from '../bytes.ts';
import { readBlob } from '../read-blob.ts';
import { gzipTrailer, summing } from './checksum.ts';
import { type ArchiveContext, reportDamage } from './context.ts';
import { inflate } from './inflate.ts';
import { unpackNativelyFirst } from './native-gzip.ts';

const HEADER_BYTES = 10;
const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
const RESERVED_FLAGS = 0xe0;

/** Where members are smaller than this on average, a stream for each costs more than it saves. */
const WORTHWHILE_MEMBER_BYTES = 4096;
const TRIAL_MEMBERS = 16;

/** Gives the platform one member after another, and the inflater in JavaScript the rest from the first that fails. */
export async function* readGzipBlob(blob: Blob, context: ArchiveContext): Chunks {
  const from = (start: number): ByteReader =>
    new ByteReader(readBlob(blob.slice(start), (read) => context.onRead(start + read)));
  const reader = from(0);
  try {
    for (let members = 0; reader.position < blob.size; members++) {
      const start = reader.position;
      const isWorthwhile = members < TRIAL_MEMBERS + start / WORTHWHILE_MEMBER_BYTES;
      const isSound = yield* unpackNativelyFirst(
        isWorthwhile ? blob.size : 0,
        () => untilNextMember(reader),
        () => closing(from(start), (rest) => readGzip(rest, context)),
      );
      if (!isSound) return;
    }
  } finally {
    await reader.close();
  }
}

export async function* readGzip(reader: ByteReader, context: ArchiveContext): Chunks {
  for (;;) {
    const problem = yield* readMember(reader);
    if (problem) reportDamage(context, `The gzip data ${problem}`);
    if (!(await reader.skipTo((byte) => byte !== 0))) return;
    const [first, second = 0x8b] = await reader.peek(2);
    if (!problem && first === 0x1f && second === 0x8b) continue;
    const resumes = await skipToMember(reader);
    if (!problem && resumes) reportDamage(context, 'The gzip data is damaged between two members');
    if (!problem && !resumes) context.warn('archive', 'Bytes after the end of the gzip data were ignored');
    if (!resumes) return;
  }
}

/** Ends with what is wrong with the member, if anything is. */
async function* readMember(reader: ByteReader): AsyncGenerator<Uint8Array, string | null> {
  const header = await reader.take(HEADER_BYTES);
  if (header && !isHeader(header)) return 'is damaged';
  if (!header || !(await skipOptionalFields(reader, header[3]))) return 'is cut off';
  const result = yield* summing(inflate(reader));
  if (typeof result === 'string') return `is ${result}`;
  const trailer = await reader.take(8);
  if (!trailer) return 'is cut off';
  return gzipTrailer(result).every((byte, index) => byte === trailer[index]) ? null : 'has a wrong checksum';
}

function isHeader([first, second, method, flags]: Uint8Array): boolean {
  return first === 0x1f && second === 0x8b && method === 8 && !(flags & RESERVED_FLAGS);
}

async function skipOptionalFields(reader: ByteReader, flags: number): Promise<boolean> {
  if (flags & HAS_EXTRA) {
    const length = await reader.take(2);
    if (!length || !(await reader.take(length[0] | (length[1] << 8)))) return false;
  }
  for (const field of [HAS_NAME, HAS_COMMENT]) {
    if (!(flags & field)) continue;
    if (!(await reader.skipTo((byte) => byte === 0))) return false;
    reader.advance(1);
  }
  return !(flags & HAS_HEADER_CRC) || !!(await reader.take(2));
}

/** Compressed bytes can look like a header by chance, so its level and system must be known ones too. */
function isLikelyHeader(bytes: Uint8Array): boolean {
  return isHeader(bytes) && [0, 2, 4].includes(bytes[8]) && (bytes[9] < 20 || bytes[9] === 255);
}

/** The packed bytes up to what looks like the next header. If it is none, the member seems cut off and is read again. */
async function* untilNextMember(reader: ByteReader): Chunks {
  for (let skipped = 1; ; skipped = 0) {
    const bytes = await reader.peek(2 * HEADER_BYTES);
    const end = bytes.length < 2 * HEADER_BYTES ? bytes.length : bytes.length - HEADER_BYTES;
    let at = bytes.indexOf(0x1f, skipped);
    while (at >= 0 && at < end && !(bytes[at + 1] === 0x8b && isLikelyHeader(bytes.subarray(at)))) {
      at = bytes.indexOf(0x1f, at + 1);
    }
    const length = at >= 0 && at < end ? at : end;
    if (!length) return;
    reader.advance(length);
    yield bytes.subarray(0, length);
  }
}

async function skipToMember(reader: ByteReader): Promise<boolean> {
  while (await reader.skipTo((byte) => byte === 0x1f)) {
    if (isLikelyHeader(await reader.peek(HEADER_BYTES))) return true;
    reader.advance(1);
  }
  return false;
}
