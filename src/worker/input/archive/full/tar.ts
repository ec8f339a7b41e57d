/** Picks the entries of a tar that are to be parsed. A tar has no directory, so each is judged as it goes by. */
import type { ByteReader } from '../../byte-reader.ts';
import {
  choiceError,
  enter,
  HOUSEKEEPING,
  LISTED_ENTRIES,
  lookAt,
  matchesName,
  notePassedOver,
  quote,
  SHADOW,
  wantedName,
} from '../choose-entries.ts';
import { type ArchiveContext, archiveError, type Documents, type Format } from '../context.ts';
import { readContent, takeOffLayers } from '../layers.ts';
import { readTarFiles, type TarFile } from './tar-files.ts';

export const tar: Format = { documents, list };

async function* documents(reader: ByteReader, context: ArchiveContext, layers: string[]): Documents {
  const wanted = wantedName(context);
  const tarName = context.entry;
  const names: string[] = [];
  let chosen: string | null = null;
  for await (const file of readTarFiles(reader, context)) {
    const { name, chunks } = file;
    if (names.length <= LISTED_ENTRIES) names.push(name);
    const isShadow = typeof wanted !== 'string' && SHADOW.test(name);
    if (wanted === null ? HOUSEKEEPING.test(name) : isShadow || !matchesName(name, wanted)) continue;
    if (file.target !== null || file.isSparse) {
      reportUnreadable(file, context);
      continue;
    }
    enter(name, context);
    const content = await takeOffLayers(chunks, context, layers);
    const look = wanted === null ? await lookAt(name, content, content.layers !== layers, context) : 'xml';
    const isTaken = look === 'xml' || look === 'packed';
    if (isTaken && (chosen === null || context.settings.entries)) yield readContent(content, context);
    await content.reader.close();
    context.entry = tarName;
    if (!isTaken) notePassedOver(name, look, context);
    else if (chosen === null || context.settings.entries) chosen = name;
    else throw choiceError('tar', [chosen, name], names, context);
  }
  if (chosen === null) throw choiceError('tar', [], names, context);
}

/** An error for the one entry that was asked for, and otherwise a warning. */
function reportUnreadable({ name, target }: TarFile, context: ArchiveContext): void {
  const cause =
    target === null ? 'a sparse file, which is not supported' : `a link to ${quote(target)}, with no data of its own`;
  const problem = `The tar entry ${quote(name)} is ${cause}`;
  if (context.settings.entry === null) context.warn('archive', problem, 'It was passed over.');
  else throw archiveError(problem, target === null ? 'Unpack it first.' : 'Name that file in the entry option.');
}

async function list(reader: ByteReader, context: ArchiveContext): Promise<{ name: string; size: number }[]> {
  const entries: { name: string; size: number }[] = [];
  const sizes = new Map<string | null, number>();
  for await (const file of readTarFiles(reader, context)) {
    const size = sizes.get(file.target) ?? file.size;
    sizes.set(file.name, size);
    entries.push({ name: file.name, size });
  }
  return entries;
}
