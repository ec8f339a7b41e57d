/** Turns batches into records. `src/common/wire/row-words.ts` has the layout. */
import { XmlError } from '../../common/model/errors.ts';
import type { Whitespace } from '../../common/model/settings.ts';
import { applyWhitespace } from '../../common/text/whitespace.ts';
import { unpackDay } from '../../common/values/day.ts';
import * as row from '../../common/wire/row-words.ts';
import type { BatchDecoder, BatchReader } from '../decoding/batch-reader.ts';
import { keepInstancesAlive } from '../decoding/keep-alive.ts';
import type { Reading } from '../feeds/reading.ts';
import type { Form } from './object-makers.ts';
import type { Site } from './shape.ts';

type Container = Record<string, unknown> & unknown[];

export class RecordDecoder<T> implements BatchDecoder<T> {
  readonly leftOut: number[] = [];
  private readonly sites: Site[];
  private readonly whitespace: Whitespace;
  private readonly reading: Reading | null;
  /** The open objects and lists. The first is a list, which holds the record. */
  private readonly open: Container[] = [[] as unknown as Container];
  private depth = 0;
  private isLeftOut = false;
  private emitted = 0;

  constructor(sites: Site[], whitespace: Whitespace, reading: Reading | null) {
    this.sites = sites;
    this.whitespace = whitespace;
    this.reading = reading;
    keepInstancesAlive(RecordDecoder, () => [new RecordDecoder([], whitespace, null)]);
  }

  decode(batch: BatchReader, emit: (record: T) => void): void {
    const { sites, open } = this;
    let { depth } = this;
    let container = open[depth];
    while (batch.hasWords()) {
      const word = batch.word();
      const operation = word & ((1 << row.SITE_SHIFT) - 1);
      if (operation === row.CLOSE) {
        container = open[--depth];
      } else if (operation === row.RECORD) {
        const record = container.pop() as T;
        if (this.isLeftOut) {
          this.isLeftOut = false;
          this.leftOut.push(this.emitted);
        } else {
          this.emitted++;
          emit(record);
        }
      } else {
        const site = sites[word >> row.SITE_SHIFT];
        let value: unknown;
        if (operation === row.STRING) value = batch.string();
        else if (operation === row.OBJECT) value = site.make(site.form as Form, batch);
        else if (operation <= row.NO_ITEMS) value = [];
        else if (operation === row.NUMBER) value = batch.number();
        else value = this.readRare(operation, site, container, batch);
        // Every key is the object's own already, so even `__proto__` can be assigned.
        if (site.key === null) container.push(value);
        else site.store(container, site.key, value);
        if (operation === row.OBJECT || operation === row.LIST) container = open[++depth] = value as Container;
      }
    }
    this.depth = depth;
  }

  private readRare(operation: number, site: Site, container: Container, batch: BatchReader): unknown {
    if (operation === row.UNTRIMMED) return applyWhitespace(batch.string(), this.whitespace);
    if (operation === row.REPEATED) return batch.extra<[string]>()[0];
    if (operation === row.DATE) return new Date(batch.number());
    if (operation === row.DAY) return unpackDay(batch.number());
    if (operation !== row.MAP) return operation === row.NULL ? null : operation === row.TRUE;
    const value = site.key === null ? container.pop() : container[site.key];
    const mapped = this.isLeftOut ? null : mapAt(site, value, this.reading);
    this.isLeftOut ||= mapped === site;
    return mapped;
  }
}

/** Applies a site's `field.map`. */
export function mapAt(site: Site, value: unknown, reading: Reading | null): unknown {
  return site.definition?.rules.map(site, value, reading, refuse);
}

function refuse(message: string): never {
  throw new XmlError('invalid-value', message);
}
