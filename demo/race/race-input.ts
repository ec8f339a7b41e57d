/**
 * Makes the document that all contestants read. DOMParser takes only whole, well-formed text and holds all of it, so
 * the start of the file is written out again as plain UTF-8, with the elements that were open at the cut closed.
 */
import { parse, serializeStream, toBlob, XmlError, type XmlEvent } from 'xmlfold/full';
import { MEGABYTE } from '../common/format.ts';
import { hasManyDocuments, type Input, sourceOf } from '../reading/input.ts';

export type RaceInput = {
  file: Blob;
  /** Whether the input went on, past the caps or a fault. */
  shortened: boolean;
};

/** A DOM takes a hundred bytes or more for each node, however small its markup, so both are capped. */
export const MOST_CHARACTERS: number = 16 * MEGABYTE;
const MOST_EVENTS: number = 1_500_000;
/** Long text comes in pieces, so that the cut can fall inside it. */
const TEXT_PIECE: number = 65_536;

export async function prepareRaceInput(input: Input): Promise<RaceInput> {
  const { options } = input;
  let shortened = false;

  async function* opening(): AsyncGenerator<XmlEvent> {
    const open: string[] = [];
    let [characters, count] = [0, 0];
    try {
      for await (const event of parse(sourceOf(input), { ...options, whitespace: 'keep', splitText: TEXT_PIECE })) {
        characters += lengthOf(event);
        shortened = characters > MOST_CHARACTERS || ++count > MOST_EVENTS;
        if (shortened) break;
        if (event.type === 'start') open.push(event.name);
        if (event.type === 'end') open.pop();
        yield event;
      }
    } catch (error) {
      if (!(error instanceof XmlError) || count === 0) throw error;
      shortened = true;
    }
    for (const name of open.reverse()) yield { type: 'end', name };
  }

  const written = await toBlob(serializeStream(opening()));
  const mayHaveManyRoots = options.structure !== undefined || options.mode === 'recover' || hasManyDocuments(input);
  return { file: mayHaveManyRoots ? new Blob(['<all>', written, '</all>']) : written, shortened };
}

/** About how long the event is as markup. */
function lengthOf(event: XmlEvent): number {
  if (event.type === 'text') return event.text.length;
  if (event.type !== 'start') return 0;
  const tags = `<${event.name}></${event.name}>`.length;
  return Object.entries(event.attributes).reduce(
    (sum, [name, value]) => sum + ` ${name}=""`.length + value.length,
    tags,
  );
}
