/** The options that would get past an error, in words for a button. */
import { type ParseOptions, XmlError, type XmlWarning } from 'xmlfold/full';
import { toLiteral } from '../common/literal.ts';

/** `options` are those to read with next: the present ones, and the remedy's. */
export type Remedy = { label: string; options: ParseOptions };

const LABELS: Readonly<Record<string, string | undefined>> = {
  "{ mode: 'recover' }": 'Repair and read again',
  "{ mode: 'tolerant' }": 'Read again, tolerantly',
  "{ structure: 'sequence' }": 'Read again as a sequence',
  "{ structure: 'slice' }": 'Read again as a slice',
  '{ entries: true }': 'Read every XML entry',
};

/** A warning has no remedy, so its code decides. Text that contradicts its declaration is nearly always UTF-8. */
const ENCODINGS_BY_CODE: Partial<Record<XmlWarning['code'], string>> = {
  'encoding-mismatch': 'utf-8',
  'invalid-bytes': 'windows-1252',
  'unsupported-encoding': 'windows-1252',
};

/** Labels for the encodings that old exports are likeliest to be in. */
export const ENCODINGS: Readonly<Record<string, string>> = {
  'windows-1252': 'Western',
  'windows-1250': 'Central European',
  'iso-8859-2': 'Central European',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
  'utf-8': 'Unicode',
  'utf-16le': 'Unicode',
  'utf-16be': 'Unicode',
};

/** `null` if there is none, or if it is an encoding, which is offered among the others. */
export function remedyFor(error: Error, current: ParseOptions): Remedy | null {
  const remedy: ParseOptions | null = error instanceof XmlError ? error.remedy : null;
  if (!remedy || remedy.encoding) return null;
  if (remedy.limits) {
    const lifted = Object.fromEntries(Object.keys(remedy.limits).map((name) => [name, Infinity]));
    const options = { ...current, limits: { ...current.limits, ...lifted } };
    return { label: 'I trust this file: read again without that limit', options };
  }
  const code = toLiteral(remedy);
  return { label: LABELS[code] ?? `Read again with ${code}`, options: { ...current, ...remedy } };
}

/** The encoding to offer first, or `null` if another encoding would not help. */
export function suggestedEncoding(fault: XmlError | XmlWarning): string | null {
  return (fault instanceof XmlError ? fault.remedy?.encoding : null) ?? ENCODINGS_BY_CODE[fault.code] ?? null;
}
