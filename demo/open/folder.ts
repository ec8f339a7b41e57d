/** Turns what was dropped or picked into a list of files. A file in a folder is named by its path there. */
import { nextTask } from '../common/next-task.ts';

/** `hiddenCount` is of the files and folders that were left out, because their names begin with a dot. */
export type Picked = { files: readonly File[]; folder?: string; hiddenCount?: number };

/** `path` begins with the name of what was dropped or picked. What is hidden need not have its `file`. */
type Found = { path: string; file?: File };

/** A path as far as its first hidden step. What was itself dropped or picked is never hidden. */
const HIDDEN: RegExp = /^.*?\/(\.[^/]*|__MACOSX(?![^/]))/s;
/** Each `File` costs the browser a moment, so a large folder is taken in steps. */
const FILES_PER_TASK: number = 50;

/** Call it during the drop: the browser empties `transfer` afterwards. */
export async function readDrop(transfer: DataTransfer): Promise<Picked> {
  const items = [...transfer.items].filter(({ kind }) => kind === 'file');
  const tops = items.map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const found: Found[] = [];
  for (const { entry, file } of tops) {
    if (entry?.isDirectory) await walk(entry as FileSystemDirectoryEntry, entry.name, found);
    else if (file) found.push({ path: file.name, file });
  }
  return toPicked(found, tops.length === 1 && tops[0].entry?.isDirectory ? tops[0].entry.name : undefined);
}

/** A folder's picker lists everything in it, also what lies in hidden folders. */
export function readPickedFolder(files: readonly File[]): Promise<Picked> {
  const found = files.map((file) => ({ path: file.webkitRelativePath, file }));
  return toPicked(found, found[0]?.path.split('/')[0]);
}

async function walk(folder: FileSystemDirectoryEntry, folderPath: string, found: Found[]): Promise<void> {
  const reader = folder.createReader();
  // A call may give only some of the entries, and gives none at the end.
  const readSome = (): Promise<FileSystemEntry[]> => ask(folderPath, reader.readEntries.bind(reader));
  for (let entries = await readSome(); entries.length > 0; entries = await readSome()) {
    for (const entry of entries) {
      const path = `${folderPath}/${entry.name}`;
      if (HIDDEN.test(path)) found.push({ path });
      else if (entry.isDirectory) await walk(entry as FileSystemDirectoryEntry, path, found);
      else found.push({ path, file: await ask<File>(path, (entry as FileSystemFileEntry).file.bind(entry)) });
      if (found.length % FILES_PER_TASK === 0) await nextTask();
    }
  }
}

/** The browser's own error does not say which file it is about. */
function ask<T>(path: string, call: (resolve: (value: T) => void, reject: (error: Error) => void) => void): Promise<T> {
  return new Promise((resolve, reject) =>
    call(resolve, (cause) => reject(new Error(`"${path}" could not be read. ${cause.message}`, { cause }))),
  );
}

/** Files come in the order in which a person would sort their names: `2.xml` before `10.xml`. */
async function toPicked(found: readonly Found[], folder: string | undefined): Promise<Picked> {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const files: File[] = [];
  for (const { path, file } of found.toSorted((a, b) => compare(a.path, b.path))) {
    if (!file || HIDDEN.test(path)) continue;
    const name = folder ? path.slice(folder.length + 1) : path;
    files.push(name === file.name ? file : new File([file], name, { lastModified: file.lastModified }));
    if (files.length % FILES_PER_TASK === 0) await nextTask();
  }
  const hidden = new Set(found.flatMap(({ path }) => HIDDEN.exec(path)?.[0] ?? []));
  return { files, folder, hiddenCount: hidden.size };
}
