/** Chooses between one entry of an archive and all of them. It goes by what they hold, since XML has many extensions. */
import type { ParseOptions, ZipEntry } from 'xmlfold/full';
import { MEGABYTE } from '../common/format.ts';
import { peek } from './peek.ts';

/** `entries` has the likeliest first. */
type Choice = { entries: ZipEntry[]; options: ParseOptions };

/** Entries are grouped by extension, and the largest few of the likeliest groups are looked into. */
const GROUPS_EXAMINED: number = 8;
const ENTRIES_OF_A_GROUP: number = 5;
/** A tar has no directory, so each look into an entry reads all that comes before it. */
const LARGEST_TAR_EXAMINED: number = 5 * MEGABYTE;
const XML_EXTENSION: RegExp = /^(\w*xml|osm|gpx|kml|gml|tcx|rss|atom|rdf|xbrl|xliff|xlf|tmx|plist)$/;
/** The roots of XML that comes with data: schemas, style sheets, pages and pictures. */
const COMPANION: RegExp = /^(\w+:)?(schema|stylesheet|transform|html|svg)$/i;

/** @param mainPart The entry to read, where the archive's format settles that. */
export async function chooseEntries(file: File, listed: readonly ZipEntry[], mainPart?: string): Promise<Choice> {
  const bySize = listed.toSorted((a, b) => b.size - a.size);
  if (bySize.length <= 1) return { entries: bySize, options: {} };
  const firstThose = (isLikely: (entry: ZipEntry) => boolean): ZipEntry[] => [
    ...bySize.filter(isLikely),
    ...bySize.filter((entry) => !isLikely(entry)),
  ];
  if (mainPart) return { entries: firstThose(({ name }) => name === mainPart), options: { entry: mainPart } };

  const groups = groupByExtension(bySize.filter(({ name }) => !name.startsWith('META-INF/')));
  const sampled = groups.slice(0, GROUPS_EXAMINED).flatMap((group) => group.slice(0, ENTRIES_OF_A_GROUP));
  const canLook = file.size <= LARGEST_TAR_EXAMINED || (await file.slice(0, 2).text()) === 'PK';
  const kindOf = async (entry: ZipEntry): Promise<string | null> =>
    canLook ? rootOf(file, entry) : (XML_EXTENSION.exec(extensionOf(entry))?.[0] ?? null);
  const roots = new Map(await Promise.all(sampled.map(async (entry) => [entry, await kindOf(entry)] as const)));
  const data = new Set(groups.filter((group) => group.some((entry) => roots.get(entry))).flat());
  const isData = (entry: ZipEntry): boolean => data.has(entry) && roots.get(entry) !== null;
  const entries = firstThose(isData);
  // With no data in sight, the package looks into every entry, and says so if it finds none.
  if (data.size === 0) return { entries, options: { entries: true } };

  const [largest] = entries;
  const names = [...roots.values()].filter(Boolean);
  const repeated = names.filter((name, index) => names.indexOf(name) !== index);
  const dwarfsTheRest = 2 * largest.size > entries.filter(isData).reduce((sum, { size }) => sum + size, 0);
  const areAlike = repeated.includes(roots.get(largest) ?? null) || (repeated.length > 0 && !dwarfsTheRest);
  return { entries, options: areAlike ? { entries: true } : { entry: largest.name } };
}

/** Those with an extension of XML come first, and then the most numerous. */
function groupByExtension(entries: readonly ZipEntry[]): ZipEntry[][] {
  const groups = new Map<string, ZipEntry[]>();
  for (const entry of entries) {
    const extension = extensionOf(entry);
    if (!groups.get(extension)?.push(entry)) groups.set(extension, [entry]);
  }
  const rank = ([extension, group]: [string, ZipEntry[]]): number =>
    group.length + (XML_EXTENSION.test(extension) ? entries.length : 0);
  return [...groups].sort((a, b) => rank(b) - rank(a)).map(([, group]) => group);
}

function extensionOf({ name }: ZipEntry): string {
  return /\.([a-z]\w*)(\.gz|\.p7m)?$/i.exec(name)?.[1].toLowerCase() ?? '';
}

/** `null` unless the entry is XML data. Text before the first tag makes it a note or a table that mentions one. */
async function rootOf(file: File, { name }: ZipEntry): Promise<string | null> {
  let isText = false;
  const onWarning = ({ code }: { code: string }): void => {
    isText ||= code === 'text-outside-root' && !/\.xml$/i.test(name);
  };
  for await (const event of peek(file, { entry: name, onWarning })) {
    if (event.type === 'start') return isText || COMPANION.test(event.name) ? null : event.name;
  }
  return null;
}
