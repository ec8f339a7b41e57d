/** Where an export goes: straight into a file on disk where the browser allows that, or else into a download. */
import type { Format } from './formats.ts';

export type Destination = {
  name: string;
  write: (bytes: Uint8Array) => Promise<void>;
  close: () => Promise<void>;
  /** Throws away what was written. */
  abort: () => Promise<void>;
};

declare global {
  interface Window {
    /** Chromium only. */
    showSaveFilePicker?: (options: {
      suggestedName: string;
      types: { description: string; accept: Record<string, string[]> }[];
    }) => Promise<FileSystemFileHandle>;
  }
}

/** How long the browser is given to start on a download before its data is let go. */
const DOWNLOAD_GRACE: number = 60_000;

/** A small export is not worth a dialog. `null` if the person closed the dialog. */
export async function chooseDestination(name: string, format: Format, large: boolean): Promise<Destination | null> {
  if (!large || !window.showSaveFilePicker) return toDownload(name, format);
  try {
    const types = [{ description: format.label, accept: { [format.mediaType]: [format.extension] } }];
    return await toDisk(await window.showSaveFilePicker({ suggestedName: name, types }));
  } catch (error) {
    // Anything but a closed dialog is a refusal by a policy or an embedding frame, where downloads still work.
    return (error as Error).name === 'AbortError' ? null : toDownload(name, format);
  }
}

async function toDisk(handle: FileSystemFileHandle): Promise<Destination> {
  const file = await handle.createWritable();
  return {
    name: handle.name,
    write: (bytes: Uint8Array) => file.write(bytes as Uint8Array<ArrayBuffer>),
    close: () => file.close(),
    abort: () => file.abort(),
  };
}

/** Each piece becomes a Blob at once, which takes it off the page's heap and lets the browser move it to disk. */
function toDownload(name: string, { mediaType }: Format): Destination {
  const pieces: Blob[] = [];
  return {
    name,
    write: async (bytes: Uint8Array) => void pieces.push(new Blob([bytes as Uint8Array<ArrayBuffer>])),
    close: async () => {
      const href = URL.createObjectURL(new Blob(pieces.splice(0), { type: mediaType }));
      Object.assign(document.createElement('a'), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE);
    },
    abort: async () => void pieces.splice(0),
  };
}
