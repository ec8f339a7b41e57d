/** Turns a whole external DTD or entity into UTF-8. */
import type { Mode } from '../../common/model/settings.ts';
import { leadingText } from './bytes.ts';
import type { InputRequest } from './document-input.ts';
import { createStringDecoder } from './encoding/decoders/strings.ts';
import { Transcoder } from './encoding/transcoder.ts';

/**
 * Goes by the entity's own byte-order mark, which is dropped, and its text declaration, which is kept. Throws an
 * `XmlError` for an encoding that `mode` refuses.
 */
export function decodeEntity(
  content: string | Uint8Array,
  mode: Mode,
  warn: InputRequest['warn'] = (): void => {},
): Uint8Array {
  const bytes =
    typeof content === 'string'
      ? createStringDecoder()(content, true)
      : new Transcoder({ settings: { mode, encoding: null, fallbackEncoding: null }, charset: null, warn }).decode(
          content,
          true,
        );
  return leadingText(bytes, 3) === '\xef\xbb\xbf' ? bytes.subarray(3) : bytes;
}
