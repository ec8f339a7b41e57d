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

/**
 * The likeliest first.
 *
 * @param isAmongMany There are other documents, which may be sound.
 */
export function remediesFor(fault: Error | XmlWarning, current: ParseOptions, isAmongMany: boolean = false): Remedy[] {
  if (!('code' in fault)) return [];
  const limits = fault instanceof XmlError && fault.remedy?.limits;
  if (limits) {
    const lifted = Object.fromEntries(Object.keys(limits).map((name) => [name, Infinity]));
    const options = { ...current, limits: { ...current.limits, ...lifted } };
    return [{ label: 'I trust this file: read again without that limit', options }];
  }
  const named = WAYS_PAST.filter(({ advice }) => advice.test(fault.message));
  const remedies = [...encodingRemedies(fault, current, isAmongMany), ...named];
  return remedies.map(({ label, options }) => ({ label, options: { ...current, ...options } }));
}

/** One or none. Any other encoding can be chosen beside the file's name. */
function encodingRemedies({ code, message }: XmlWarning, current: ParseOptions, isAmongMany: boolean): Remedy[] {
  // A warning has no remedy, so its words decide. Where the bytes have overruled the declaration, nothing is garbled.
  const named = /(?:suggest|use) encoding: '([\w-]+)'/.exec(message)?.[1];
  const label =
    named ?? (code === 'invalid-bytes' || /give it in the encoding option/.test(message) ? 'windows-1252' : null);
  if (!label || label === current.encoding) return [];
  // Where only some documents are not UTF-8, one encoding for all would garble the others. But a wide encoding cannot
  // be a fallback, and one that has not helped must give way.
  const mayFallBack = !current.encoding && !label.startsWith('utf') && label !== current.fallbackEncoding;
  const option = isAmongMany && code === 'invalid-bytes' && mayFallBack ? 'fallbackEncoding' : 'encoding';
  return [{ label: `Read again as ${label}`, options: { [option]: label } }];
}
