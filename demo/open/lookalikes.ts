/** Recognises files that can be read as XML, but whose tables would mislead: spreadsheets and web pages. */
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
};

export const SPREADSHEET: Lookalike = {
  title: 'This is a spreadsheet',
  advice: 'Open it in Excel, LibreOffice or Google Sheets, which can also save it as CSV.',
  secondChoice: 'Show its XML parts',
  caution:
    "This is a spreadsheet's XML, not its cells. A text may stand here as an index, a date as a number, and repeated cells as one.",
};

/** OpenDocument keeps its type unpacked at the start of the zip, within so many bytes. */
const MIME_TYPE_END: number = 100;
/** Servers also send pages without `<html>`, and PHP begins its errors with `<br />`. Data has a `<HEAD>` or `<BR>` too. */
const PAGE_START: RegExp = /^(html|HTML|head|h1|br)$/;
/** A page's title is among its first events, if it has one. */
const EVENTS_TO_TITLE: number = 200;
const LONGEST_TITLE: number = 100;

/** The entry with a spreadsheet's cells, whatever the file is called. `undefined` for any other file. */
export async function findSheet(file: File, entries: readonly ZipEntry[]): Promise<string | undefined> {
  const names = entries.map(({ name }) => name);
  const find = (pattern: RegExp): string | undefined => names.filter((name) => pattern.test(name)).sort()[0];
  if (find(/^xl[/\\]workbook\.(xml|bin)$/i)) return find(/^xl[/\\]worksheets[/\\][^/\\]+\.xml$/i) ?? find(/\.xml$/);
  const content = find(/^content\.xml$/);
  if (!content || /\.o[dt]s$/i.test(file.name)) return content;
  return (await file.slice(0, MIME_TYPE_END).text()).includes('opendocument.spreadsheet') ? content : undefined;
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
