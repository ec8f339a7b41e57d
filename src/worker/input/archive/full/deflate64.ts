/** Deflate64, by zip.js's build of zlib. It occurs only in a zip, which holds its checksum. */
import { type Codec, INPUT_BYTES, OUTPUT_BYTES, type Step } from './codec.ts';
import type { Instance } from './instance.ts';

const STREAM_END = 1;
/** A step did nothing. The caller knows whether more input is to come. */
const NO_PROGRESS = -5;

export function createDeflate64(instance: Instance): Codec {
  instance.call('_initialize');
  const [from, to] = [INPUT_BYTES, OUTPUT_BYTES].map((size) => instance.call('malloc', size));
  let stream = 0;
  return {
    begin(): void {
      stream = instance.call('inflate9_new');
      instance.call('inflate9_init_raw', stream);
    },
    step(input: Uint8Array): Step {
      instance.bytes.set(input, from);
      // zlib's result is in the high byte, and the length of the output in the rest.
      const result = instance.call('inflate9_process', stream, from, input.length, to, OUTPUT_BYTES, 0);
      const code = result >> 24;
      return {
        used: instance.call('inflate9_last_consumed', stream),
        output: instance.bytes.subarray(to, to + (result & 0xffffff)),
        isEnd: code === STREAM_END,
        damage: code < 0 && code !== NO_PROGRESS ? 'is damaged' : undefined,
      };
    },
    end(): void {
      instance.call('inflate9_end', stream);
    },
  };
}
