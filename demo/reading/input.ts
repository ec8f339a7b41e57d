/** What is being read: one file or several, and the options that it takes. */
import type { ReadonlySignal } from '@preact/signals';
import type { ParseOptions } from 'xmlfold/full';
import { countOf } from '../common/format.ts';

export type Input = {
  files: readonly File[];
  options: ParseOptions;
  /** The name of the folder that they are in. */
  folder?: string;
  /** Sentences on the files that were set aside before any reading. */
  setAside?: readonly string[];
  /** How many files there are, if an archive stands for those in it. */
  fileCount?: number;
  /** How many root elements they have, once that is known. */
  rootCount?: ReadonlySignal<number | null>;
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

export function without(options: ParseOptions, ...names: (keyof ParseOptions)[]): ParseOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !names.includes(name as keyof ParseOptions)));
}

export function withOptions(input: Input, more: ParseOptions): Input {
  return { ...input, options: { ...input.options, ...more } };
}
