/** Lists the entries of a zip, and picks the one to parse. */
import { shorten } from '../../common/model/errors.ts';
import { type ArchiveContext, archiveError, reportDamage } from './archive/context.ts';
import { readDirectory, salvageDirectory, type ZipEntry } from './archive/zip-directory.ts';
import { readEntry, sampleEntry } from './archive/zip-entry.ts';
import { type Chunks, leadingText } from './bytes.ts';

const LISTED_ENTRIES = 20;
/** A small read is mostly waiting for the browser. */
const SAMPLED_AT_ONCE = 32;
const HOUSEKEEPING: RegExp = /(^|[/\\])(META-INF|__MACOSX)[/\\]/;

/** The files of a zip with their unpacked sizes, in the archive's order. */
export async function listEntries(zip: Blob): Promise<{ name: string; size: number }[]> {
  const entries = await readDirectory(zip);
  if (!entries) throw archiveError('The file has no zip directory: it is not a zip, or it is cut off or damaged');
  return entries.map(({ name, size }) => ({ name, size }));
}

export async function* readZip(zip: Blob, context: ArchiveContext): Chunks {
  let entries = await readDirectory(zip);
  if (!entries) {
    reportDamage(context, 'The zip is cut off or damaged: its directory cannot be read');
    entries = await salvageDirectory(zip);
  }
  const wanted = context.settings.entry;
  const matches = wanted === null ? await findXmlEntries(zip, entries) : findNamedEntries(entries, wanted);
  if (matches.length === 1) return yield* readEntry(zip, matches[0], context);
  const kind = wanted === null ? 'of XML' : `matching ${typeof wanted === 'string' ? `"${wanted}"` : wanted}`;
  if (!entries.length) throw archiveError('The zip holds no files');
  const problem = matches.length
    ? `The zip has several entries ${kind}: ${list(matches)}`
    : `The zip has no entry ${kind}. It holds ${list(entries)}`;
  throw archiveError(problem, 'Choose one with the entry option.');
}

/** macOS decomposes accented letters in names, and shadows each file with one that the same pattern would match. */
function findNamedEntries(entries: ZipEntry[], wanted: string | RegExp): ZipEntry[] {
  if (typeof wanted === 'string') {
    const matches = entries.filter(({ name }) => name.normalize() === wanted.normalize());
    return preferring(matches, ({ name }) => name === wanted);
  }
  const matches = entries.filter(({ name }) => name.search(wanted) >= 0 || name.normalize().search(wanted) >= 0);
  return preferring(matches, ({ name }) => !name.startsWith('__MACOSX/'));
}

async function findXmlEntries(zip: Blob, entries: ZipEntry[]): Promise<ZipEntry[]> {
  const found: Record<Look, ZipEntry[]> = { xml: [], html: [], unreadable: [], other: [] };
  const candidates = entries.filter(({ name }) => !HOUSEKEEPING.test(name));
  for (let start = 0; start < candidates.length && found.xml.length <= LISTED_ENTRIES; start += SAMPLED_AT_ONCE) {
    const group = candidates.slice(start, start + SAMPLED_AT_ONCE);
    const looks = await Promise.all(group.map((entry) => sampleEntry(zip, entry).then(lookOf)));
    for (const [index, look] of looks.entries()) found[look].push(group[index]);
  }
  // An unreadable entry may be the document, so it is never passed over. Reading it names the cause.
  if (found.xml.length) return [...found.xml, ...found.unreadable];
  return found.unreadable.length ? found.unreadable.slice(0, 1) : found.html;
}

type Look = 'xml' | 'html' | 'unreadable' | 'other';

function lookOf(sample: Uint8Array | null): Look {
  if (!sample) return 'unreadable';
  // Without its NULs and its mark, ASCII reads the same in every width.
  const text = leadingText(sample, 1024)
    .replaceAll('\0', '')
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[ \t\r\n]*/, '');
  if (/^<(!doctype\s+)?html[\s>]/i.test(text)) return 'html';
  return /^<[?!:\w\x80-\xff]/.test(text) ? 'xml' : 'other';
}

function preferring(entries: ZipEntry[], isPreferred: (entry: ZipEntry) => boolean): ZipEntry[] {
  return entries.some(isPreferred) ? entries.filter(isPreferred) : entries;
}

function list(entries: ZipEntry[]): string {
  const names = entries.slice(0, LISTED_ENTRIES).map(({ name }) => `"${shorten(name, 200)}"`);
  return names.join(', ') + (entries.length > LISTED_ENTRIES ? ' and more, which listEntries() shows' : '');
}
