/** Picks the entries of a zip that are to be parsed, and gives them as documents. */
import type { Chunks } from '../../bytes.ts';
import { giveWay } from '../../give-way.ts';
import {
  choiceError,
  enter,
  HOUSEKEEPING,
  LISTED_ENTRIES,
  type Look,
  lookAt,
  lookAtBytes,
  matchesName,
  notePassedOver,
  SHADOW,
  wantedName,
} from '../choose-entries.ts';
import { type ArchiveContext, type Documents, quietContext, reportDamage } from '../context.ts';
import { readPacked, takeOffLayers } from '../layers.ts';
import { salvageDirectory, type ZipEntry } from './zip-directory.ts';
import { EntryReader } from './zip-entry.ts';

/** Offering to give way at each small entry would be a noticeable part of its cost. */
const ENTRIES_BETWEEN_PAUSES = 16;
/** Of an entry, with the longest name and the most extra fields. */
const LONGEST_HEADER: number = 30 + 2 * 65_535;

/** `directory` is `null` if it could not be read. */
export async function* readZip(zip: Blob, directory: ZipEntry[] | null, context: ArchiveContext): Documents {
  if (!directory) reportDamage(context, 'The zip is cut off or damaged: its directory cannot be read');
  const entries = directory ?? (await salvageDirectory(zip));
  const reader = new EntryReader(zip);
  const wanted = wantedName(context);
  const [matches, unseen] =
    wanted === null ? await findXmlEntries(reader, entries, context) : [findNamedEntries(entries, wanted), []];
  if (!matches.length || (matches.length > 1 && !context.settings.entries)) {
    const names = (some: ZipEntry[]): string[] => some.map(({ name }) => name);
    throw choiceError('zip', names(matches), names(entries), context);
  }
  yield* readEntries(reader, [...matches.map((entry) => ({ ...entry, isChosen: true })), ...unseen], 0, context);
}

/** Goes on with entries that `readZip` has come to. The bytes after the last of them are not read ahead. */
export function readSome(zip: Blob, entries: ZipEntry[], from: number, context: ArchiveContext): Documents {
  const end = entries.reduce((most, { offset, packedSize }) => Math.max(most, offset + packedSize), 0);
  return readEntries(new EntryReader(zip.slice(0, end + LONGEST_HEADER)), entries, from, context);
}

/** Those that are not chosen yet are looked at first. */
async function* readEntries(
  reader: EntryReader,
  entries: ZipEntry[],
  from: number,
  context: ArchiveContext,
): Documents {
  const zipName = context.entry;
  for (let index = from; index < entries.length; index++) {
    const entry = entries[index];
    context.onEntry?.(entries, index);
    if (index % ENTRIES_BETWEEN_PAUSES === 0) await giveWay();
    const small = await reader.readSmall(entry);
    const look = entry.isChosen
      ? 'xml'
      : small
        ? lookAtBytes(entry.name, small)
        : await lookInto(reader, entry, context);
    if (look === 'xml' || look === 'packed' || look === 'unreadable') {
      enter(entry.name, context);
      if (small) context.onRead(entry.offset + entry.packedSize);
      yield small ?? readPacked(reader.read(entry, context), context, ['zip']);
    } else {
      context.entry = zipName;
      notePassedOver(entry.name, look, context);
    }
  }
}

/** The closer a name is to the one given, the better. A pattern would match the shadow of each file too. */
function findNamedEntries(entries: ZipEntry[], wanted: string | RegExp): ZipEntry[] {
  const matches = entries.filter(({ name }) => matchesName(name, wanted));
  if (typeof wanted !== 'string') return preferring(matches, (name) => !SHADOW.test(name));
  return preferring(
    preferring(matches, (name) => name.normalize() === wanted.normalize()),
    (name) => name === wanted,
  );
}

/**
 * Where all are wanted, the first entry of plain XML settles which kinds are taken. Those after it are left `unseen`, so
 * that each can be looked at and parsed from one unpacking.
 */
async function findXmlEntries(
  reader: EntryReader,
  entries: ZipEntry[],
  context: ArchiveContext,
): Promise<[matches: ZipEntry[], unseen: ZipEntry[]]> {
  const takesAll = context.settings.entries;
  const candidates = entries.filter(({ name }) => !HOUSEKEEPING.test(name));
  const looks: Look[] = [];
  const having = (...wanted: Look[]): ZipEntry[] => candidates.filter((_, index) => wanted.includes(looks[index]));
  let found = 0;
  for (const entry of candidates) {
    await giveWay();
    const small = await reader.readSmall(entry);
    const look = small ? lookAtBytes(entry.name, small) : await lookInto(reader, entry, context);
    looks.push(look);
    if (look === 'xml' && (takesAll || ++found > LISTED_ENTRIES)) break;
  }
  const unseen = candidates.splice(looks.length);
  // An unreadable entry may be the document, so it is never passed over. Reading it names the cause.
  const best = (['xml', 'packed', 'unreadable', 'schema'] as const).find((look) => looks.includes(look)) ?? 'html';
  let matches = takesAll ? having(best, 'packed', 'unreadable') : having(best, 'unreadable');
  if (best === 'unreadable' && !takesAll) matches = matches.slice(0, 1);
  const chosen = new Set(matches);
  for (const [index, entry] of takesAll || matches.length === 1 ? candidates.entries() : []) {
    if (!chosen.has(entry) && looks[index] !== 'unreadable') notePassedOver(entry.name, looks[index], context);
  }
  return [matches, unseen];
}

async function lookInto(reader: EntryReader, entry: ZipEntry, { formats }: ArchiveContext): Promise<Look> {
  const quiet = quietContext(formats);
  let isEmpty = true;
  async function* sample(): Chunks {
    for await (const chunk of reader.read(entry, quiet, true)) {
      isEmpty = false;
      yield chunk;
    }
  }
  try {
    const content = await takeOffLayers(sample(), quiet, ['zip']);
    const look = await lookAt(entry.name, content, content.layers.length > 1, quiet).finally(() =>
      content.reader.close(),
    );
    return isEmpty && entry.size ? 'unreadable' : look;
  } catch {
    // What fails inside a sound entry, such as a detached signature, is no document.
    return isEmpty ? 'unreadable' : 'other';
  }
}

function preferring(entries: ZipEntry[], isPreferred: (name: string) => boolean): ZipEntry[] {
  const preferred = entries.filter(({ name }) => isPreferred(name));
  return preferred.length ? preferred : entries;
}
