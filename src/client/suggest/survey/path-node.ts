/** What is known of the elements at one path from the root. At most one of them is open, so its state is kept here too. */
import type { Keys } from './keys.ts';
import type { Name } from './names.ts';
import { Presence } from './presence.ts';
import { Values } from './values.ts';

export type Attribute = { name: Name; values: Values };

/** Where a pair has its key or its value. */
export type PairPart = Attribute | PathNode;

export class PathNode {
  readonly name: Name;
  /** `null` for the node above the roots. */
  readonly parent: PathNode | null;
  /** 0 for a root. */
  readonly depth: number;
  /** Some name occurs twice on its path. */
  readonly isRecursive: boolean;
  /** In the order of their first appearance. */
  readonly children: Map<Name, PathNode> = new Map();
  readonly attributes: Map<Name, Attribute> = new Map();
  readonly elements: Presence = new Presence();
  /** All the text in each element. */
  readonly values: Values = new Values();
  /** The text directly in each element, once any has had a child. */
  ownText: { presence: Presence; samples: string[] } | null = null;
  /** Of the elements with children: all their text, and how much of it is phrases between the children. */
  mixedCharacters: number = 0;
  phraseCharacters: number = 0;
  /** Some element has text on both sides of a child. */
  isInterleaved: boolean = false;
  /** Some of the siblings that have come straight after it, counting only the first of each name in a parent. */
  readonly followers: Set<PathNode> = new Set();
  /** A child or an attribute is not listed. */
  isCut: boolean = false;

  /** As a pair. Without a `valuePart`, the value is its own text. */
  keyPart: PairPart | null = null;
  valuePart: PairPart | null = null;
  keys: Keys | null = null;
  /** As the parent of keys that are each followed by their value. */
  keyChild: PathNode | null = null;
  siblingKeys: { keys: Keys; values: Values } | null = null;
  /** Something that is no value has come after such a key. */
  hasStrayAfterKey: boolean = false;
  /** How many of its elements were the value of such a key. */
  timesAfterKey: number = 0;

  /** The spellings met here, with `null` for an attribute that holds no data. */
  readonly childBySpelling: Map<string, PathNode> = new Map();
  readonly attributeBySpelling: Map<string, Attribute | null> = new Map();
  /** Most elements are like the one before, so what that had spares the lookups. */
  spelling: string = '';
  firstChild: PathNode | null = null;
  nextSibling: PathNode | null = null;
  lastFollower: PathNode | null = null;
  readonly lastSpellings: string[] = [];
  readonly lastAttributes: (Attribute | null)[] = [];

  // Of the open element.
  serial: number = 0;
  tag: Record<string, string> | null = null;
  lastChild: PathNode | null = null;
  /** The last child that was the first of its name. */
  lastNewChild: PathNode | null = null;
  hasChild: boolean = false;
  /** The start of its own text, and the length of that. */
  text: string = '';
  textLength: number = 0;
  /** The same for all the text in it, once it has a child. */
  content: string = '';
  contentLength: number = 0;
  key: string | null = null;
  value: string = '';
  valueLength: number = 0;
  /** The text of its last child, if that is a key. */
  waitingKey: string | null = null;

  constructor(name: Name, parent: PathNode | null) {
    this.name = name;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : -1;
    this.isRecursive = parent !== null && isRecursiveUnder(parent, name);
  }

  get count(): number {
    return this.elements.count;
  }

  /** For a root, whether there are several documents. */
  get repeats(): boolean {
    return this.elements.repeats;
  }

  /** Whether any element has text directly in it. */
  get hasText(): boolean {
    return (this.ownText ?? this.values).presence.count > 0;
  }
}

export function isRecursiveUnder(parent: PathNode, name: Name): boolean {
  return parent.isRecursive || parent.name === name || ancestorsOf(parent).some((above) => above.name === name);
}

/** The nearest first. */
export function ancestorsOf(node: PathNode): PathNode[] {
  const ancestors: PathNode[] = [];
  for (let above = node.parent; above?.parent; above = above.parent) ancestors.push(above);
  return ancestors;
}

/** Each before its own descendants. Nothing recurses, since a document may be thousands deep. */
export function descendantsOf(top: PathNode): PathNode[] {
  const found: PathNode[] = [];
  const waiting = [...top.children.values()].reverse();
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    found.push(node);
    waiting.push(...[...node.children.values()].reverse());
  }
  return found;
}

export function sumOf<T>(items: Iterable<T>, amountOf: (item: T) => number): number {
  let sum = 0;
  for (const item of items) sum += amountOf(item);
  return sum;
}
