/**
 * The package's messages advise a programmer, by the names of options. Here that advice names the page's controls
 * instead, or is left out where the page has none.
 */
import { XmlError } from 'xmlfold/full';

const REWORDINGS: readonly (readonly [advice: RegExp, replacement: string])[] = [
  [/ (With splitText, .*|To apply it only to documents that .*|Lower limits\.\w+ to .*)$/, ''],
  [/Raise limits\.\w+ if you trust this input\.$/, 'If you trust this file, it can be read without that limit.'],
  [/The bytes suggest encoding: '([\w-]+)'\.$/, 'The bytes suggest $1.'],
  [/Name the right one with the encoding option, or use mode: 'recover'\./, 'Choose the right encoding.'],
  [/use the encoding option\.$|use encoding: 'utf-8'\.$/, 'choose another encoding.'],
  [/give it in the encoding option\.$/, 'choose it as the encoding.'],
  [/Use structure: 'sequence' for .*$/, 'It can be read as a sequence of elements or documents.'],
  [/Use structure: 'sequence' to read .*$/, 'As a sequence, each document is read in its own encoding.'],
  [/Use structure: 'slice' for .*$/, 'If it is part of a larger document, it can be read as a slice.'],
  [/Supply it with the entities option, or use mode: .*$/, 'A repair can read on.'],
  [/ Supply it with the entities option, or its DTD .*$/, ''],
  [/Supply it with the external option\.$/, 'It was kept as written.'],
  [/, or use mode: 'recover' to read on\.$/, ', or let a repair read on.'],
  [/, use mode: 'recover' to keep what is there\.$/, ', a repair keeps what is there.'],
  [/Use mode: 'recover' to (read [a-z ]+)\.$/, 'A repair can $1.'],
  [/Choose one with the entry option, or read them all with entries: true\.$/, 'They can all be read as one.'],
  [/ Choose one with the entry option\.$/, ''],
  [/Name (it|that file) in the entry option( to read it)?\.$/, 'With only this archive open, choose $1 as the entry.'],
  [/, which listEntries\(\) shows/, ''],
  [/ \((fetch it, and pass the Response|open the file, and pass its bytes or a stream)\)/, ''],
  [/, or give field\.\w+ the option .*$| Give records\(\) the option .*$/, ''],
];

export function inPlainWords({ message }: { message: string }): string {
  return REWORDINGS.reduce((text, [advice, replacement]) => text.replace(advice, replacement), message);
}

/** Where the element begins whose end tag the fault is about. */
export function unclosedElementOf(error: Error): { line: number; column: number } | null {
  const found =
    error instanceof XmlError && /to close the element opened on line (\d+), column (\d+)/.exec(error.message);
  return found ? { line: Number(found[1]), column: Number(found[2]) } : null;
}
