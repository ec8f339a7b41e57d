/** What is being read: one file or several, and the options that it takes. */
import type { ParseOptions } from 'xmlfold/full';
import { countOf } from '../common/format.ts';

export type Input = {
  files: readonly File[];
  options: ParseOptions;
  /** The name of the folder that they are in. */
  folder?: string;
  /** How many files and folders in it were left out, because their names begin with a dot. */
  hiddenFiles?: number;
  /** How many spreadsheets and other office documents were left out from among the files. */
  officeFiles?: number;
};

export function sourceOf({ files }: Input): File | File[] {
  return files.length === 1 ? files[0] : [...files];
}

export function sizeOf({ files }: Input): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}

export function titleOf({ files, folder }: Input): string {
  return files.length === 1 ? files[0].name : (folder ?? countOf(files.length, 'file'));
}

export function hasManyDocuments({ files, options }: Input): boolean {
  return files.length > 1 || Boolean(options.entries);
}

export function withOptions(input: Input, more: ParseOptions): Input {
  return { ...input, options: { ...input.options, ...more } };
}
