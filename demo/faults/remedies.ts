/** The options that would get past an error, in words for a button. */
import { type ParseOptions, XmlError, type XmlWarning } from 'xmlfold/full';

/** `options` are those to read with next: the present ones, and the remedy's. */
export type Remedy = { label: string; options: ParseOptions };

/** Each is offered if the message's advice names its option, since an error's `remedy` has only the first. */
const WAYS_PAST: readonly (Remedy & { advice: RegExp })[] = [
  { advice: /Use structure: 'sequence'/, label: 'Read again as a sequence', options: { structure: 'sequence' } },
  { advice: /Use structure: 'slice'/, label: 'Read again as a slice', options: { structure: 'slice' } },
  { advice: /mode: 'tolerant'/, label: 'Read again, tolerantly', options: { mode: 'tolerant' } },
  { advice: /mode: 'recover'/, label: 'Repair and read again', options: { mode: 'recover' } },
  { advice: /with entries: true/, label: 'Read every XML entry', options: { entry: undefined, entries: true } },
];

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

export function describeEncoding(label: string): string {
  return Object.hasOwn(ENCODINGS, label) ? `${ENCODINGS[label]} (${label})` : label;
}

/** The likeliest first. An encoding is not among them, since it is offered among the other encodings. */
export function remediesFor(fault: XmlError | XmlWarning, current: ParseOptions): Remedy[] {
  const limits = fault instanceof XmlError && fault.remedy?.limits;
  if (limits) {
    const lifted = Object.fromEntries(Object.keys(limits).map((name) => [name, Infinity]));
    const options = { ...current, limits: { ...current.limits, ...lifted } };
    return [{ label: 'I trust this file: read again without that limit', options }];
  }
  const named = WAYS_PAST.filter(({ advice }) => advice.test(fault.message));
  return named.map(({ label, options }) => ({ label, options: { ...current, ...options } }));
}

/** The encoding to offer first, or `null` if another encoding would not help. */
export function suggestedEncoding(fault: XmlError | XmlWarning): string | null {
  // A warning has no remedy, so its words decide. Where the bytes have overruled the declaration, nothing is garbled.
  const named = /(?:suggest|use) encoding: '([\w-]+)'/.exec(fault.message)?.[1];
  return named ?? (fault.code === 'invalid-bytes' || fault.code === 'unsupported-encoding' ? 'windows-1252' : null);
}

/** A file is repaired with `lookAhead`, so that its structure, its tables and its rows all end an element in one place. */
export function withLookAhead(options: ParseOptions): ParseOptions {
  return options.mode === 'recover' ? { ...options, lookAhead: true } : without(options, 'lookAhead');
}

export function without(options: ParseOptions, ...names: (keyof ParseOptions)[]): ParseOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !names.includes(name as keyof ParseOptions)));
}
