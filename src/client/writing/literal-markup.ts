/** The markup that has no escapes: comments, instructions, the doctype and the XML declaration. */
import type { Declaration, XmlDoctypeEvent, XmlInstructionEvent } from '../../common/model/events.ts';
import { commentMarkup, instructionMarkup } from '../../common/text/markup-writer.ts';
import { type Checks, refuse } from './checks.ts';

/** A comment, an instruction, either end of a declaration, a quoted value, or what lies between those. */
const SUBSET_TOKEN: RegExp = /<!--.*?-->|<\?([^ \t\n?]+)[ \t\n]*(.*?)\?>|<!(?=[A-Za-z])|>|"[^"]*"|'[^']*'|[^<>"']+/gsy;

/** Written XML is a string or UTF-8, whatever the encoding that it was read from. */
export function declarationMarkup({ version, encoding, standalone }: Declaration): string {
  if (!/^1\.\d+$/.test(version)) refuse('syntax', 'the version', String(version), "expected '1.0' or '1.1'");
  const label = encoding ? ` encoding="${/^utf-8$/i.test(encoding) ? encoding : 'UTF-8'}"` : '';
  const alone = typeof standalone === 'boolean' ? ` standalone="${standalone ? 'yes' : 'no'}"` : '';
  return `<?xml version="${version}"${label}${alone}?>`;
}

export function checkedComment(text: string, checks: Checks): string {
  const what = 'the comment';
  if (/--|-$/.test(checks.literal(text, what))) refuse('syntax', what, text, 'it holds "--" or ends with "-"');
  return commentMarkup(text);
}

export function checkedInstruction({ target, data }: XmlInstructionEvent, checks: Checks): string {
  const what = "the instruction's target";
  if (/^xml$/i.test(checks.name(target, what))) refuse('syntax', what, target, 'use the declaration option instead');
  if (/^[ \t\n]|\?>/.test(checks.literal(data, 'the instruction'))) {
    refuse('syntax', 'the instruction', data, 'it holds "?>" or begins with whitespace');
  }
  return instructionMarkup(target, data);
}

/** Also gives the instructions inside the internal subset, since a reader delivers those as events too. */
export function doctypeMarkup(
  { name, publicId, systemId, internalSubset }: XmlDoctypeEvent,
  checks: Checks,
): { markup: string; instructions: XmlInstructionEvent[] } {
  let markup = `<!DOCTYPE ${checks.name(name, "the doctype's name")}`;
  if (publicId != null) {
    const what = 'the public id';
    if (/[^-\w \n'()+,./:=?;!*#@$%]/.test(checks.literal(publicId, what))) {
      refuse('invalid-doctype', what, publicId, 'it holds a character that a public id may not');
    }
    if (systemId == null) refuse('invalid-doctype', what, publicId, 'it needs a system id');
    markup += ` PUBLIC "${publicId}"`;
  }
  if (systemId != null) {
    const quote = checks.literal(systemId, 'the system id').includes('"') ? "'" : '"';
    if (systemId.includes(quote)) refuse('invalid-doctype', 'the system id', systemId, 'it holds both kinds of quote');
    markup += `${publicId == null ? ' SYSTEM' : ''} ${quote}${systemId}${quote}`;
  }
  if (internalSubset == null) return { markup: `${markup}>`, instructions: [] };
  const instructions = readSubset(checks.literal(internalSubset, 'the internal subset'));
  return { markup: `${markup} [${internalSubset}]>`, instructions };
}

/** Checks only that the subset would end where it is meant to. What its declarations say is the caller's affair. */
function readSubset(subset: string): XmlInstructionEvent[] {
  const instructions: XmlInstructionEvent[] = [];
  let inDeclaration = false;
  let length = 0;
  for (const [token, target, data] of subset.matchAll(SUBSET_TOKEN)) {
    if (inDeclaration ? token[0] === '<' : token[0] !== '<' && /^["'>]|]/.test(token)) break;
    inDeclaration = inDeclaration ? token !== '>' : token === '<!';
    if (target) instructions.push({ type: 'instruction', target, data });
    length += token.length;
  }
  if (inDeclaration || length < subset.length) {
    refuse('invalid-doctype', 'the internal subset', subset, 'it is not a run of whole declarations');
  }
  return instructions;
}
