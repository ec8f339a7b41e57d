/** Reads from an error's message the options that would get past it. */
import { type ParseOptions, XmlError, type XmlWarning } from 'xmlfold';

export type Remedy = { label: string; options: ParseOptions };

const NAMED_REMEDIES: Readonly<Record<string, Remedy>> = {
  "structure: 'sequence'": { label: 'Read again as a sequence', options: { structure: 'sequence' } },
  "structure: 'slice'": { label: 'Read again as a slice', options: { structure: 'slice' } },
  "mode: 'tolerant'": { label: 'Read again, tolerantly', options: { mode: 'tolerant' } },
  "mode: 'recover'": { label: 'Repair and read again', options: { mode: 'recover' } },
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

/** Each remedy's options are `current` with one change. */
export function remediesFor(error: Error, current: ParseOptions): Remedy[] {
  if (!(error instanceof XmlError)) return [];
  const remedies = Object.entries(NAMED_REMEDIES).flatMap(([advice, remedy]) =>
    error.message.includes(advice) ? [remedy] : [],
  );
  const limit = error.code === 'limit' && /limits\.(\w+)/.exec(error.message)?.[1];
  if (limit) {
    const limits = { ...current.limits, [limit]: Infinity };
    remedies.push({ label: 'I trust this file: read again without that limit', options: { limits } });
  }
  return remedies.map(({ label, options }) => ({ label, options: { ...current, ...options } }));
}

/** The encoding to offer first, or `null` if another encoding would not help. */
export function suggestedEncoding({ code, message }: XmlWarning): string | null {
  if (code !== 'invalid-bytes' && code !== 'encoding-mismatch' && code !== 'unsupported-encoding') return null;
  const named = /(?:encoding:|such as) '([\w-]+)'/.exec(message)?.[1];
  // A mismatch that names no other encoding has been settled already, by the file's first bytes.
  return named ?? (code === 'encoding-mismatch' ? null : 'windows-1252');
}
