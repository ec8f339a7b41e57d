/** What zip and tar share in choosing entries: how one looks, which names match, and what is said of the choice. */
import { shorten, type XmlError } from '../../../common/model/errors.ts';
import { GREATER_THAN, LESS_THAN } from '../../memory/ascii.ts';
import { leadingText } from '../bytes.ts';
import { type ArchiveContext, archiveError, needsFull, noDocumentError } from './context.ts';
import type { Content } from './layers.ts';

export const LISTED_ENTRIES = 20;

/** Signatures and manifests, and the shadow that macOS gives each file. */
export const HOUSEKEEPING: RegExp = /(^|[/\\])((META-INF|__MACOSX)[/\\]|\._)/;
export const SHADOW: RegExp = /^__MACOSX\/|(^|\/)\._/;

const LOOKED_AT_BYTES = 1024;
const DOCUMENT_NAME: RegExp = /\.(xml(\.gz)?|p7m)$/i;
const ARCHIVE_NAME: RegExp = /\.(zip|7z|rar|tgz|tar(\.\w+)?)$/i;
const SCHEMA_NAME: RegExp = /\.(xsd|xslt?|dtd|rng)(\.\w+)?$/i;
const SCHEMA_ROOT: RegExp =
  /^<(\w+:)?(schema|stylesheet|transform)\s[^>]*w3\.org\/(2001\/XMLSchema|1999\/XSL\/Transform)["']/;

/** `packed` is XML that is compressed or signed. `schema` stands for stylesheets too. */
export type Look = 'xml' | 'packed' | 'schema' | 'html' | 'unreadable' | 'other';

/** `isPacked` says that layers were taken off the entry itself. Nothing is consumed. */
export async function lookAt(
  name: string,
  { reader, format }: Content,
  isPacked: boolean,
  context: ArchiveContext,
): Promise<Look> {
  if (format) return format !== 'tar' && needsFull(format, context) && /\.xml\.\w+$/i.test(name) ? 'packed' : 'other';
  const look = lookAtBytes(name, await reader.peek(LOOKED_AT_BYTES));
  return look === 'xml' && isPacked ? 'packed' : look;
}

/** For the first bytes of an entry, once nothing is left to take off. */
export function lookAtBytes(name: string, bytes: Uint8Array): Look {
  // Without its NULs and its marks, ASCII reads the same in every width.
  const text = leadingText(bytes, lengthThroughRootTag(bytes.subarray(0, LOOKED_AT_BYTES)))
    .replaceAll('\0', '')
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)*[ \t\r\n]*/, '');
  if (/^<(!doctype\s+)?html[\s>]/i.test(text)) return 'html';
  if (!/^<[?!:\w\x80-\xff]/.test(text)) return 'other';
  if (SCHEMA_NAME.test(name) || SCHEMA_ROOT.test(text.slice(text.search(/<\w/)))) return 'schema';
  return 'xml';
}

/** The name or pattern that the options give, or `null` if the entries of XML are wanted. */
export function wantedName({ settings: { entry, entries } }: ArchiveContext): string | RegExp | null {
  return typeof entries === 'object' ? entries : entry;
}

/** macOS decomposes accented letters, Windows programs write `\` and any letter case, and tar puts `./` in front. */
export function matchesName(name: string, wanted: string | RegExp): boolean {
  if (typeof wanted !== 'string') return name.search(wanted) >= 0 || name.normalize().search(wanted) >= 0;
  const [found, sought] = [name, wanted].map((each) =>
    each.normalize().replaceAll('\\', '/').replace(/^\.\//, '').toLowerCase(),
  );
  return found === sought;
}

/** Before an entry's bytes are read. */
export function enter(name: string, context: ArchiveContext): void {
  context.entry = name;
  // Some servers add a charset to every type. An archive's cannot be meant for its entries.
  context.charset = null;
}

/** Warns of an entry that is not read, if its name or its bytes say XML, or if it may hold some of all that is wanted. */
export function notePassedOver(name: string, look: Look, context: ArchiveContext): void {
  const problem = `The entry ${quote(name)} was passed over`;
  if (look === 'packed' || DOCUMENT_NAME.test(name)) {
    context.warn('archive', problem, 'Name it in the entry option to read it.');
  } else if (context.settings.entries && ARCHIVE_NAME.test(name)) {
    context.warn('archive', problem, 'An archive inside another is not read: unpack it first.');
  }
}

/** `matches` are none, or several where one was wanted. */
export function choiceError(format: string, matches: string[], names: string[], context: ArchiveContext): XmlError {
  if (!names.length) return noDocumentError(`The ${format} holds no files`, context);
  const wanted = wantedName(context);
  const kind = wanted === null ? 'of XML' : `matching ${typeof wanted === 'string' ? `"${wanted}"` : wanted}`;
  const advice = 'Choose one with the entry option';
  if (!matches.length)
    return noDocumentError(`The ${format} has no entry ${kind}. It holds ${list(names)}`, context, `${advice}.`);
  const problem = `The ${format} has several entries ${kind}: ${list(matches)}`;
  if (wanted !== null) return archiveError(problem, `${advice}.`);
  return archiveError(problem, `${advice}, or read them all with entries: true.`, { entries: true });
}

export function quote(name: string): string {
  return `"${shorten(name, 200)}"`;
}

/**
 * How many bytes there are up to the end of the first start tag, or all of them if none ends. Turning the rest into text
 * as well took a tenth of the time for a zip of small documents.
 */
function lengthThroughRootTag(bytes: Uint8Array): number {
  let at = bytes.indexOf(LESS_THAN);
  while (at >= 0 && !/\w/.test(String.fromCharCode(bytes[at + 1]))) at = bytes.indexOf(LESS_THAN, at + 1);
  return bytes.indexOf(GREATER_THAN, at) + 1 || bytes.length;
}

function list(names: string[]): string {
  const more = names.length > LISTED_ENTRIES ? ' and more, which listEntries() shows' : '';
  return names.slice(0, LISTED_ENTRIES).map(quote).join(', ') + more;
}
