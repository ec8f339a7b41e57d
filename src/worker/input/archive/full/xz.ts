/** xz, by Lasse Collin's XZ Embedded. */
import type { Codec, Step } from './codec.ts';
import type { Instance } from './instance.ts';

// The fields of the context, which has buffers of its own.
const BUFFER_BYTES = 0;
const INPUT = 1;
const INPUT_POSITION = 2;
const OUTPUT = 4;
const OUTPUT_POSITION = 5;

const STREAM_END = 1;
/** The first result that means bad data, apart from the refusals. */
const FORMAT_ERROR = 5;
const REFUSALS: Record<number, string> = {
  3: 'needs more memory than there is',
  4: 'has a dictionary larger than the limit of 64 MiB',
  6: 'uses a filter other than LZMA2, or a check other than CRC32 or CRC64, which is not supported',
};
/** Two steps in a row did nothing. The caller knows whether more input is to come. */
const NO_PROGRESS = 8;

export function createXz(instance: Instance): Codec {
  let context = 0;
  return {
    begin(): void {
      context = instance.call('create_context');
    },
    step(offered: Uint8Array): Step {
      const input = offered.subarray(0, instance.field(context, BUFFER_BYTES));
      instance.bytes.set(input, instance.field(context, INPUT));
      instance.call('supply_input', context, input.length);
      instance.setFields(context, OUTPUT_POSITION, 0);
      const result = instance.call('get_next_output', context);
      const to = instance.field(context, OUTPUT);
      return {
        used: instance.field(context, INPUT_POSITION),
        output: instance.bytes.subarray(to, to + instance.field(context, OUTPUT_POSITION)),
        isEnd: result === STREAM_END,
        damage: result >= FORMAT_ERROR && result !== NO_PROGRESS ? 'is damaged, or has a wrong checksum' : undefined,
        refusal: REFUSALS[result],
      };
    },
    end(): void {
      instance.call('destroy_context', context);
    },
  };
}
