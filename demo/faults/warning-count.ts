/** Counts warnings. A parse lists only the first of each code, and ends with one that says how many more there were. */
import type { XmlWarning } from 'xmlfold/full';

const LISTED_OF_ONE_CODE: number = 100;
const SUMMARY: RegExp = /^(\d+) more '[a-z-]+' warnings were left out\./;

export function isSummary({ message }: XmlWarning): boolean {
  return SUMMARY.test(message);
}

/** How many warnings with this code the parse counted without listing them. It says so only at its end. */
export function unlistedBy(warnings: readonly XmlWarning[], code: XmlWarning['code']): number {
  const summary = warnings.find((warning) => warning.code === code && isSummary(warning));
  return Number(SUMMARY.exec(summary?.message ?? '')?.[1] ?? 0);
}

/** Whether there may be more warnings with this code than are listed. */
export function isCapped(warnings: readonly XmlWarning[], code: XmlWarning['code']): boolean {
  return warnings.filter((warning) => warning.code === code).length >= LISTED_OF_ONE_CODE;
}
