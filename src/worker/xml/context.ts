/** What any part of `xml/` may need in order to read the current document and report on it. */
import type { Settings } from '../../common/model/settings.ts';
import type { InputFeedback } from '../input/document-input.ts';
import type { InputWindow } from '../memory/input-window.ts';
import type { Counters } from './counters.ts';
import type { Reporter } from './reporter.ts';

export type Context = {
  readonly settings: Settings;
  readonly reporter: Reporter;
  readonly counters: Counters;
  readonly window: InputWindow;
  readonly input: InputFeedback;
  /** In recover mode, all so far may be a server's error notice, such as `<b>Warning</b>`: no declaration, and only HTML. */
  isNotice: boolean;
  /** From the current document's declaration. */
  xml11: boolean;
  standalone: boolean;
  /** The parse ended because the current text passed `limits.tokenBytes`, so no part of it is to be delivered. */
  refusedText: boolean;
};
