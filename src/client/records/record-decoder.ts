/** Turns batches into records. `src/common/paths/plan.ts` has the layout. */

import type { Whitespace } from '../../common/model/settings.ts';
import {
  CLOSE,
  NUMBER,
  OPEN,
  OPERATION_BITS,
  type Plan,
  RECORD,
  REPEATED,
  type Scope,
  STRING,
  TEXT,
  TRUE,
} from '../../common/paths/plan.ts';
import { applyWhitespace } from '../../common/text/whitespace.ts';
import type { BatchDecoder, BatchReader } from '../decoding/batch-reader.ts';
import { keepSpecimens } from '../decoding/specimens.ts';
import { buildResult } from './build-result.ts';

/** The result goes to `target[index]`, which is settled when the scope opens, since nested matches close in reverse. */
type OpenScope = { scope: Scope; target: unknown[]; index: number };

export class RecordDecoder<T> implements BatchDecoder<T> {
  private readonly plan: Plan;
  private readonly whitespace: Whitespace;
  private readonly values: unknown[] = [];
  private readonly openScopes: OpenScope[] = [];
  private top = 0;

  constructor(plan: Plan, whitespace: Whitespace) {
    this.plan = plan;
    this.whitespace = whitespace;
    this.reserve(plan.root);
    keepSpecimens(RecordDecoder, () => [new RecordDecoder(plan, whitespace)]);
  }

  decode(batch: BatchReader, emit: (record: T) => void): void {
    const { values } = this;
    const { layout } = this.plan.root;
    while (batch.hasWords()) {
      const word = batch.word();
      const operation = word & ((1 << OPERATION_BITS) - 1);
      const slot = word >> OPERATION_BITS;
      if (operation === STRING) values[slot] = batch.string();
      else if (operation === RECORD) emit(buildResult(layout, values, 0) as T);
      else if (operation === NUMBER) values[slot] = batch.number();
      else if (operation === OPEN) this.open(slot, batch.word());
      else if (operation === CLOSE) this.close();
      else if (operation === TEXT) values[slot] = applyWhitespace(batch.string(), this.whitespace);
      else if (operation === REPEATED) values[slot] = batch.extra<[string]>()[0];
      else values[slot] = operation === TRUE;
    }
  }

  private open(slot: number, fieldIndex: number): void {
    const { kind, item } = this.plan.fields[fieldIndex];
    let target = this.values;
    let index = slot;
    if (kind === 'many') {
      target[slot] ??= [];
      target = target[slot] as unknown[];
      index = target.push(null) - 1;
    }
    this.openScopes.push({ scope: item as Scope, target, index });
    this.reserve(item as Scope);
  }

  private close(): void {
    const { scope, target, index } = this.openScopes.pop() as OpenScope;
    this.top -= scope.size;
    target[index] = buildResult(scope.layout, this.values, this.top);
  }

  private reserve({ size }: Scope): void {
    this.top += size;
    while (this.values.length < this.top) this.values.push(null);
  }
}
