/** Lists a zip's entries with the one that a person most likely came for first. */
import { listEntries, type ZipEntry } from 'xmlfold';

/** Empty for a file that is not a zip. A damaged zip is too: reading it then says what is wrong. */
export async function rankedEntries(file: File): Promise<ZipEntry[]> {
  const entries = await listEntries(file).catch((): ZipEntry[] => []);
  return entries
    .filter(({ name }) => !name.endsWith('/') && !name.startsWith('__MACOSX/'))
    .map((entry) => ({ entry, likely: Number(looksLikeData(entry.name)) }))
    .sort((a, b) => b.likely - a.likely || b.entry.size - a.entry.size)
    .map(({ entry }) => entry);
}

function looksLikeData(name: string): boolean {
  return /\.(\w*xml|osm|gpx|kml|gml|tcx|rss|atom|rdf|xbrl|xliff|xlf|tmx)$/i.test(name) && !name.startsWith('META-INF/');
}
