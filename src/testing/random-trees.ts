/** Random trees for property tests, made of what is hardest to write and read back. */
import fc from 'fast-check';
import type { XmlElement, XmlNode } from '../common/model/nodes.ts';

const name: fc.Arbitrary<string> = fc.constantFrom('a', 'b', 'c', 'é', '__proto__', 'constructor');
const piece: fc.Arbitrary<string> = fc.constantFrom(...'xé😀 \t\n\r<>&"\']\x85\u2028\ufeff', ']]>', '&amp;', '007');

export const randomText: fc.Arbitrary<string> = fc.string({ unit: piece, minLength: 1, maxLength: 8 });

/** An element as a parser would give it: no text is empty, and no two texts are neighbours. */
export function randomElement(depth = 3): fc.Arbitrary<XmlElement> {
  const text = randomText.map((each): XmlNode => ({ type: 'text', text: each }));
  const child = depth > 0 ? fc.oneof(text, randomElement(depth - 1)) : text;
  const attributes = fc.array(fc.tuple(name, fc.oneof(randomText, fc.constant(''))), { maxLength: 3 });
  return fc.tuple(name, attributes, fc.array(child, { maxLength: 5 })).map(
    ([elementName, pairs, children]): XmlElement => ({
      type: 'element',
      name: elementName,
      attributes: Object.fromEntries(pairs),
      children: children.filter((each, index) => each.type !== 'text' || children[index - 1]?.type !== 'text'),
    }),
  );
}
