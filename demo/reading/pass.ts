/** One pass over a file, with its state, progress, warnings and fault as signals for the page to show. */
import { batch, type Signal, signal } from '@preact/signals';
import { type ParseOptions, type Progress, parse, type XmlReader, type XmlWarning } from 'xmlfold/full';
import { type Input, sizeOf, sourceOf } from './input.ts';
import { Meter } from './meter.ts';
import { urgentParser } from './parsers.ts';

/** `options` are the reader's, for work that reads the input by other means. */
type Work = (reader: XmlReader, options: ParseOptions) => Promise<unknown>;

type Manner = {
  /** It counts frames, and publishes every advance. */
  isDetailed?: boolean;
  /** It is short and a person is waiting for it, as for a page of rows. It gets a worker that no long pass uses. */
  isUrgent?: boolean;
  /** It counts as running, but reads nothing until this has resolved. */
  after?: Promise<void>;
};

export type PassState = 'running' | 'done' | 'cancelled' | 'failed';

export class Pass {
  readonly state: Signal<PassState> = signal<PassState>('running');
  readonly error: Signal<Error | null> = signal<Error | null>(null);
  readonly warnings: Signal<readonly XmlWarning[]> = signal<readonly XmlWarning[]>([]);
  readonly input: Input;
  readonly meter: Meter;
  /** Settles when `work` has, and never rejects. */
  readonly ended: Promise<void>;
  private readonly abort: AbortController = new AbortController();

  constructor(input: Input, work: Work, manner: Manner = {}) {
    this.input = input;
    this.meter = new Meter(sizeOf(input), manner.isDetailed ?? false);
    this.ended = this.run(input, work, manner);
  }

  get running(): boolean {
    return this.state.value === 'running';
  }

  cancel(): void {
    this.end('cancelled');
    this.abort.abort();
  }

  private async run(input: Input, work: Work, { isUrgent, after }: Manner): Promise<void> {
    const onProgress = ({ bytesRead }: Progress): void => this.meter.advance(bytesRead);
    const onWarning = (warning: XmlWarning): void => {
      this.warnings.value = [...this.warnings.value, warning];
    };
    try {
      // Even with nothing to wait for, `work` never runs before whoever made this pass has it.
      await after;
      if (!this.running) return;
      this.meter.begin();
      const options = { ...input.options, signal: this.abort.signal, onProgress, onWarning };
      const source = sourceOf(input);
      await work(isUrgent ? urgentParser.parse(source, options) : parse(source, options), options);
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
