/** Writes text and attribute values so that they parse back unchanged, in XML 1.0 and XML 1.1 alike. */
import { replaceEach } from './replace.ts';

// Beyond the delimiters, these are the characters that a parser would normalise or that XML 1.1 allows only as references.
const SPECIAL_IN_TEXT: RegExp = /[&<>]|[^\t\n -~\xa0-\u2027\u2029-\uffff]/g;
const SPECIAL_IN_VALUE: RegExp = /[&<"]|[^ -~\xa0-\u2027\u2029-\uffff]/g;
const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** `>` is always escaped, so pieces of one text can be escaped apart without forming `]]>`. */
export function escapeText(text: string): string {
  return replaceEach(text, SPECIAL_IN_TEXT, toReference);
}

/** For a value between double quotes. */
export function escapeValue(value: string): string {
  return replaceEach(value, SPECIAL_IN_VALUE, toReference);
}

function toReference(character: string): string {
  return NAMED[character] ?? `&#${character.charCodeAt(0)};`;
}
