/** The three parsers. Each is given a file and counts its elements, in the way that its own users would. */
import { SaxesParser } from 'saxes';
import { parse } from 'xmlfold';

export type Contestant = { name: string; manner: string; countElements: (file: Blob) => Promise<number> };

export const CONTESTANTS: readonly Contestant[] = [
  { name: 'DOMParser', manner: 'whole, on the main thread', countElements: countWithDomParser },
  { name: 'saxes', manner: 'streamed, on the main thread', countElements: countWithSaxes },
  { name: 'xmlfold', manner: 'streamed, in a worker', countElements: countWithXmlfold },
];

async function countWithDomParser(file: Blob): Promise<number> {
  const parsed = new DOMParser().parseFromString(await file.text(), 'application/xml');
  const fault = parsed.querySelector('parsererror');
  if (fault) throw new Error((fault.querySelector('div') ?? fault).textContent ?? '');
  return parsed.getElementsByTagName('*').length;
}

async function countWithSaxes(file: Blob): Promise<number> {
  let count = 0;
  const parser = new SaxesParser();
  parser.on('opentag', () => count++);
  const reader = file.stream().pipeThrough(new TextDecoderStream()).getReader();
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) parser.write(chunk.value);
  parser.close();
  return count;
}

function countWithXmlfold(file: Blob): Promise<number> {
  return parse(file).fold((count, event) => count + (event.type === 'start' ? 1 : 0), 0);
}
