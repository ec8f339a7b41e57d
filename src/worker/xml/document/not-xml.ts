/** Says what an input that does not begin with markup looks like. */
import { LESS_THAN } from '../../memory/ascii.ts';
import { type Cursor, END_OF_INPUT } from '../grammar/cursor.ts';

/** How far to look for markup before calling the input plain text. */
const REACH = 1024;

/** First bytes, a character for each, and the format that they belong to. Any markup in such a file is only its data. */
const FORMATS: [string, string][] = [
  ['%PDF-', 'a PDF'],
  ['\x89PNG', 'a PNG image'],
  ['\xff\xd8\xff', 'a JPEG image'],
  ['GIF8', 'a GIF image'],
  ['II*\0', 'a TIFF image'],
  ['MM\0*', 'a TIFF image'],
  ['RIFF', 'a WebP image, or sound or video'],
  ['\xd0\xcf\x11\xe0', 'an old or encrypted Office file'],
  ['SQLite format', 'an SQLite database'],
  ['bplist', 'a binary property list'],
  ['{\\rtf', 'an RTF document'],
];

/** The same for first bytes that may also be those of some text before a document. */
const HINTS: [string, string][] = [
  ['{', 'JSON'],
  ['[', 'JSON'],
  ['&lt;', 'XML that was escaped as text'],
  ['PD94bWw', 'XML in base64'],
  ['http://', 'a URL (fetch it, and pass the Response)'],
  ['https://', 'a URL (fetch it, and pass the Response)'],
];

/** One line that begins as a path does, or that ends with an extension. */
const FILE_PATH: RegExp = /^((\.{0,2}|~|[a-z]:|file:)[/\\].*|.*\.[a-z]\w{0,7})$/i;

const JSON_STRING: RegExp = /"([^"\\]|\\.)*("|\\?$)/g;
/** The start of JSON with a quote for each string. None follows a closing bracket. The last word may be cut short. */
const JSON_START: RegExp = /^(?!.*[\]}]\s*")[[{](["\s[\]{},:\d.eE+-]|true|false|null)*[a-z]{0,4}$/s;

/**
 * For recover mode, which reads on through text: the format of an input whose markup cannot be a document. JSON is one,
 * unless its first "<" stands outside its strings, as after a log's "[12:00]" or a header of JSON.
 */
export function describeOtherFormat(cursor: Cursor): string | null {
  for (const [signature, description] of FORMATS) if (cursor.startsWith(signature)) return description;
  if (!cursor.startsWith('{') && !cursor.startsWith('[')) return null;
  const text = peekText(cursor);
  if (!JSON_START.test(text.replace(JSON_STRING, '"'))) return null;
  const endsInString = text.replace(/\\./g, '').split('"').length % 2 === 0;
  return endsInString || cursor.peek(text.length) !== LESS_THAN ? 'JSON' : null;
}

/** `null` if markup follows soon, so that this is more likely XML with something in front. */
export function describeForeignInput(cursor: Cursor): string | null {
  for (const [signature, description] of [...FORMATS, ...HINTS]) if (cursor.startsWith(signature)) return description;
  let controls = 0;
  let text = '';
  for (let ahead = 0; ahead < REACH && cursor.peek(ahead) !== END_OF_INPUT; ahead++) {
    const byte = cursor.peek(ahead);
    // One alone is more likely a stray character, such as a protocol's framing byte.
    if (byte < 0x09 && ++controls > 1) return 'binary data';
    if (byte === LESS_THAN) return null;
    text += String.fromCharCode(byte);
  }
  if (controls) return 'binary data';
  return FILE_PATH.test(text) ? "a file's path (open the file, and pass its bytes or a stream)" : 'plain text';
}

/** Up to the first "<", a character for each byte. */
function peekText(cursor: Cursor): string {
  let text = '';
  for (let byte = cursor.peek(); text.length < REACH && byte !== END_OF_INPUT && byte !== LESS_THAN; ) {
    text += String.fromCharCode(byte);
    byte = cursor.peek(text.length);
  }
  return text;
}
