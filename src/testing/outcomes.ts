/** Parses one input in every way that must make no difference, and writes the outcome in a form that suits a table. */
import { expect, vi } from 'vitest';
import { createParser, type ParseOptions, XmlError, type XmlEvent, type XmlWarning } from '../client/direct.ts';
import { PortableScanner } from '../worker/scan/portable/index.ts';
import { inChunks, type Parse, type Way } from './data-checks.ts';

export type Outcome = {
  events: XmlEvent[];
  warnings: XmlWarning[];
  error: (XmlWarning & { excerpt: string }) | null;
};

/** `grammar` is the portable scanner made to find no valid character, which leaves everything to the grammar reader. */
export type Reader = 'simd' | 'portable' | 'grammar';

const parseWith: Record<Reader, Parse> = {
  simd: createParser({ scanner: 'simd' }).parse,
  portable: createParser({ scanner: 'portable' }).parse,
  grammar: createParser({ scanner: 'portable' }).parse,
};

export function whole(bytes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  return bytes;
}

/** A string stands for its UTF-8. Anything thrown but a fault in the document fails the test. */
export async function outcomeOf(
  input: string | Uint8Array,
  options: ParseOptions = {},
  reader: Reader = 'simd',
  way: Way = whole,
): Promise<Outcome> {
  const bytes = typeof input === 'string' ? new TextEncoder().encode(input) : new Uint8Array(input);
  const spy = reader === 'grammar' && vi.spyOn(PortableScanner.prototype, 'check').mockImplementation((from) => from);
  const reading = parseWith[reader](way(bytes), options);
  try {
    return { events: await reading.toArray(), warnings: [...reading.warnings], error: null };
  } catch (error) {
    if (!(error instanceof XmlError) || error.code === 'worker') throw error;
    const { code, message, line, column, offset, excerpt, partial } = error;
    return {
      events: partial as XmlEvent[],
      warnings: [...reading.warnings],
      error: { code, message, line, column, offset, excerpt },
    };
  } finally {
    if (spy) spy.mockRestore();
  }
}

/** The one outcome that both scanners, the grammar reader alone and several sizes of chunk all give. */
export async function agreedOutcome(input: string | Uint8Array, options: ParseOptions = {}): Promise<Outcome> {
  const outcome = await outcomeOf(input, options);
  const sizes = input.length < 2000 ? [1, 2, 3, 7] : [61, 1000];
  for (const reader of ['simd', 'portable', 'grammar'] as const) {
    expect(await outcomeOf(input, options, reader), reader).toEqual(outcome);
    for (const size of sizes) {
      expect(await outcomeOf(input, options, reader, inChunks(size)), `${reader} by ${size}`).toEqual(outcome);
    }
  }
  return outcome;
}

/** The agreed outcome on one line: `<a k=v>[text]</a> ?warning@line:column !error@line:column`. */
export async function sketch(input: string | Uint8Array, options: ParseOptions = {}): Promise<string> {
  const { events, warnings, error } = await agreedOutcome(input, options);
  const fault = (sign: string, { code, line, column }: XmlWarning): string => `${sign}${code}@${line}:${column}`;
  return [events.map(sketchEvent).join(''), ...warnings.map((each) => fault('?', each)), error && fault('!', error)]
    .filter(Boolean)
    .join(' ');
}

/** For inputs that are not UTF-8: a byte for each character. */
export function rawBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

function sketchEvent(event: XmlEvent): string {
  if (event.type === 'start') {
    return `<${[event.name, ...Object.entries(event.attributes).map((pair) => pair.join('='))].join(' ')}>`;
  }
  if (event.type === 'end') return `</${event.name}>`;
  if (event.type === 'text') return `[${event.text}]`;
  if (event.type === 'instruction') return `instruction[${event.target}|${event.data}]`;
  return `${event.type}[${event.type === 'doctype' ? event.name : event.text}]`;
}
