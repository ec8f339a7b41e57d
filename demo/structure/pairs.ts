/** Recognises, by their names, the elements that hold keys and values. */
import { dataAttributesOf, type StructureNode } from './structure.ts';

/** Paths from an element that is one pair. */
export type Pair = { key: string; value: string };

const KEY_NAME: RegExp = /^(?:k|(?:.*[:_.-])?(?:key|name)|(?:meta|attr|attribute|param|property|field)(?:key|name))$/i;
const VALUE_NAME: RegExp = /^(?:v|val|(?:.*:)?content|.*value)$/i;
const PROPERTY_LIST_NAME: RegExp = /^(?:key|string|integer|real|date|data|true|false|array|dict)$/;

/** For `<tag k="a" v="1"/>`, `<tag name="a">1</tag>`, `<meta><k>a</k><v>1</v></meta>` and their mixtures. */
export function pairOf(node: StructureNode): Pair | null {
  if (!node.repeats) return null;
  const attributes = dataAttributesOf(node).map(([name]) => name);
  const leaves = node.children.filter(({ repeats, children }) => !repeats && children.length === 0);
  const find = (pattern: RegExp): string | undefined => {
    const attribute = attributes.find((name) => pattern.test(name));
    return attribute ? `@${attribute}` : leaves.find(({ name }) => pattern.test(name))?.name;
  };
  const key = find(KEY_NAME);
  const value = find(VALUE_NAME) ?? (node.sample !== null && node.children.length === 0 ? '.' : undefined);
  return key && value ? { key, value } : null;
}

/** For a parent in which each key is followed by its value: the key, then the children that are values. */
export function siblingPairsOf({ name, children }: StructureNode): StructureNode[] | null {
  const key = children.find((child) => KEY_NAME.test(child.name) && child.sample !== null && !child.children.length);
  if (!key || !(key.repeats || name === 'dict')) return null;
  const others = children.filter((child) => child !== key);
  const isPropertyList = children.every((child) => PROPERTY_LIST_NAME.test(child.name));
  const values = isPropertyList ? others : others.filter((child) => child.repeats && VALUE_NAME.test(child.name));
  if (values.length > 0) return [key, ...values];
  // Whatever the values are called, a key is plainly one if it is named so and each has one element to go with it.
  const paired = /^key$/i.test(key.name) && others.reduce((sum, { count }) => sum + count, 0) === key.count;
  return paired ? [key, ...others] : null;
}
