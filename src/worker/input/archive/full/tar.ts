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
  SHADOW,
  wantedName,
} from '../choose-entries.ts';
import type { ArchiveContext, Documents, Format } from '../context.ts';
import { readContent, takeOffLayers } from '../layers.ts';
import { readTarFiles } from './tar-files.ts';

export const tar: Format = { documents, list };

async function* documents(reader: ByteReader, context: ArchiveContext, layers: string[]): Documents {
  const wanted = wantedName(context);
  const tarName = context.entry;
  const names: string[] = [];
  let chosen: string | null = null;
  for await (const { name, chunks } of readTarFiles(reader, context)) {
    if (names.length <= LISTED_ENTRIES) names.push(name);
    const isShadow = typeof wanted !== 'string' && SHADOW.test(name);
    if (wanted === null ? HOUSEKEEPING.test(name) : isShadow || !matchesName(name, wanted)) continue;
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

async function list(reader: ByteReader, context: ArchiveContext): Promise<{ name: string; size: number }[]> {
  const entries: { name: string; size: number }[] = [];
  for await (const { name, size } of readTarFiles(reader, context)) entries.push({ name, size });
  return entries;
}
