/** Zstandard, by its reference library. */
import { type Codec, INPUT_BYTES, OUTPUT_BYTES, type Step } from './codec.ts';
import type { Instance } from './instance.ts';

/** A `ZSTD_inBuffer` or `ZSTD_outBuffer` is an address, a size and this position. */
const POSITION = 2;
const BUFFER_FIELDS_BYTES = 12;

const BLOCK_HEADER_BYTES = 3;

const WRONG_CHECKSUM = -22;
const REFUSALS: Record<number, string> = {
  [-16]: 'has a window larger than the limit of 128 MiB',
  [-32]: 'was packed with a separate dictionary',
  [-64]: 'needs more memory than there is',
};

export function createZstd(instance: Instance): Codec {
  const [source, target, from, to] = [BUFFER_FIELDS_BYTES, BUFFER_FIELDS_BYTES, INPUT_BYTES, OUTPUT_BYTES].map((size) =>
    instance.call('malloc', size),
  );
  let context = 0;
  /** A call that fails gives no output, so each gets no more than the library asks for, which is one block. */
  let wanted = 0;
  return {
    begin(): void {
      context = instance.call('ZSTD_createDCtx');
      wanted = 1;
    },
    step(offered: Uint8Array): Step {
      // It asks for the next block's header too, whose damage would cost the block before it.
      const input = offered.subarray(0, wanted > BLOCK_HEADER_BYTES ? wanted - BLOCK_HEADER_BYTES : wanted);
      instance.bytes.set(input, from);
      instance.setFields(source, 0, from, input.length, 0);
      instance.setFields(target, 0, to, OUTPUT_BYTES, 0);
      wanted = instance.call('ZSTD_decompressStream', context, target, source);
      return {
        used: instance.field(source, POSITION),
        output: instance.bytes.subarray(to, to + instance.field(target, POSITION)),
        isEnd: wanted === 0,
        damage: wanted >= 0 ? undefined : wanted === WRONG_CHECKSUM ? 'has a wrong checksum' : 'is damaged',
        refusal: REFUSALS[wanted],
      };
    },
    end(): void {
      instance.call('ZSTD_freeDCtx', context);
    },
  };
}
