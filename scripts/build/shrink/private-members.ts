/** Names the private members of each class `e`, `t`, `n` and so on. Every class then looks alike, which gzip rewards. */
import type { ESTree } from 'vite';
import { LETTERS } from './short-names.ts';
import { applyEdits, type Edit, entriesOfPattern, type Node, nodesOf, parse, propertyUses, rename } from './syntax.ts';

/** Takes TypeScript, because `private` is gone from the bundle. A subclass is left alone, as its parent has the letters. */
export function shortenPrivateMembers(fileName: string, code: string): string {
  const classes = nodesOf(parse(fileName, code)).filter((node) => node.type === 'ClassDeclaration') as ESTree.Class[];
  return applyEdits(
    code,
    classes.flatMap(({ superClass, body }) => (superClass ? [] : editsFor(body))),
  );
}

function editsFor(body: ESTree.ClassBody): Edit[] {
  const nodes = nodesOf(body);
  const uses = propertyUses(nodes);
  // In an inner class, function or object's method, `this` is something else.
  const methods = new Set<Node | null>(body.body.map((member) => ('value' in member ? member.value : null)));
  const keepsThis = (node: Node): boolean => methods.has(node) || !/^(Function|Class)/.test(node.type);
  const own = new Set<Node>([...body.body, ...nodesOf(body, keepsThis).flatMap(membersOfThis)]);
  const patterns = new Set<Node>(nodes.flatMap(entriesOfPattern));
  const free = LETTERS.filter((letter) => uses.every(({ name }) => name !== letter));

  return uses.flatMap(({ name, holder }) => {
    const isHashed = name.startsWith('#');
    const isPrivate = isHashed || ('accessibility' in holder && holder.accessibility === 'private');
    if (!isPrivate || !body.body.some((member) => member === holder) || name === 'constructor') return [];
    const all = uses.filter((use) => use.name === name);
    // Only types could tell whether `other.name` is this member of another instance.
    const isUnclear = all.some(
      (use) => !own.has(use.holder) && (use.holder.type === 'MemberExpression' || patterns.has(use.holder)),
    );
    // A getter and its setter are one member.
    const isFirst = all.find((use) => body.body.some((member) => member === use.holder))?.holder === holder;
    const letter = isFirst && (isHashed || !isUnclear) && free.shift();
    return letter ? all.filter((use) => isHashed || own.has(use.holder)).map((use) => rename(use, letter)) : [];
  });
}

/** `this.name`, or the entries of `{ name } = this`. */
function membersOfThis(node: Node): Node[] {
  if (node.type === 'MemberExpression' && node.object.type === 'ThisExpression') return [node];
  const takesApart = node.type === 'VariableDeclarator' && node.init?.type === 'ThisExpression';
  return takesApart ? entriesOfPattern(node.id) : [];
}
