/** The task of reading records with a shape, and the tables that they can be written as. */
import type { Layout, Plan } from '../paths/plan.ts';
import type { Seek } from './row-index.ts';

export type CsvFormat = {
  delimiter: string;
  decimal: '.' | ',';
  header: boolean;
  bom: boolean;
  join: string | null;
  guards: boolean;
};

/** A table crosses as the bytes of each batch's long pool. */
export type TableFormat = 'json-lines' | CsvFormat;

export type Kind = {
  plan: Plan;
  /** What is written of a row: the shape's own layout, or some of its keys. */
  layout: Layout;
  /** `null` for a single path. */
  name: string | null;
  /** That of the object with the kind's name and its record. */
  site: number;
};

export type RecordsTask = Seek & { kind: 'records'; kinds: Kind[]; table: TableFormat | null };
