/** The task of reading records with a shape, and the tables that they can be written as. */
import type { Plan } from '../paths/plan.ts';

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

/** `site` is that of the object with the kind's name and its record. A single path has no name. */
export type Kind = { plan: Plan; name: string | null; site: number };

export type RecordsTask = { kind: 'records'; kinds: Kind[]; skip: number; table: TableFormat | null };
