import { expect, test } from 'vitest';
import { latin1 } from '../../../../testing/read-input.ts';
import { pieces } from '../../bytes.ts';
import { createMultiByteDecoder } from './multi-byte.ts';

test.each([
  ['shift_jis', '<a>\x8e\x9a\x8e\x9a</a>', '<a>字字</a>'],
  ['iso-2022-jp', '<a>\x1b$B>e>e\x1b(B</a>', '<a>上上</a>'],
])('renewing the platform decoder for %s loses nothing', (name, bytes, text) => {
  for (let size = 1; size <= 9; size++) {
    const decode = createMultiByteDecoder(name, 2);
    const parts = Array.from(pieces(latin1(bytes.repeat(3)), size), (piece) => Buffer.from(decode(piece, false)));
    expect(Buffer.concat(parts).toString()).toBe(text.repeat(3));
  }
});
