/** Tells from a survey whether elements hold prose, or keys and values. Several nodes are judged as one. */
import type { Keys } from './keys.ts';
import { VALUE_NAME } from './pairs.ts';
import { type PairPart, PathNode, sumOf } from './path-node.ts';

/** Markup within sentences, in HTML and in the common formats for articles. */
const INLINE_NAME: RegExp =
  /^(?:[abiqsu]|abbr|bold|br|cite|code|em|emph|emphasis|font|hi|italic|lb|mark|sc|small|span|strong|su[bp]|xref)$/i;
/** With less of an element's text than this outside its children, it is a group of values rather than prose. */
const SHARE_IN_PROSE = 0.3;
/** Where this many elements hold pairs and no key comes twice, the keys are data, and would each fill one cell of a column. */
const HOLDERS_TO_JUDGE_KEYS = 10;
const PROPERTY_LIST_NAME: RegExp = /^(?:key|string|integer|real|date|data|true|false|array|dict)$/;

/** Without a `value`, that is the pair's own text. */
export type Pair = { key: PairPart; value: PairPart | null; keys: Keys[] };

/** Whether their children are markup within their text, which then belongs in one cell. */
export function isProse(nodes: readonly PathNode[], isRecord: boolean): boolean {
  const children = nodes.flatMap((node) => [...node.children.keys()]);
  if (children.length === 0 || !nodes.some((node) => node.hasText)) return false;
  if (children.every(({ local }) => INLINE_NAME.test(local))) return true;
  // A stray remark must not turn a whole record into one cell.
  if (isRecord && !nodes.some((node) => node.isInterleaved)) return false;
  return sumOf(nodes, (node) => node.phraseCharacters) > sumOf(nodes, (node) => node.mixedCharacters) * SHARE_IN_PROSE;
}

/** For `<tag k="a" v="1"/>`, `<tag name="a">1</tag>`, `<meta><k>a</k><v>1</v></meta>` and their mixtures. */
export function pairOf(nodes: readonly PathNode[]): Pair | null {
  const hasValuePart = nodes.some((node) => node.valuePart);
  const keyed = nodes.filter((node) => node.keys !== null && (node.valuePart || !hasValuePart));
  if (keyed.length === 0 || !nodes.some((node) => node.repeats)) return null;
  const { keyPart: key, valuePart: value } = keyed[0];
  if (!key || keyed.every(hasOnlyUniqueKeys)) return null;
  // The survey has seen a key's values only where it took the same parts for the key and the value.
  const agrees = (node: PathNode): boolean => {
    const ownKey = partLike(key, node);
    if (!ownKey) return true;
    if (node.keyPart !== ownKey || !isSingleText(ownKey)) return false;
    if (!value) return !node.valuePart && !node.ownText && !node.isCut;
    const ownValue = partLike(value, node);
    return node.valuePart === (ownValue ?? null) && (!ownValue || isSingleText(ownValue));
  };
  if (!nodes.every(agrees) || !keyed.every((node) => partLike(key, node))) return null;
  return value || nodes.some((node) => node.hasText)
    ? { key, value, keys: keyed.map((node) => node.keys as Keys) }
    : null;
}

/** For parents in which each key is followed by its value, the key's node in each that has one. */
export function siblingKeysOf(nodes: readonly PathNode[]): PathNode[] | null {
  const name = nodes.find((node) => node.siblingKeys)?.keyChild?.name;
  const keys = nodes.flatMap((node) => (name && node.children.get(name)) ?? []);
  const holdsMany = keys.some((key) => key.repeats || key.parent?.name.local === 'dict');
  return holdsMany && keys.every(isFollowedByValues) ? keys : null;
}

function isFollowedByValues(key: PathNode): boolean {
  const { keyChild, siblingKeys, hasStrayAfterKey, children } = key.parent as PathNode;
  if (keyChild !== key || !siblingKeys || hasStrayAfterKey || key.ownText || key.isCut || !key.hasText) return false;
  const others = [...children.values()].filter((child) => child !== key);
  if (key.timesAfterKey > 0) return false;
  if (others.every(({ name }) => PROPERTY_LIST_NAME.test(name.local))) return true;
  if (others.every(({ name, timesAfterKey }) => timesAfterKey === 0 || VALUE_NAME.test(name.local))) return true;
  // Whatever the values are called, there is one element to go with each key.
  return sumOf(others, (other) => other.count) === key.count;
}

function hasOnlyUniqueKeys({ elements, keys }: PathNode): boolean {
  if (!keys || elements.holders(1) < HOLDERS_TO_JUDGE_KEYS) return false;
  return [...keys.byText.values()].every(({ pairs }) => pairs.count === 1);
}

function partLike(part: PairPart, node: PathNode): PairPart | undefined {
  return (part instanceof PathNode ? node.children : node.attributes).get(part.name);
}

function isSingleText(part: PairPart): boolean {
  return part instanceof PathNode ? !part.repeats && !part.ownText && !part.isCut : !part.values.presence.isDoubled;
}
