/** Turns a fault into an error or a warning, as the mode says. A `problem` is a sentence without its full stop. */
import {
  composeMessage,
  errorWithAdvice,
  type InvalidValue,
  inEntry,
  limitError,
  type Remedy,
  type XmlErrorCode,
  type XmlWarning,
} from '../../common/model/errors.ts';
import type { Place } from '../../common/model/events.ts';
import type { Limits, Mode, Settings } from '../../common/model/settings.ts';
import type { InputWindow } from '../memory/input-window.ts';
import type { Counters } from './counters.ts';

/** An address in the window, a place worked out earlier, or no place. */
export type Where = number | Place | null;

const RECOVER_ADVICE = "Use mode: 'recover' to read on.";
export const OFX_ADVICE =
  "This looks like the older OFX format, whose leaves have no end tags. Use mode: 'recover' to read it.";
const WARNINGS_OF_ONE_CODE = 100;
const NOWHERE: Place = { line: 0, column: 0, offset: 0 };

export class Reporter {
  readonly mode: Mode;
  readonly limits: Limits;
  /** The document began as HTML does, which is the likelier cause of any fault in its markup. */
  looksLikeHtml = false;
  /** Which of many documents is being read. */
  currentEntry: () => string | null = (): null => null;
  /** For the next delivery, each with the index of its kind of record. */
  readonly invalidValues: [number, InvalidValue][] = [];
  private readonly window: InputWindow;
  private readonly isSlice: boolean;
  private warnings: XmlWarning[] = [];
  private readonly counters: Counters;
  /** The records that were cut off, among the warnings that were only counted. `rollBack` never meets such a warning. */
  private lostRecords = 0;
  /** How things stood before the first warning since `commit`. */
  private committed: { length: number; counts: Map<XmlErrorCode, number> } | null = null;

  constructor(window: InputWindow, counters: Counters, { mode, limits, structure }: Settings) {
    this.isSlice = structure === 'slice';
    this.window = window;
    this.counters = counters;
    this.mode = mode;
    this.limits = limits;
  }

  /** The excerpt is added when the error is delivered. */
  fail(code: XmlErrorCode, problem: string, where: Where, advice = '', remedy?: Remedy | null): never {
    throw errorWithAdvice(code, problem, this.resolve(where), advice, remedy);
  }

  exceed(limit: keyof Limits, problem: string, where: Where, moreAdvice = ''): never {
    throw limitError(limit, this.limits[limit], problem, this.resolve(where), moreAdvice);
  }

  warn(
    code: XmlErrorCode,
    problem: string,
    where: Where,
    advice = '',
    entry: string | null = this.currentEntry(),
  ): void {
    this.committed ??= { length: this.warnings.length, counts: new Map(this.counters.warnings) };
    const count = (this.counters.warnings.get(code) ?? 0) + 1;
    this.counters.warnings.set(code, count);
    if (count <= WARNINGS_OF_ONE_CODE) this.warnAlways(code, problem, where, advice, entry);
    else if (advice.startsWith('It was left out')) this.lostRecords++;
  }

  /** For a summary, which must not be lost among the warnings that are left out. */
  warnAlways(code: XmlErrorCode, problem: string, where: Where, advice: string, entry: string | null): void {
    const place = this.resolve(where);
    this.warnings.push(inEntry({ code, message: composeMessage(problem, place, advice), ...place }, entry));
  }

  /** A fault that only recover mode gets past. `outcome` tells the warning's reader what was done about it. */
  repair(
    code: XmlErrorCode,
    problem: string,
    where: Where,
    outcome: string,
    advice: string = RECOVER_ADVICE,
    remedy: Remedy = { mode: 'recover' },
  ): void {
    // A slice may end anywhere.
    if (this.mode === 'recover' || (this.isSlice && code === 'unexpected-end'))
      this.warn(code, problem, where, outcome);
    else if (!this.looksLikeHtml || code === 'invalid-bytes') this.fail(code, problem, where, advice, remedy);
    else this.fail('not-xml', `The input looks like HTML, not XML. ${problem}`, where, advice, remedy);
  }

  /** A fault in how the file was saved, which only strict mode refuses. */
  tolerate(code: XmlErrorCode, problem: string, where: Where, outcome: string): void {
    if (this.mode === 'strict')
      this.fail(code, problem, where, "Use mode: 'tolerant' to read on.", { mode: 'tolerant' });
    this.warn(code, problem, where, outcome);
  }

  /** Whether further warnings with this code are only counted, so that a costly message need not be made. */
  isMuted(code: XmlErrorCode): boolean {
    return (this.counters.warnings.get(code) ?? 0) >= WARNINGS_OF_ONE_CODE;
  }

  commit(): void {
    this.committed = null;
  }

  /** Forgets the warnings since `commit`, for a construct that will be read again when the rest of it has arrived. */
  rollBack(): void {
    if (!this.committed) return;
    this.warnings.length = this.committed.length;
    this.counters.warnings = this.committed.counts;
    this.commit();
  }

  /** The warnings since the last call. The last call also counts those that were left out. */
  take(isLast: boolean): XmlWarning[] {
    const taken = this.warnings;
    this.warnings = [];
    this.commit();
    for (const [code, count] of isLast ? this.counters.warnings : []) {
      const rest = count - WARNINGS_OF_ONE_CODE;
      const lost = code === 'unexpected-end' ? ` Records cut off among them: ${this.lostRecords}.` : '';
      if (rest > 0) taken.push({ code, message: `${rest} more '${code}' warnings were left out.${lost}`, ...NOWHERE });
    }
    return taken;
  }

  resolve(where: Where): Place {
    return typeof where === 'number' ? this.window.placeOf(where) : (where ?? NOWHERE);
  }
}
