/** Runs any of the WebAssembly decoders over a run of bytes, a step at a time and only as far as its output is read. */
import type { ByteReader } from '../../byte-reader.ts';
import { type Chunks, NO_BYTES } from '../../bytes.ts';
import { giveWay } from '../../give-way.ts';
import { type ArchiveContext, archiveError, type Format, reportDamage } from '../context.ts';
import { Instance } from './instance.ts';

/** The most that one step is given. */
export const INPUT_BYTES = 65_536;
/** The most that it gives back. */
export const OUTPUT_BYTES = 262_144;

/** A memory never shrinks, so an instance that a large window has grown is not kept. */
const MAX_SPARE_BYTES: number = 32 * 1024 * 1024;

export type Step = {
  /** How much of the input was consumed. */
  used: number;
  /** Valid until the next step. */
  output: Uint8Array;
  /** The stream has ended, with its checksums verified. */
  isEnd?: boolean;
  /** What is wrong with the data, in words that follow "The data". */
  damage?: string;
  /** What the data needs that the decoder will not do, in the same way. No mode gets past it. */
  refusal?: string;
};

/** One stream or frame after another, each between a `begin` and an `end`. */
export interface Codec {
  begin(): void;
  step(input: Uint8Array): Step;
  end(): void;
}

/** `binary` is the module in base64. */
export function formatOf(name: string, binary: string, createCodec: (instance: Instance) => Codec): Format {
  let compiled: Promise<WebAssembly.Module> | undefined;
  /** Starting an instance costs more than unpacking a small entry does. */
  let spare: { instance: Instance; codec: Codec } | null = null;

  async function start(): Promise<{ instance: Instance; codec: Codec }> {
    try {
      compiled ??= WebAssembly.compile(Uint8Array.from(atob(binary), (character) => character.charCodeAt(0)));
      const instance = await Instance.start(await compiled);
      return { instance, codec: createCodec(instance) };
    } catch (cause) {
      const advice = "Allow 'wasm-unsafe-eval' in the Content Security Policy, or unpack the file first.";
      throw archiveError(`Reading ${name} needs WebAssembly, which cannot run here (${cause})`, advice);
    }
  }

  async function* unpack(reader: ByteReader, context: ArchiveContext): Chunks {
    const kept = spare;
    spare = null;
    const { instance, codec } = kept ?? (await start());
    let last: Step | undefined;
    try {
      do last = yield* readStream(codec, reader);
      while (last.isEnd && (await reader.skipTo((byte) => byte !== 0)));
    } finally {
      if (!last?.damage && instance.bytes.length <= MAX_SPARE_BYTES) spare = { instance, codec };
    }
    if (last.refusal) throw archiveError(`The ${name} data ${last.refusal}`, 'Unpack it first.');
    if (last.damage) reportDamage(context, `The ${name} data ${last.damage}`);
  }

  return { unpack };
}

/** Returns the step that ended it. */
async function* readStream(codec: Codec, reader: ByteReader): AsyncGenerator<Uint8Array, Step> {
  codec.begin();
  try {
    for (let mayHoldMore = false; ; ) {
      // What the decoder still holds must not wait for a silent source.
      const input: Uint8Array = mayHoldMore ? NO_BYTES : (await reader.peek()).subarray(0, INPUT_BYTES);
      const step = codec.step(input);
      reader.advance(step.used);
      if (step.output.length) yield step.output;
      if (step.isEnd || step.damage || step.refusal) return step;
      if (!mayHoldMore && !step.used && !step.output.length)
        return { ...step, damage: input.length ? 'is damaged' : 'is cut off' };
      mayHoldMore = step.used === input.length && step.output.length > 0;
      await giveWay();
    }
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    return { used: 0, output: NO_BYTES, damage: 'is damaged' };
  } finally {
    codec.end();
  }
}
