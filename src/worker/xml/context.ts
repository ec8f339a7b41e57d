/** What every part of the careful reader needs to know. */
import type { Settings } from '../../common/model/settings.ts';
import type { InputFeedback } from '../input/document-input.ts';
import type { InputWindow } from '../memory/input-window.ts';
import type { Reporter } from './reporter.ts';

export type Context = {
  readonly settings: Settings;
  readonly reporter: Reporter;
  readonly window: InputWindow;
  readonly input: InputFeedback;
  /** The caller's DTDs and entities, with Blobs read. */
  readonly external: ReadonlyMap<string, string | Uint8Array>;
  /** Between documents, where the way of counting places changes: works out those still owed, then restarts the window. */
  restartPlaces(markBytes: number): void;
  /** From the current document's declaration. */
  xml11: boolean;
  standalone: boolean;
};
