/** One pass over a file, with its state, progress and fault as signals for the page to show. */
import { batch, type Signal, signal } from '@preact/signals';
import { type ParseOptions, type Progress, parse, type XmlReader } from 'xmlfold';
import { Meter } from './meter.ts';

/** A file, and the options that it takes to read it. */
export type Input = { file: File; options: ParseOptions };

export type PassState = 'running' | 'done' | 'cancelled' | 'failed';

export class Pass {
  readonly state: Signal<PassState> = signal<PassState>('running');
  readonly error: Signal<Error | null> = signal<Error | null>(null);
  readonly meter: Meter;
  /** Settles when `work` has, and never rejects. */
  readonly ended: Promise<void>;
  private readonly abort: AbortController = new AbortController();

  constructor(input: Input, work: (reader: XmlReader) => Promise<void>) {
    this.meter = new Meter(input.file.size);
    this.ended = this.run(input, work);
  }

  get running(): boolean {
    return this.state.value === 'running';
  }

  cancel(): void {
    this.end('cancelled');
    this.abort.abort();
  }

  private async run({ file, options }: Input, work: (reader: XmlReader) => Promise<void>): Promise<void> {
    const onProgress = ({ bytesRead }: Progress): void => this.meter.advance(bytesRead);
    try {
      await work(parse(file, { ...options, signal: this.abort.signal, onProgress }));
      this.end('done');
    } catch (error) {
      this.end('failed', error as Error);
    }
  }

  private end(state: PassState, error: Error | null = null): void {
    if (this.state.peek() !== 'running') return;
    batch(() => {
      this.meter.stop();
      this.error.value = error;
      this.state.value = state;
    });
  }
}
