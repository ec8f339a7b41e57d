/** Notes keys and values as elements end. Whether they become columns is decided later, from the whole survey. */
import { type KeyBudget, Keys } from './keys.ts';
import { type PairPart, PathNode } from './path-node.ts';
import { Values } from './values.ts';

const KEY_NAME: RegExp = /^(?:k|(?:.*[_.-])?(?:key|name)|(?:meta|attr|attribute|param|property|field)(?:key|name))$/i;
/** These are keys rather than a `section_name` or a `display_name` beside them. */
const SURE_KEY_NAME: RegExp = /^(?:k|(?:(?:meta|attr|attribute|param|property|field)[_.-]?)?(?:key|name))$/i;
export const VALUE_NAME: RegExp = /^(?:v|val|content|.*value)$/i;

/** Many elements have a name and no text. They get room for this many keys, in case a later one has some. */
const MOST_KEYS_WITHOUT_VALUES = 64;
/** A property list has nine kinds of value. */
const MOST_TAGS = 16;

/** For a new attribute or child. It takes its role as it first appears, so no earlier element can have had a value in it. */
export function notePairPart(node: PathNode, part: PairPart): void {
  if (KEY_NAME.test(part.name.local)) {
    // Until the first element ends, no key has been noted.
    const isSurer = node.count === 1 && SURE_KEY_NAME.test(part.name.local);
    if (!node.keyPart || (isSurer && !SURE_KEY_NAME.test(node.keyPart.name.local))) node.keyPart = part;
  } else if (VALUE_NAME.test(part.name.local) && !node.valuePart) {
    node.valuePart = part;
    node.keys = null;
  }
}

/** For a new child. One that is called just `key` takes over from one such as `name`. */
export function noteKeyChild(parent: PathNode, child: PathNode): void {
  if (parent.keyChild ? isPlainKey(parent.keyChild) || !isPlainKey(child) : !KEY_NAME.test(child.name.local)) return;
  parent.keyChild = child;
  parent.siblingKeys = parent.waitingKey = null;
  parent.hasStrayAfterKey = false;
  for (const sibling of parent.children.values()) sibling.timesAfterKey = 0;
}

/** For an element that has had a key, as an attribute or as a child. */
export function notePair(node: PathNode, key: string, budget: KeyBudget): void {
  const { keyPart, valuePart } = node;
  if (valuePart === null) {
    if (node.ownText !== null) return;
    const hasNoValues = node.values.characters === 0;
    if (hasNoValues && node.keys !== null && node.keys.byText.size >= MOST_KEYS_WITHOUT_VALUES) return;
  }
  node.keys ??= new Keys();
  const values = node.keys.note(key, !(keyPart instanceof PathNode), node, budget)?.values;
  if (valuePart === null) values?.add(node.text, node.textLength, node);
  else values?.add(node.value, node.valueLength, node);
}

/** For an element that comes straight after a key. */
export function noteSiblingPair(node: PathNode, parent: PathNode, key: string, budget: KeyBudget): void {
  if (node.timesAfterKey++ === 0 && !isPlainKey(parent.keyChild) && !VALUE_NAME.test(node.name.local)) {
    // Most elements called `name` are only names.
    parent.hasStrayAfterKey = true;
    return;
  }
  parent.siblingKeys ??= { keys: new Keys(), values: new Values() };
  const listed = parent.siblingKeys.keys.note(key, false, node, budget);
  for (const values of [parent.siblingKeys.values, listed?.values]) {
    if (!node.hasChild) values?.add(node.text, node.textLength, node);
    else if (node.contentLength > 0) values?.addMixed('', node.contentLength, node);
  }
  if (!listed) return;
  if (listed.tags.size < MOST_TAGS) listed.tags.add(node.name.local);
  listed.hasMarkup ||= node.hasChild;
}

/** Whether a key is called just that, so that any element may be its value. */
function isPlainKey(key: PathNode | null): boolean {
  return key?.name.local.toLowerCase() === 'key';
}
