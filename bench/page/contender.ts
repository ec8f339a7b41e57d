/** What the benchmark asks of a parser, and the consumer that every parser feeds. */

/** How a file was saved. Peers are told; xmlfold finds out by itself. */
export type Form = 'utf-8' | 'gzip' | 'utf-16' | 'windows-1252' | ArchiveForm;

/** No peer reads these. `zip of many` holds the file thousands of times. */
export type ArchiveForm = 'bzip2' | 'xz' | 'zstd' | 'Deflate64' | 'tar' | 'zip of many';

/** How a peer is given the file: in one piece, from its stream, or through one reused buffer of this many KiB. */
export type Feeding = 'whole' | 'stream' | number;

/** A shape as JSON, whose keys are its paths. A list holds texts, or objects with fields of their own. */
export type Fields = { [path: string]: 'text' | 'texts' | Fields };

export type RecordQuery = { path: string; fields: Fields };

export type Work = { form: Form; feeding: Feeding; query: RecordQuery | null };

export type Contender = (file: Blob, tally: Tally, work: Work) => Promise<void>;

/** Touches every string, so that no parser gains from handing over one that it has not built yet. */
export class Tally {
  elements = 0;
  records = 0;
  /** Of a table. */
  bytes = 0;
  checksum = 0;

  start(name: string): void {
    this.elements++;
    this.touch(name);
  }

  attributes(attributes: Record<string, string>): void {
    for (const name in attributes) {
      this.touch(name);
      this.touch(attributes[name]);
    }
  }

  /** Reading a character makes the engine flatten a string that was put together from pieces. */
  touch(text: string): void {
    if (text.length > 0) this.checksum = (this.checksum + text.length + text.charCodeAt(text.length - 1)) | 0;
  }
}
