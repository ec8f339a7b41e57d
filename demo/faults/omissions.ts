/** Says which rows and files a pass has left out, and why. The table and the export both show this. */
import { XmlError, type XmlWarning } from 'xmlfold/full';
import { countOf, formatCount, shorten } from '../common/format.ts';
import { hasManyDocuments, type Input } from '../reading/input.ts';
import type { Pass } from '../reading/pass.ts';

/** A parse lists only so many, and ends with a warning that says how many more there were. */
const LISTED_OF_ONE_CODE: number = 100;
const NAMES_SHOWN: number = 3;
const LONGEST_NAME: number = 60;

// A warning's code does not say what was lost, so its words decide. A group named `count` says how many it tells of.
const ROW_CUT_OFF: RegExp = /^The input ended inside a record|^\d+ more .* Records cut off among them: (?<count>\d+)/;
const PAGE_CUT_SHORT: RegExp = /^The rest of the document was passed over/;
const FILE_PASSED_OVER: RegExp = /^The document was passed over|^The (?:tar )?entry "(?<name>.*?)" .*was passed over/s;
const XML_CUT_OFF: RegExp = /^Expected .* but found the end of the input/s;
const ARCHIVE_DAMAGED: RegExp = /^The (?!.*passed over).*\b(cut off|damaged)\b/;

/**
 * Whole sentences, or none if nothing is missing. `pass` must read the table's records, since only such a pass is told
 * of rows. It reads the pass's signals, so a component that calls it follows the pass.
 */
export function describeOmissions(pass: Pass): string[] {
  const { input, error } = pass;
  return [
    error.value && describeStop(input, error.value),
    ...describeLostRows(pass),
    ...describeLostFiles(pass),
    ...(input.setAside ?? []),
  ].filter((each): each is string => Boolean(each));
}

function describeLostRows({ warnings: { value: warnings }, state }: Pass): (string | false)[] {
  const counts = telling(warnings, ROW_CUT_OFF).map((each) => Number(matchOf(each, ROW_CUT_OFF)?.groups?.count ?? 1));
  const cutOff = counts.reduce((sum, count) => sum + count, 0);
  // Only at its end, or at its fault, does a parse count the warnings that it did not list.
  const hasEnded = state.value === 'done' || state.value === 'failed';
  const isLeast = !hasEnded && isCapped(warnings, 'unexpected-end');
  const damages = warnings.filter(({ code }) => code === 'archive');
  return [
    cutOff > 0 &&
      `${leftOut(cutOff, 'row', isLeast)}, because the XML breaks off inside ${cutOff === 1 ? 'it' : 'them'}.`,
    telling(warnings, XML_CUT_OFF).length > 0 && 'The XML ends early, so any rows that came after that are missing.',
    telling(damages, ARCHIVE_DAMAGED).length > 0 &&
      'The archive is damaged, so any rows in its lost part are left out.',
  ];
}

function describeLostFiles({ input, warnings: { value: warnings } }: Pass): (string | false)[] {
  const { files, options, fileCount = files.length } = input;
  if (options.entry && fileCount > 1) {
    return [`${leftOut(fileCount - 1, 'other file')}, because only one entry of the archive is read.`];
  }
  const [passed, pages] = [telling(warnings, FILE_PASSED_OVER), telling(warnings, PAGE_CUT_SHORT)];
  // A picture or a note in an archive is passed over without a warning, so the files that were read are counted by their
  // roots. Where one file may have several, only the warnings are left to go by.
  const hasMoreRoots = options.structure || warnings.some(({ code }) => /^(multiple-roots|misplaced-decl)/.test(code));
  const read = hasMoreRoots || !options.entries ? null : (input.rootCount?.value ?? null);
  const count = Math.max(passed.length, fileCount - (read ?? fileCount));
  const mayBeUntold = read === null && Boolean(options.entries) && fileCount > files.length;
  const mayBeUnlisted = (told: XmlWarning[]): boolean => told.some(({ code }) => isCapped(warnings, code));
  const isLeast = mayBeUntold || (read === null && mayBeUnlisted(passed));
  const reason = count === 1 ? 'it is not XML data or is unreadable' : 'they are not XML data or are unreadable';
  return [
    count > 0 && `${leftOut(count, 'file', isLeast)}, because ${reason}${namesOf(passed, count)}.`,
    count === 0 && mayBeUntold && 'Any file in an archive that is not XML data is left out.',
    pages.length > 0 &&
      `${leftOut(pages.length, 'web page', mayBeUnlisted(pages))} from where the markup stops being XML${namesOf(pages, pages.length)}.`,
  ];
}

function describeStop(input: Input, error: Error): string {
  const { line = 0, entry = null } = error instanceof XmlError ? error : {};
  const place =
    (line > 0 ? ` on line ${formatCount(line)}` : '') + (entry ? ` in ${shorten(entry, LONGEST_NAME)}` : '');
  const stop = `Reading stopped at a fault${place}, so any rows from there on are left out`;
  if (!hasManyDocuments(input)) return `${stop}.`;
  const index = input.files.findIndex(({ name }) => name === entry);
  if (index < 0) return `${stop}, and so is any later file.`;
  const later = input.files.length - 1 - index;
  return later > 0 ? `${stop}, and so ${isOrAre(later)} ${countOf(later, 'later file')}.` : `${stop}.`;
}

/** Whether there may be more warnings with this code than are listed. */
export function isCapped(warnings: readonly XmlWarning[], code: XmlWarning['code']): boolean {
  return warnings.filter((warning) => warning.code === code).length >= LISTED_OF_ONE_CODE;
}

export function leftOut(count: number, noun: string, isLeast: boolean = false): string {
  return `${isLeast ? 'At least ' : ''}${countOf(count, noun)} ${isOrAre(count)} left out`;
}

function isOrAre(count: number): string {
  return count === 1 ? 'is' : 'are';
}

function namesOf(warnings: readonly XmlWarning[], count: number): string {
  const names = warnings
    .slice(0, NAMES_SHOWN)
    .flatMap((warning) => matchOf(warning, FILE_PASSED_OVER)?.groups?.name ?? warning.entry ?? [])
    .map((name) => shorten(name, LONGEST_NAME));
  const more = count > names.length ? ` and ${formatCount(count - names.length)} more` : '';
  return names.length > 0 ? `: ${names.join(', ')}${more}` : '';
}

function telling(warnings: readonly XmlWarning[], pattern: RegExp): XmlWarning[] {
  return warnings.filter((warning) => matchOf(warning, pattern));
}

/** The name of the warning's file is taken off first, since it could itself look like a cause. */
function matchOf({ message, entry }: XmlWarning, pattern: RegExp): RegExpExecArray | null {
  return pattern.exec(entry ? message.replace(`In "${shorten(entry, 200)}": `, '') : message);
}
