/** Looks into what was opened: whether it is XML data at all, and which documents a person most likely came for. */
import { listEntries, type ZipEntry } from 'xmlfold/full';
import { leftOut } from '../faults/omissions.ts';
import type { Input } from '../reading/input.ts';
import { chooseEntries } from './entry-choice.ts';
import type { Picked } from './folder.ts';
import { findSheet, type Lookalike, recognizeWebPage, SPREADSHEET } from './lookalikes.ts';

export type Contents = {
  input: Input;
  /** Of a lone archive, with the likeliest first. */
  entries: readonly ZipEntry[];
  /** Some file is not plain text, and so may be in a format that only `xmlfold/full` reads. */
  packed: boolean;
  lookalike: Lookalike | null;
};

/** Of several files, this many are looked into. The rest are judged by their names. */
const FILES_EXAMINED: number = 50;
const ARCHIVE_NAME: RegExp = /\.(zip|tgz|tar(\.\w+)?)$/i;
const RARER_PACKING: RegExp = /\.(bz2|xz|zst)$/i;
const OFFICE_NAME: RegExp = /\.(xl[st][xm]|xlsb|do[ct][xm]|ppt[xm]|o[dt][stpg])$/i;
/** A tar starts with a name, which is followed by zero bytes within this many. */
const TAR_NAME_LENGTH: number = 100;

export async function examine(
  { files: picked, folder, hiddenCount = 0 }: Picked,
  signal: AbortSignal,
): Promise<Contents> {
  if (picked.length === 0) throw new Error('The folder has no files, or only hidden ones.');
  // Among other files, the parts of a workbook would be taken for documents of their own.
  const others = picked.filter(({ name }) => !OFFICE_NAME.test(name));
  const files = others.length > 0 ? others : picked.slice(0, 1);
  const setAside = [
    files.length < picked.length &&
      `${leftOut(picked.length - files.length, 'office document')}; open one by itself to see its XML.`,
    hiddenCount > 0 && `${leftOut(hiddenCount, 'hidden item')} of the folder.`,
  ].filter((each) => each !== false);
  const input: Input = { files, folder, setAside, options: {} };
  return files.length > 1 ? examineSeveral(input, signal) : examineOne(input, signal);
}

async function examineSeveral(input: Input, signal: AbortSignal): Promise<Contents> {
  const { files } = input;
  const archives = files.filter(({ name }) => ARCHIVE_NAME.test(name));
  let fileCount = files.length - archives.length;
  for (const archive of archives) {
    signal.throwIfAborted();
    fileCount += (await filesIn(archive)).length || 1;
  }
  const packings = await Promise.all(files.slice(0, FILES_EXAMINED).map(packingOf));
  const packed =
    packings.includes('other') || archives.length > 0 || files.some(({ name }) => RARER_PACKING.test(name));
  return { input: { ...input, fileCount, options: { entries: true } }, entries: [], packed, lookalike: null };
}

async function examineOne(input: Input, signal: AbortSignal): Promise<Contents> {
  const [file] = input.files;
  const packing = await packingOf(file);
  const listed = packing === 'plain' ? [] : await filesIn(file);
  signal.throwIfAborted();
  const sheet = await findSheet(file, listed);
  const { entries, options } = await chooseEntries(file, listed, sheet);
  const lookalike = sheet ? SPREADSHEET : entries.length > 1 ? null : await recognizeWebPage(file, options);
  const packed = packing === 'other' || entries.length > 0;
  return { input: { ...input, options, fileCount: entries.length || 1 }, entries, packed, lookalike };
}

/** A damaged archive has none here: reading it then says what is wrong. */
async function filesIn(archive: File): Promise<ZipEntry[]> {
  const listed = await listEntries(archive).catch((): ZipEntry[] => []);
  return listed.filter(({ name }) => !name.endsWith('/') && !name.startsWith('__MACOSX/'));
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
