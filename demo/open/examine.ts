/** Looks into what was opened: whether it is XML data at all, and which documents a person most likely came for. */
import { listEntries, type ZipEntry } from 'xmlfold/full';
import type { Input } from '../reading/input.ts';
import { chooseEntries } from './entry-choice.ts';
import type { Picked } from './folder.ts';
import { type Lookalike, OFFICE_NAME, recognizeOffice, recognizeWebPage } from './lookalikes.ts';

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
const RARER_PACKING: RegExp = /\.(zip|tar|tgz|tar\.gz|bz2|xz|zst)$/i;
/** A tar starts with a name, which is followed by zero bytes within this many. */
const TAR_NAME_LENGTH: number = 100;

export async function examine(picked: Picked): Promise<Contents> {
  if (picked.files.length === 0) throw new Error('The folder has no files, or only hidden ones.');
  // Among other files, the parts of a workbook would be taken for documents of their own.
  const others = picked.files.filter(({ name }) => !OFFICE_NAME.test(name));
  const files = others.length > 0 ? others : picked.files.slice(0, 1);
  const input: Input = { ...picked, files, officeFiles: picked.files.length - files.length, options: {} };
  const packings = await Promise.all(files.slice(0, FILES_EXAMINED).map(packingOf));
  const packed = packings.includes('other') || files.some(({ name }) => RARER_PACKING.test(name));
  if (files.length > 1)
    return { input: { ...input, options: { entries: true } }, entries: [], packed, lookalike: null };

  const [file] = files;
  // A damaged archive has no entries here: reading it then says what is wrong.
  const listed = packings[0] === 'plain' ? [] : await listEntries(file).catch((): ZipEntry[] => []);
  const kept = listed.filter(({ name }) => !name.endsWith('/') && !name.startsWith('__MACOSX/'));
  const office = await recognizeOffice(file, kept);
  const { entries, options } = await chooseEntries(file, kept, office?.mainPart);
  const lookalike = office ?? (entries.length > 1 ? null : await recognizeWebPage(file, options));
  return { input: { ...input, options }, entries, packed: packed || entries.length > 0, lookalike };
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
