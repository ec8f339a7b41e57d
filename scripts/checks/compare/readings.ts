/** What xmlfold and expat each make of a document, in one form. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { ParseOptions, XmlError, XmlEvent, XmlWarning } from '../../../src/client/direct.ts';
import { EXTERNAL } from '../../../src/testing/random-xml.ts';
import { xmlfold } from '../../harness/built-package.ts';

/** A refused document has no events, and `offset` is the place of its fault. */
export type Reading = { error: string | null; offset: number; events: string[][] };
export type OwnReading = Reading & { warnings: readonly XmlWarning[] };

const EXPAT_SCRIPT: string = fileURLToPath(new URL('expat.py', import.meta.url));
const OPTIONS: ParseOptions = {
  mode: 'strict',
  whitespace: 'keep',
  include: ['comment', 'instruction'],
  external: EXTERNAL,
};

export function readWithExpat(documents: Buffer[], namespaces: boolean): { version: string; readings: Reading[] } {
  const request = { documents: documents.map((bytes) => bytes.toString('hex')), external: EXTERNAL, namespaces };
  const input = JSON.stringify(request);
  return JSON.parse(execFileSync('python3', [EXPAT_SCRIPT], { input, encoding: 'utf8', maxBuffer: Infinity }));
}

export async function readWithXmlfold(document: Buffer, namespaces: boolean): Promise<OwnReading> {
  const reader = xmlfold.parse(document, { ...OPTIONS, namespaces });
  try {
    const events = (await reader.toArray()).map(fieldsOf);
    return { error: null, offset: 0, events, warnings: reader.warnings };
  } catch (thrown) {
    const { code, message, offset } = thrown as XmlError;
    if (!(thrown instanceof xmlfold.XmlError) || code === 'worker') throw thrown;
    return { error: message, offset, events: [], warnings: reader.warnings };
  }
}

function fieldsOf(event: XmlEvent): string[] {
  if (event.type === 'start') {
    const attributes = Object.entries(event.attributes);
    // With namespaces, expat gives the declarations no place among the attributes, and keeps no prefixes.
    if (event.uri === undefined) return ['start', event.name, ...attributes.flat()];
    const resolved = attributes
      .filter(([name]) => !/^xmlns(:|$)/.test(name))
      .flatMap(([name, value]) => {
        const [prefix, localName] = name.split(':');
        const uri = prefix === 'xml' ? 'http://www.w3.org/XML/1998/namespace' : event.namespaces?.[prefix];
        return [localName ? expandedName(uri, localName) : name, value];
      });
    return ['start', expandedName(event.uri, event.localName ?? ''), ...resolved];
  }
  if (event.type === 'end') return ['end', expandedName(event.uri, event.localName ?? event.name)];
  if (event.type === 'instruction') return ['instruction', event.target, event.data];
  return [event.type, 'text' in event ? event.text : ''];
}

function expandedName(uri: string | undefined, localName: string): string {
  return uri ? `${uri}\x01${localName}` : localName;
}
