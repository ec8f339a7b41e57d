/** Recognises files that can be read as XML, but whose tables would mislead: office documents and web pages. */
import type { ParseOptions, ZipEntry } from 'xmlfold/full';
import { shorten } from '../common/format.ts';
import { peek } from './peek.ts';

export type Lookalike = {
  title: string;
  /** What to do instead. */
  advice: string;
  /** The label of the button that reads it all the same. */
  secondChoice: string;
  /** Stands above the table if it is read all the same. */
  caution: string;
  /** The entry with the content. */
  mainPart?: string;
};

export const OFFICE_NAME: RegExp = /\.(xl[st][xm]|xlsb|do[ct][xm]|ppt[xm]|o[dt][stpg])$/i;

const SPREADSHEET: Omit<Lookalike, 'caution'> = {
  title: 'This is a spreadsheet',
  advice: 'Open it in Excel, LibreOffice or Google Sheets, which can also save it as CSV.',
  secondChoice: 'Show its XML parts',
};
const EXCEL: Lookalike = {
  ...SPREADSHEET,
  caution:
    "This is a spreadsheet's XML, not its cells. A text stands here as its index in sharedStrings.xml, and a date as a number.",
};
const OPEN_SPREADSHEET: Lookalike = {
  ...SPREADSHEET,
  caution: "This is a spreadsheet's XML, not its cells. Styles make tables too, and a repeated cell stands here once.",
};
const DOCUMENT: Lookalike = {
  title: 'This is an office document',
  advice: 'Open it in the program that made it, such as Word, PowerPoint or LibreOffice.',
  secondChoice: 'Show its XML parts',
  caution: "This is an office document's XML, which has its formatting among its text.",
};

/** Servers also send pages without `<html>`, and PHP begins its errors with `<br />`. */
const PAGE_START: RegExp = /^(html|head|h1|br)$/i;
/** A page's title is among its first events, if it has one. */
const EVENTS_TO_TITLE: number = 200;
const LONGEST_TITLE: number = 100;

/** By its entries, whatever the file is called. */
export async function recognizeOffice(file: File, entries: readonly ZipEntry[]): Promise<Lookalike | null> {
  const names = entries.map(({ name }) => name);
  const find = (pattern: RegExp): string | undefined => names.filter((name) => pattern.test(name)).sort()[0];
  const workbook = find(/^xl[/\\]workbook\.(xml|bin)$/i);
  if (workbook) return { ...EXCEL, mainPart: find(/^xl[/\\]worksheets[/\\][^/\\]+\.xml$/i) ?? find(/\.xml$/) };
  const document = find(/^(word[/\\]document\d*|ppt[/\\]presentation)\.xml$/i);
  if (document) return { ...DOCUMENT, mainPart: document };
  const mainPart = find(/^content\.xml$/);
  if (!mainPart || !find(/^(mimetype|META-INF\/manifest\.xml)$/)) return null;
  for await (const event of peek(file, { entry: mainPart })) {
    const body = event.type === 'start' && /^office:(spreadsheet|text|presentation|drawing)$/.exec(event.name);
    if (body) return { ...(body[1] === 'spreadsheet' ? OPEN_SPREADSHEET : DOCUMENT), mainPart };
  }
  // Its styles reach beyond what is looked at.
  return /\.o[dt]s$/i.test(file.name) ? { ...OPEN_SPREADSHEET, mainPart } : null;
}

export async function recognizeWebPage(file: File, options: ParseOptions): Promise<Lookalike | null> {
  let [isPage, isInTitle, title, seen] = [false, false, '', 0];
  for await (const event of peek(file, options)) {
    if (event.type === 'doctype' || event.type === 'start') isPage ||= PAGE_START.test(event.name);
    if (event.type === 'start' && !isPage) return null;
    if (event.type === 'text' && isInTitle) title = event.text.trim();
    isInTitle = event.type === 'start' && /^(title|h1)$/i.test(event.name);
    if (title || ++seen > EVENTS_TO_TITLE) break;
  }
  if (!isPage) return null;
  return {
    title: `This is a web page${title && `, titled "${shorten(title, LONGEST_TITLE)}"`}`,
    advice:
      'A server sends an HTML error page in place of a file when a link has expired or you are not signed in. Try the download again.',
    secondChoice: 'Read it as XML anyway',
    caution: 'This is the markup of a web page.',
  };
}
