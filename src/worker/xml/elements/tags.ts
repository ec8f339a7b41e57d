/** One object for each distinct start tag, so that what follows from its names is worked out once. */
import type { Namespaces } from '../../../common/model/events.ts';
import type { Limits } from '../../../common/model/settings.ts';
import { setDense } from '../../../common/set-dense.ts';
import { declaredPrefix, isName } from '../../../common/text/names.ts';
import { decodeUtf8 } from '../../memory/characters.ts';
import type { Heap } from '../../memory/heap.ts';
import { CURRENT_EPOCH, LENGTH, MAX_NODES, NAME, NODE_COUNT, PARENT, PLAIN_EPOCH } from '../../memory/layout.ts';
import { clearTree, nodeWord } from '../../scan/name-tree.ts';

const MAX_SPELLED_TAGS = 4096;
/** A tag whose names are longer than this together is not kept. */
const MAX_SPELLED_LENGTH = 4096;
// The scanner's tags take the odd ids and those made from names the even, so that few tags need only small ids.
const UNKEPT_ID = 0;

export function idOfNode(node: number): number {
  return 2 * node - 1;
}

/** An element's name with the names of its attributes. Two tags with the same names can still be two objects. */
export class Tag {
  /**
   * Small, for use as an index. Ids are reused, so whoever keeps something by id keeps the tag with it and compares.
   * That way no table grows with the document.
   */
  readonly id: number;
  readonly name: string;
  readonly attributeNames: readonly string[];
  /** The attributes that declare a namespace, whether `namespaces` is on or not. */
  readonly declarations: readonly { index: number; prefix: string }[];
  /** The index of the attribute `xml:space`, or -1. */
  readonly space: number;
  /** The scanner's node for the element's name, or -1. */
  nameNode = -1;
  /** The scope in which this tag is known to need nothing but passing on, and its `xml:space` applied if it has one. */
  plainIn: Namespaces | null = null;
  /** Worked out when the tag is first opened. */
  rules: TagRules | null = null;
  /** Recover mode keeps the name's content model here, which spares it a look-up for each element. */
  model: object | null = null;

  constructor(id: number, name: string, attributeNames: readonly string[]) {
    const declarations: { index: number; prefix: string }[] = [];
    attributeNames.forEach((attributeName, index) => {
      const prefix = declaredPrefix(attributeName);
      if (prefix !== null) declarations.push({ index, prefix });
    });
    this.id = id;
    this.name = name;
    this.attributeNames = attributeNames;
    this.declarations = declarations;
    this.space = attributeNames.indexOf('xml:space');
  }
}

/** What the DTD and namespaces ask of one tag. */
export type TagRules = {
  /** The tag with the defaulted attributes added. */
  readonly complete: Tag;
  readonly defaults: Uint8Array[];
  readonly defaultBytes: number;
  /** The written attributes whose type is not CDATA. */
  readonly tokenized: number[];
  /** The scope in which the names were last found to be in order. */
  checkedIn: Namespaces | null;
  /** What the tag's declarations made of a scope last time, since records often repeat theirs. */
  lastBinding: { parent: Namespaces; uris: Uint8Array[]; scope: Namespaces } | null;
};

export class TagTable {
  /** By the scanner's node. */
  readonly scanned: (Tag | undefined)[] = [];
  /** The same tags, in the order that they were met. */
  admitted: Tag[] = [];
  /** The namespaces in scope for which the scanner has been told which tags are plain. */
  plainScope: Namespaces | null = null;
  private readonly names: (string | undefined)[] = [];
  private readonly spelled: Map<string, Tag> = new Map();
  private readonly heap: Heap;
  private readonly limits: Limits;

  constructor(heap: Heap, limits: Limits) {
    this.heap = heap;
    this.limits = limits;
    clearTree(heap);
  }

  /** The tag with these names, which are taken as valid. */
  get(name: string, attributeNames: readonly string[]): Tag {
    const key = `${name} ${attributeNames.join(' ')}`;
    if (key.length > MAX_SPELLED_LENGTH) return new Tag(UNKEPT_ID, name, attributeNames);
    let tag = this.spelled.get(key);
    if (!tag) {
      if (this.spelled.size === MAX_SPELLED_TAGS) this.spelled.clear();
      tag = new Tag(2 * this.spelled.size + 2, name, attributeNames);
      this.spelled.set(key, tag);
    }
    return tag;
  }

  /** The tag for a node seen for the first time, or nothing if it breaks a rule, which the grammar reader will name. */
  admit(node: number): Tag | undefined {
    const { words } = this.heap;
    const names: string[] = [];
    let nameNode = node;
    for (let each = node; each; each = words[nodeWord(each, PARENT)]) {
      const name = this.nameOf(each);
      if (!name) return undefined;
      names.push(name);
      nameNode = each;
    }
    const name = names.pop() as string;
    if (names.length > this.limits.attributes || new Set(names).size < names.length) return undefined;
    return this.keep(node, name, names.reverse(), nameNode);
  }

  /** A node for a tag that is written nowhere, which no search finds. It hangs from its name's node. 0 if the tree is full. */
  addNode({ name, attributeNames, nameNode }: Tag): number {
    const { words } = this.heap;
    const node = words[NODE_COUNT >> 2];
    if (node === MAX_NODES) return 0;
    words[NODE_COUNT >> 2]++;
    words.fill(0, nodeWord(node, 0), nodeWord(node + 1, 0));
    words[nodeWord(node, PARENT)] = nameNode;
    this.keep(node, name, attributeNames, nameNode);
    return node;
  }

  /** Tells the scanner that this node's tag is plain in `plainScope`, or would be without its `xml:space`. */
  setPlain(node: number, { space }: Tag): void {
    const { words } = this.heap;
    words[nodeWord(node, PLAIN_EPOCH)] = words[CURRENT_EPOCH >> 2] * (space < 0 ? 1 : -1);
  }

  /** Before a scan. A tag that was plain under other namespaces may not be so now, so a change begins a new epoch. */
  setScope(scope: Namespaces): void {
    if (scope !== this.plainScope) this.heap.words[CURRENT_EPOCH >> 2]++;
    this.plainScope = scope;
  }

  /** Empty if the node's bytes are not a name, or too long a one. */
  nameOf(node: number): string {
    let name = this.names[node];
    if (name === undefined) {
      const { bytes, words } = this.heap;
      const start = words[nodeWord(node, NAME)];
      const length = words[nodeWord(node, LENGTH)];
      name = decodeUtf8(bytes, start, start + length);
      if (length > this.limits.nameBytes || !isName(name)) name = '';
      this.names[node] = name;
    }
    return name;
  }

  /** Starts afresh. Tags that are still held elsewhere stay usable, but their `nameNode` means nothing. */
  clear(): void {
    this.scanned.length = 0;
    this.admitted = [];
    this.names.length = 0;
    this.spelled.clear();
    clearTree(this.heap);
  }

  private keep(node: number, name: string, attributeNames: readonly string[], nameNode: number): Tag {
    const tag = new Tag(idOfNode(node), name, attributeNames);
    tag.nameNode = nameNode;
    setDense(this.scanned, node, tag);
    this.admitted.push(tag);
    return tag;
  }
}
