/** Looks into what was opened, to choose the documents that a person most likely came for. */
import { listEntries, type ParseOptions, parse, type ZipEntry } from 'xmlfold/full';

export type Contents = {
  /** Of a lone archive, with the likeliest first. */
  entries: readonly ZipEntry[];
  options: ParseOptions;
  /** Some file is not plain text, and so may be in a format that only `xmlfold/full` reads. */
  packed: boolean;
};

/** Whether an archive's documents are alike is judged by this many. */
const ENTRIES_COMPARED: number = 7;
/** Of several files, this many are looked into. */
const FILES_EXAMINED: number = 50;
/** A tar starts with a name, which is followed by zero bytes within this many. */
const TAR_NAME_LENGTH: number = 100;

export async function examine(files: readonly File[]): Promise<Contents> {
  const packings = await Promise.all(files.slice(0, FILES_EXAMINED).map(packingOf));
  const packed = packings.includes('other');
  if (files.length > 1) return { entries: [], options: packed ? { entries: true } : {}, packed };
  const [file] = files;
  // A damaged archive has no entries here: reading it then says what is wrong.
  const listed = packings[0] === 'plain' ? [] : await listEntries(file).catch((): ZipEntry[] => []);
  const kept = listed.filter(({ name }) => !name.endsWith('/') && !name.startsWith('__MACOSX/'));
  const entries = kept.toSorted((a, b) => Number(looksLikeData(b)) - Number(looksLikeData(a)) || b.size - a.size);
  if (entries.length <= 1) return { entries, options: {}, packed: packed || entries.length > 0 };
  const alike = await areAlike(file, kept.filter(looksLikeData));
  return { entries, options: alike ? { entries: true } : { entry: entries[0].name }, packed: true };
}

function looksLikeData({ name }: ZipEntry): boolean {
  const known = /\.(\w*xml|osm|gpx|kml|gml|tcx|rss|atom|rdf|xbrl|xliff|xlf|tmx|plist)(\.gz|\.p7m)?$/i;
  return known.test(name) && !name.startsWith('META-INF/');
}

/** Whether most of the first documents have the same root. */
async function areAlike(file: File, entries: readonly ZipEntry[]): Promise<boolean> {
  const roots = await Promise.all(entries.slice(0, ENTRIES_COMPARED).map(({ name }) => rootOf(file, name)));
  const counts = roots.map((root) => (root === null ? 0 : roots.filter((other) => other === root).length));
  return counts.some((count) => count > 1 && count > roots.length / 2);
}

async function rootOf(file: File, entry: string): Promise<string | null> {
  try {
    for await (const event of parse(file, { entry, mode: 'recover' })) if (event.type === 'start') return event.name;
  } catch {
    // What cannot be read is like nothing else.
  }
  return null;
}

/** Text that is taken for `other`, such as UTF-16, only costs a look for entries. */
async function packingOf(file: File): Promise<'plain' | 'gzip' | 'other'> {
  const bytes = await file
    .slice(0, TAR_NAME_LENGTH)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  const start = new TextDecoder().decode(bytes);
  if (start.startsWith('\x1f')) return 'gzip';
  return /^\s*</.test(start) && !start.includes('\0') ? 'plain' : 'other';
}
