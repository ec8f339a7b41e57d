/** The paths of a source as a tree. It lists what appears first, up to the bounds, and marks where it stopped. */
import { declaredPrefix, getOwn, prefixOf } from '../../../common/text/names.ts';
import { MOST_ATTRIBUTES, MOST_ATTRIBUTES_OF_A_PATH, MOST_CHILDREN, MOST_KEYS, MOST_PATHS } from './bounds.ts';
import { fitsInPath, Names } from './names.ts';
import { noteKeyChild, notePairPart } from './pairs.ts';
import { type Attribute, descendantsOf, isRecursiveUnder, PathNode } from './path-node.ts';
import { Values } from './values.ts';

type Tag = Record<string, string>;
type Budget = { paths: number; recursivePaths: number; attributes: number; keys: number };

export class PathTree {
  readonly top: PathNode = new PathNode({ local: '', spellings: [], hasNamespace: false, isUnlisted: false }, null);
  readonly elementNames: Names = new Names();
  readonly attributeNames: Names = new Names();
  readonly budget: Budget = {
    paths: MOST_PATHS,
    recursivePaths: MOST_PATHS,
    attributes: MOST_ATTRIBUTES,
    keys: MOST_KEYS,
  };

  /** For an element that starts in the open element of `parent`. `null` if it is not listed. */
  childOf(parent: PathNode, spelling: string, tag: Tag): PathNode | null {
    const known = parent.childBySpelling.get(spelling);
    // Each document may have its root in another version of a namespace.
    if (known && parent === this.top) this.elementNames.add(spelling, resolve(prefixOf(spelling), tag, parent));
    const child = known ?? this.addChild(parent, spelling, tag);
    if (child) child.spelling = spelling;
    else parent.isCut = true;
    return child;
  }

  /** For an attribute of the open element of `node`. `null` if it declares a namespace, or is not listed. */
  attributeOf(node: PathNode, spelling: string): Attribute | null {
    const known = node.attributeBySpelling.get(spelling);
    if (known !== undefined) return known;
    if (declaredPrefix(spelling) !== null) return null;
    const { attributeNames: names, budget } = this;
    if (node.attributeBySpelling.size === MOST_ATTRIBUTES_OF_A_PATH || !budget.attributes || !fitsInPath(spelling)) {
      node.isCut = true;
      names.noteUnlisted(spelling);
      return null;
    }
    budget.attributes--;
    const prefix = prefixOf(spelling);
    const name = names.add(spelling, prefix && resolve(prefix, {}, node));
    let attribute = node.attributes.get(name);
    if (!attribute) {
      attribute = { name, values: new Values() };
      node.attributes.set(name, attribute);
      notePairPart(node, attribute);
    }
    node.attributeBySpelling.set(spelling, attribute);
    return attribute;
  }

  /** Puts a blank node in the place of `node`, so that its elements can be surveyed again. */
  renew(node: PathNode): PathNode {
    const parent = node.parent as PathNode;
    const blank = new PathNode(node.name, parent);
    for (const old of descendantsOf(node)) {
      this.budget[old.isRecursive ? 'recursivePaths' : 'paths']++;
      this.budget.attributes += old.attributes.size;
      this.budget.keys += old.keys?.byText.size ?? 0;
    }
    parent.children.set(node.name, blank);
    for (const spelling of node.name.spellings) parent.childBySpelling.set(spelling, blank);
    for (const { followers } of parent.children.values()) if (followers.delete(node)) followers.add(blank);
    for (const follower of node.followers) blank.followers.add(follower);
    return blank;
  }

  private addChild(parent: PathNode, spelling: string, tag: Tag): PathNode | null {
    const { elementNames: names, budget } = this;
    const isDeep = parent.isRecursive;
    if (parent.childBySpelling.size === MOST_CHILDREN || budget[isDeep ? 'recursivePaths' : 'paths'] === 0) return null;
    if (!fitsInPath(spelling)) return null;
    const uri = resolve(prefixOf(spelling), tag, parent);
    const known = names.find(spelling, uri);
    const account = isDeep || (known && isRecursiveUnder(parent, known)) ? 'recursivePaths' : 'paths';
    if (budget[account] === 0) return null;
    budget[account]--;
    const name = names.add(spelling, uri);
    let child = parent.children.get(name);
    if (!child) {
      child = new PathNode(name, parent);
      parent.children.set(name, child);
      if (!parent.ownText)
        parent.ownText = { presence: parent.values.presence.copy(), samples: [...parent.values.samples] };
      notePairPart(parent, child);
      noteKeyChild(parent, child);
    }
    parent.childBySpelling.set(spelling, child);
    return child;
  }
}

/** The `namespaces` option would do this for every element, and would refuse a prefix that is not declared. */
function resolve(prefix: string, tag: Tag, parent: PathNode): string {
  const declaration = prefix ? `xmlns:${prefix}` : 'xmlns';
  let uri = getOwn(tag, declaration);
  for (let above: PathNode | null = parent; above && uri === undefined; above = above.parent) {
    uri = getOwn(above.tag ?? {}, declaration);
  }
  return uri ?? '';
}
