/** Saves a UTF-8 document again in the other forms that uploads come in. */
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { archive, compress, hasPrograms } from '../../src/testing/real-archives.ts';
import { writeZip } from '../../src/testing/write-zip.ts';
import type { Form } from '../page/contender.ts';
import { cachedFile } from './cache.ts';

/** The real programs, at their default levels. */
const COMMANDS: Partial<Record<Form, string>> = {
  bzip2: 'bzip2',
  xz: 'xz',
  zstd: 'zstd',
  Deflate64: '7z a -tzip -mm=Deflate64',
  tar: 'tar -cf',
};

export function canSaveAs(form: Form): boolean {
  const command = COMMANDS[form];
  return !command || hasPrograms(command);
}

/** How many times a file in this form holds the document. */
export function copiesIn(form: Form): number {
  return form === 'zip of many' ? 5000 : 1;
}

export function savedAs(path: string, form: Form): string {
  if (form === 'utf-8') return path;
  const { size, mtimeMs } = statSync(path);
  return cachedFile(`${basename(path)}-${size}-${Math.round(mtimeMs)}.${form}`, () => {
    const bytes = readFileSync(path);
    if (form === 'gzip') return [gzipSync(bytes)];
    const command = COMMANDS[form];
    if (command) return [command === form ? compress(command, bytes) : archive(command, { 'document.xml': bytes })];
    if (form === 'zip of many') {
      return [
        writeZip(Array.from({ length: copiesIn(form) }, (_, index) => ({ name: `${index}.xml`, content: bytes }))),
      ];
    }
    const body = new TextDecoder().decode(bytes).replace(/^<\?xml\s.*?\?>/, '');
    const text = `<?xml version="1.0" encoding="${form}"?>${body}`;
    return [form === 'utf-16' ? Buffer.from(`\uFEFF${text}`, 'utf16le') : toWindows1252(text)];
  });
}

/** A character that the code page lacks becomes a reference. */
function toWindows1252(text: string): Buffer {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  // Node 20 reads 0x80 to 0x9F as windows-1252 only when it streams.
  const codePage = new TextDecoder('windows-1252').decode(bytes, { stream: true });
  const narrowed = text.replace(/\P{ASCII}/gu, (character) => {
    const byte = codePage.indexOf(character);
    return byte < 0 ? `&#${character.codePointAt(0)};` : String.fromCharCode(byte);
  });
  return Buffer.from(narrowed, 'latin1');
}
