import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_BYTES, pieces } from '../../bytes.ts';
import { createMultiByteDecoder } from './multi-byte.ts';
import { createPairDecoder } from './pair-table.ts';

const high = fc.integer({ min: 0xa1, max: 0xd7 });
const part = fc.oneof(
  { weight: 8, arbitrary: fc.tuple(high, high) },
  { weight: 4, arbitrary: fc.tuple(fc.integer({ min: 0x81, max: 0x9f }), fc.integer({ min: 0x40, max: 0xfc })) },
  { weight: 6, arbitrary: fc.constantFrom('<a>', 'plain text', '\x1a\x7f').map((text) => [...Buffer.from(text)]) },
  { weight: 1, arbitrary: fc.constantFrom([0x84, 0x31, 0xa4, 0x37], [0x94, 0x39, 0xfc, 0x36], [0x8f, 0xb0, 0xa1]) },
  { weight: 1, arbitrary: fc.tuple(fc.nat(255)) },
);

test.each(['shift_jis', 'euc-jp', 'gbk', 'gb18030', 'big5', 'euc-kr'])('%s reads as without the table', (name) => {
  fc.assert(
    fc.property(fc.array(part, { maxLength: 40, size: 'max' }), fc.integer({ min: 1, max: 60 }), (parts, size) => {
      const bytes = Uint8Array.from(parts.flat());
      const decode = createPairDecoder(name);
      const decoded = [...pieces(bytes, size)].flatMap((piece) => [...decode(piece, false)]);
      expect([...decoded, ...decode(NO_BYTES, true)]).toEqual([...createMultiByteDecoder(name)(bytes, true)]);
    }),
    { seed: 7, numRuns: 400 },
  );
});
