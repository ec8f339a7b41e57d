/** Picks the entries of a tar that are to be parsed. A tar has no directory, so each is judged as it goes by. */
import type { ByteReader } from '../../byte-reader.ts';
import type { Chunks } from '../../bytes.ts';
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
  quote,
  SHADOW,
  wantedName,
} from '../choose-entries.ts';
import { type ArchiveContext, archiveError, type Documents, type Format } from '../context.ts';
import { readContent, takeOffLayers } from '../layers.ts';
import { formatOf } from '../recognize.ts';
import { readTarFiles, type TarFile } from './tar-files.ts';

type OpenFile = { look: Look; document: Chunks | Uint8Array; close?(): Promise<void> };

export const tar: Format = { documents, list };

async function* documents(reader: ByteReader, context: ArchiveContext, layers: string[]): Documents {
  const wanted = wantedName(context);
  const tarName = context.entry;
  const names: string[] = [];
  let chosen: string | null = null;
  for await (const file of readTarFiles(reader, context)) {
    const { name } = file;
    if (names.length <= LISTED_ENTRIES) names.push(name);
    const isShadow = typeof wanted !== 'string' && SHADOW.test(name);
    if (wanted === null ? HOUSEKEEPING.test(name) : isShadow || !matchesName(name, wanted)) continue;
    if (file.target !== null || file.isSparse) {
      reportUnreadable(file, context);
      continue;
    }
    enter(name, context);
    const { look, document, close } = await open(file, context, layers);
    const isTaken = look === 'xml' || look === 'packed';
    if (isTaken && (chosen === null || context.settings.entries)) yield document;
    await close?.();
    context.entry = tarName;
    if (!isTaken) notePassedOver(name, look, context);
    else if (chosen === null || context.settings.entries) chosen = name;
    else throw choiceError('tar', [chosen, name], names, context);
  }
  if (chosen === null) throw choiceError('tar', [], names, context);
}

/** A file that is wanted by its name is taken for XML. */
async function open({ name, chunks, whole }: TarFile, context: ArchiveContext, layers: string[]): Promise<OpenFile> {
  const isNamed = wantedName(context) !== null;
  if (whole && !formatOf(whole)) return { look: isNamed ? 'xml' : lookAtBytes(name, whole), document: whole };
  const content = await takeOffLayers(chunks, context, layers);
  return {
    look: isNamed ? 'xml' : await lookAt(name, content, content.layers !== layers, context),
    document: readContent(content, context),
    close: (): Promise<void> => content.reader.close(),
  };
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
