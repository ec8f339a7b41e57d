/** Reads the start of a document, as far as it can be read, to tell what kind it is. */
import { type ParseOptions, parse, type XmlEvent } from 'xmlfold/full';

/** Recover mode would search all of a file that is not XML for its first tag. */
const MOST_BYTES: number = 4_000_000;

/** It ends quietly at a fault, which the real reading reports. */
export async function* peek(file: File, options: ParseOptions): AsyncGenerator<XmlEvent> {
  try {
    yield* parse(file, { ...options, mode: 'recover', include: ['doctype'], limits: { inputBytes: MOST_BYTES } });
  } catch {
    // There is no more to see.
  }
}
