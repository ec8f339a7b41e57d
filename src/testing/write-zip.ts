/** Writes zips for tests, in the layouts that real programs use. */
import { crc32, deflateRawSync } from 'node:zlib';

export type ZipFile = {
  name: string | Uint8Array;
  content: string | Uint8Array;
  /** 8, the default, is deflated. Any other leaves the content as it is. */
  method?: number;
  flags?: number;
  extra?: Uint8Array;
  /** Stands in for the content, where that is too large to hold. */
  packed?: { data: Uint8Array; size: number; crc: number };
};

export type ZipLayout = { descriptors?: boolean; zip64?: boolean; comment?: string };

export function writeZip(files: ZipFile[], { descriptors, zip64, comment = '' }: ZipLayout = {}): Buffer {
  const body: Uint8Array[] = [];
  const directory: Uint8Array[] = [];
  const narrow = (value: number): number => (zip64 ? 0xffffffff : value);
  let offset = 0;
  for (const file of files) {
    const { method = 8, flags = 0 } = file;
    const name = Buffer.from(file.name);
    const { data, size, crc } = file.packed ?? pack(Buffer.from(file.content), method);
    const wide = zip64 ? fields('22888', 1, 24, size, data.length, offset) : fields('');
    const extra = Buffer.concat([wide, file.extra ?? fields('')]);
    const kind = fields('2224', 45, flags | (descriptors ? 8 : 0), method, 0x210000);
    const sums = fields('444', crc, narrow(data.length), narrow(size));
    const lengths = fields('22', name.length, extra.length);
    const local = [fields('4', 0x04034b50), kind, descriptors ? Buffer.alloc(12) : sums, lengths, name, extra, data];
    if (descriptors) local.push(fields(zip64 ? '4488' : '4444', 0x08074b50, crc, data.length, size));
    body.push(...local);
    directory.push(fields('42', 0x02014b50, 45), kind, sums, lengths);
    directory.push(fields('22244', 0, 0, 0, 0, narrow(offset)), name, extra);
    offset += local.reduce((sum, { length }) => sum + length, 0);
  }
  const { length } = Buffer.concat(directory);
  const count = files.length;
  if (zip64) {
    directory.push(fields('4822448888', 0x06064b50, 44, 45, 45, 0, 0, count, count, length, offset));
    directory.push(fields('4484', 0x07064b50, 0, offset + length, 1));
  }
  const end = fields('42222442', 0x06054b50, 0, 0, count, count, narrow(length), narrow(offset), comment.length);
  return Buffer.concat([...body, ...directory, end, Buffer.from(comment)]);
}

function pack(content: Buffer, method: number): NonNullable<ZipFile['packed']> {
  return { data: method === 8 ? deflateRawSync(content) : content, size: content.length, crc: crc32(content) };
}

/** Little-endian numbers, each as wide in bytes as its digit in `widths`. */
export function fields(widths: string, ...values: number[]): Buffer {
  return Buffer.concat(
    values.map((value, index) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, Number(widths[index]));
    }),
  );
}
