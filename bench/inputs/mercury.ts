/** The benchmark document of the mercury-xml library: 300,000 empty elements with 15 attributes each, about 101 MB. */
import { cachedFile } from './cache.ts';
import { fill, type Shape, shapeOf } from './shape.ts';

const LINES = 300_000;
const HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n<Root>\n';
const TAIL = '</Root>\n';

export const mercury: Shape = shapeOf('mercury', '/Root/ElemName', {
  head: HEAD,
  items: (): Iterable<string> => lines(Infinity),
  tail: TAIL,
});

/** The path of the document at its own size. It holds 600,002 events. */
export function mercuryFile(): string {
  return cachedFile('mercury.xml', () => fill({ head: HEAD, items: () => lines(LINES), tail: TAIL }, Infinity));
}

function* lines(count: number): Generator<string> {
  const attributes = Array.from({ length: 15 }, (_, index) => {
    const number = index + 1;
    return `ATTRIBUTE${number}="${number === 3 ? 'VALUE-&amp;amp;-3' : `VALUE${number}`}"`;
  });
  const line = `\t<ElemName ${attributes.join(' ')} />\n`;
  for (let index = 0; index < count; index++) yield line;
}
