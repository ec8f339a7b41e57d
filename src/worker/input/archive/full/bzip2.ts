/** bzip2, by Julian Seward's libbzip2. */
import { type Codec, INPUT_BYTES, OUTPUT_BYTES, type Step } from './codec.ts';
import type { Instance } from './instance.ts';

// The fields of `bz_stream`.
const NEXT_IN = 0;
const AVAILABLE_IN = 1;
const NEXT_OUT = 4;
const AVAILABLE_OUT = 5;
const STATE = 8;
const STREAM_BYTES = 48;

// The compiler left no `BZ2_bzDecompressInit` or `BZ2_bzDecompressEnd` to call, so `begin` and `end` stand in for them.
const STATE_BYTES = 64_116;
const AWAITS_SIGNATURE = 10;
/** The field of the state that points to the block's memory. */
const BLOCK = 787;
/** Where the build puts the allocator's two functions in the module's table. */
const ALLOCATOR: number[] = [1, 2];

const STREAM_END = 4;

export function createBzip2(instance: Instance): Codec {
  const [stream, state, from, to] = [STREAM_BYTES, STATE_BYTES, INPUT_BYTES, OUTPUT_BYTES].map((size) =>
    instance.call('malloc', size),
  );
  return {
    begin(): void {
      instance.bytes.fill(0, stream, stream + STREAM_BYTES).fill(0, state, state + STATE_BYTES);
      instance.setFields(stream, STATE, state, ...ALLOCATOR);
      instance.setFields(state, 0, stream, AWAITS_SIGNATURE);
    },
    step(input: Uint8Array): Step {
      instance.bytes.set(input, from);
      instance.setFields(stream, NEXT_IN, from, input.length);
      instance.setFields(stream, NEXT_OUT, to, OUTPUT_BYTES);
      const result = instance.call('BZ2_bzDecompress', stream);
      return {
        used: input.length - instance.field(stream, AVAILABLE_IN),
        output: instance.bytes.subarray(to, to + OUTPUT_BYTES - instance.field(stream, AVAILABLE_OUT)),
        isEnd: result === STREAM_END,
        damage: result < 0 ? 'is damaged, or has a wrong checksum' : undefined,
      };
    },
    end(): void {
      instance.call('free', instance.field(state, BLOCK));
    },
  };
}
