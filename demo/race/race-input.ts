/**
 * Makes the document that all contestants read. DOMParser takes only whole, well-formed text and holds all of it, so
 * the start of the file is written out again as plain UTF-8, with the elements that were open at the cut closed.
 */
import { parse, serializeStream, toBlob, XmlError, type XmlEvent } from 'xmlfold/full';
import { MEGABYTE } from '../common/format.ts';
import { type Input, sourceOf } from '../reading/input.ts';

export type RaceInput = {
  file: Blob;
  /** How many of the input's elements the copy has. */
  elements: number;
  /** Why the copy ends before the input does. */
  cutBy: 'size' | 'fault' | null;
};

/** The copy has one root of its own, since the input may have many. It is no part of the input, and is not counted. */
export const ADDED_ELEMENTS: number = 1;
const WRAPPER: string = 'all';

/** A DOM takes a hundred bytes or more for each node, however small its markup, so both are capped. */
export const MOST_CHARACTERS: number = 16 * MEGABYTE;
const MOST_EVENTS: number = 1_500_000;
/** Long text comes in pieces, so that the cut can fall inside it. */
const TEXT_PIECE: number = 65_536;
/** XML 1.1 and a repair let such characters through, and the other parsers would refuse them. */
const NOT_XML_10: RegExp = /[^\t\n\r -\ufffd]/g;

export async function prepareRaceInput(input: Input, signal: AbortSignal): Promise<RaceInput> {
  const events = parse(sourceOf(input), { ...input.options, whitespace: 'keep', splitText: TEXT_PIECE, signal });
  let cutBy: RaceInput['cutBy'] = null;
  let elements = 0;

  async function* opening(): AsyncGenerator<XmlEvent> {
    const open: string[] = [];
    let [characters, count] = [0, 0];
    yield { type: 'start', name: WRAPPER, attributes: {} };
    try {
      for await (const event of events) {
        characters += lengthOf(event);
        if (characters > MOST_CHARACTERS || ++count > MOST_EVENTS) {
          cutBy = 'size';
          break;
        }
        if (event.type === 'start') {
          open.push(event.name);
          elements++;
        }
        // A slice may end an element that it never began.
        if (event.type !== 'end' || open.pop() !== undefined) yield inXml10(event);
      }
    } catch (error) {
      if (!(error instanceof XmlError) || elements === 0) throw error;
      cutBy = 'fault';
    }
    for (const name of [...open.reverse(), WRAPPER]) yield { type: 'end', name };
  }

  return { file: await toBlob(serializeStream(opening())), elements, cutBy };
}

function inXml10(event: XmlEvent): XmlEvent {
  const clean = (text: string): string => text.replace(NOT_XML_10, '?');
  if (event.type === 'text') return { ...event, text: clean(event.text) };
  if (event.type !== 'start') return event;
  const attributes = Object.entries(event.attributes).map(([name, value]) => [name, clean(value)]);
  return { ...event, attributes: Object.fromEntries(attributes) };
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
