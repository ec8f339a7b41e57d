/** What the values of one column have shown about its type. Each value can only rule types out, or settle a doubt. */
import type { Column } from '../stored/table.ts';
import { BooleanEvidence } from './booleans.ts';
import { DateEvidence } from './dates.ts';
import { NumberEvidence } from './numbers.ts';

export type Typing = Pick<Column, 'type' | 'options'>;

export class TypeEvidence {
  // Each is `null` once a value has ruled it out.
  private number: NumberEvidence | null = new NumberEvidence();
  private date: DateEvidence | null = new DateEvidence();
  private boolean: BooleanEvidence | null = new BooleanEvidence();

  get decimalSign(): string | null {
    return this.number?.decimalSign ?? null;
  }

  /** `text` is trimmed, and not empty. */
  add(text: string): void {
    if (this.number !== null && !this.number.add(text)) this.number = null;
    if (this.date !== null && !this.date.add(text)) this.date = null;
    if (this.boolean !== null && !this.boolean.add(text)) this.boolean = null;
  }

  /** For a value that could not be looked at. */
  ruleOutAll(): void {
    this.number = this.date = this.boolean = null;
  }

  merge({ number, date, boolean }: TypeEvidence): void {
    if (number) this.number?.merge(number);
    else this.number = null;
    if (date) this.date?.merge(date);
    else this.date = null;
    if (boolean) this.boolean?.merge(boolean);
    else this.boolean = null;
  }

  /** Days come before numbers, since a column in which every value is like `20240309` is hardly one of amounts. */
  decide(trustsPoint: boolean): Typing {
    const dated = this.date?.verdict;
    if (dated) return dated;
    const words = this.boolean?.options;
    if (words) return { type: 'boolean', options: words };
    const options = this.number?.options(trustsPoint);
    return options ? { type: 'number', options } : { type: 'text', options: {} };
  }
}
