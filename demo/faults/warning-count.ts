/** Counts warnings. A parse lists only the first of each code, and ends with one that says how many more there were. */
import type { XmlWarning } from 'xmlfold/full';

const LISTED_OF_ONE_CODE: number = 100;

export function countWarnings(warnings: readonly XmlWarning[]): number {
  return warnings.reduce((sum, warning) => sum + (unlistedIn(warning) || 1), 0);
}

/** How many warnings this one stands for, or 0 if it is an ordinary one. */
export function unlistedIn({ message }: XmlWarning): number {
  return Number(/^(\d+) more '[a-z-]+' warnings were left out\./.exec(message)?.[1] ?? 0);
}

/** Whether there may be more warnings with this code than are listed. */
export function isCapped(warnings: readonly XmlWarning[], code: XmlWarning['code']): boolean {
  return warnings.filter((warning) => warning.code === code).length >= LISTED_OF_ONE_CODE;
}
