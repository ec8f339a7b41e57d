/** Says which rows and files a pass has left out, and why. The table and the export both show this. */
import { XmlError, type XmlWarning } from 'xmlfold/full';
import { countOf, formatCount, shorten } from '../common/format.ts';
import { hasManyDocuments, type Input } from '../reading/input.ts';
import type { Pass } from '../reading/pass.ts';
import { isCapped, unlistedIn } from './warning-count.ts';

type Cause = {
  /** A warning with this code tells of it, if its message matches. A group in the pattern is how many it tells of. */
  code?: XmlWarning['code'];
  pattern: RegExp;
  /** Which of the warnings that a parse only counts are of this cause. */
  unlisted?: keyof Unlisted;
  noun: 'row' | 'file';
  /** What follows the count, for one and for several. */
  one: string;
  many: string;
};

type Unlisted = { cutOff: number; notXml: number; unreadable: number };

const NAMES_SHOWN: number = 3;
const LONGEST_NAME: number = 60;
const DAMAGE: RegExp = /^The .*\b(cut off|damaged)\b/;

/** A warning counts for the first cause that it fits. */
const CAUSES: readonly Cause[] = [
  {
    code: 'unexpected-end',
    pattern: /^The input ended inside a record/,
    unlisted: 'cutOff',
    noun: 'row',
    one: 'is left out, because the XML breaks off inside it',
    many: 'are left out, because the XML breaks off inside them',
  },
  {
    pattern: /Elements of their name that were left out: (\d+)\.$/,
    noun: 'row',
    one: 'is left out, because an element around it is never closed',
    many: 'are left out, because an element around them is never closed',
  },
  {
    code: 'not-xml',
    pattern: /^The rest of the document was passed over/,
    noun: 'file',
    one: 'is a web page, and is left out from its first fault on',
    many: 'are web pages, and are left out from their first fault on',
  },
  {
    code: 'not-xml',
    pattern: /^The document was passed over/,
    unlisted: 'notXml',
    noun: 'file',
    one: 'is left out, because it is not XML',
    many: 'are left out, because they are not XML',
  },
  {
    pattern: /^The document was passed over|^The (?:tar )?entry ".* was passed over\./s,
    unlisted: 'unreadable',
    noun: 'file',
    one: 'is left out, because it could not be read as XML',
    many: 'are left out, because they could not be read as XML',
  },
];

/**
 * Whole sentences, or none if nothing is missing. `pass` must read the table's records, since only such a pass is told
 * of rows. It reads the pass's signals, so a component that calls it follows the pass.
 */
export function describeOmissions({ input, warnings: { value: warnings }, error, state }: Pass): string[] {
  // Only at its end, or at its fault, does a parse count the warnings that it did not list.
  const hasEnded = state.value === 'done' || state.value === 'failed';
  const unlisted = countUnlisted(warnings);
  const causes = warnings.map(causeOf);
  const sentences = CAUSES.map((cause) => {
    const told = warnings.filter((_, index) => causes[index] === cause);
    const listed = told.reduce((sum, warning) => sum + Number(cause.pattern.exec(bodyOf(warning))?.[1] ?? 1), 0);
    const count = listed + (cause.unlisted ? unlisted[cause.unlisted] : 0);
    const isLeast = !(hasEnded && cause.unlisted) && told.some(({ code }) => isCapped(warnings, code));
    const names = cause.noun === 'file' ? namesOf(told, count) : '';
    const rest = count === 1 ? cause.one : cause.many;
    return count > 0 && `${isLeast ? 'At least ' : ''}${countOf(count, cause.noun)} ${rest}${names}.`;
  });
  const isDamaged = warnings.some(
    (warning, index) => warning.code === 'archive' && !causes[index] && DAMAGE.test(bodyOf(warning)),
  );
  const { hiddenFiles = 0, officeFiles = 0 } = input;
  return [
    error.value && describeStop(input, error.value),
    ...sentences,
    isDamaged && 'The archive is damaged, so any rows in its lost part are left out.',
    officeFiles > 0 &&
      `${countOf(officeFiles, 'office document')}, such as a spreadsheet, ${isOrAre(officeFiles)} left out.`,
    hiddenFiles > 0 && `${countOf(hiddenFiles, 'hidden item')} of the folder ${isOrAre(hiddenFiles)} left out.`,
  ].filter((each): each is string => Boolean(each));
}

function countUnlisted(warnings: readonly XmlWarning[]): Unlisted {
  const summaries = warnings.filter(unlistedIn);
  const lost = /records cut off: (\d+), documents passed over: (\d+)/.exec(summaries.at(-1)?.message ?? '');
  // Every warning with that code is of a file that was passed over.
  const notXml = summaries.filter(({ code }) => code === 'not-xml').map(unlistedIn)[0] ?? 0;
  return { cutOff: Number(lost?.[1] ?? 0), notXml, unreadable: Number(lost?.[2] ?? 0) - notXml };
}

function causeOf(warning: XmlWarning): Cause | undefined {
  return CAUSES.find(({ code = warning.code, pattern }) => code === warning.code && pattern.test(bodyOf(warning)));
}

/** The message without the name of its file, which could itself look like a cause. */
function bodyOf({ message, entry }: XmlWarning): string {
  return entry ? message.replace(`In "${shorten(entry, 200)}": `, '') : message;
}

function namesOf(warnings: readonly XmlWarning[], count: number): string {
  const names = warnings
    .slice(0, NAMES_SHOWN)
    .flatMap((warning) => /^The (?:tar )?entry "(.*?)" (?:was|is) /s.exec(bodyOf(warning))?.[1] ?? warning.entry ?? [])
    .map((name) => shorten(name, LONGEST_NAME));
  const more = count > names.length ? ` and ${formatCount(count - names.length)} more` : '';
  return names.length > 0 ? `: ${names.join(', ')}${more}` : '';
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

function isOrAre(count: number): string {
  return count === 1 ? 'is' : 'are';
}
