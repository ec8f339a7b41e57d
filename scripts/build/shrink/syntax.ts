/** Walks and edits JavaScript or TypeScript by its syntax tree. */
import { type ESTree, parseSync } from 'vite';

export type Node = ESTree.Node;
export type Edit = { start: number; end: number; text: string };

/** A place where a property is named without quotes. `holder` is the access, member or entry that it belongs to. */
export type PropertyUse = { name: string; start: number; end: number; holder: Node };

/** The file's name chooses the language. */
export function parse(fileName: string, code: string): ESTree.Program {
  const { program, errors } = parseSync(fileName, code, { preserveParens: false });
  if (errors.length > 0) throw new Error(`${fileName}: ${errors[0].message}`);
  return program;
}

/** The node and all below it, parents first. It does not look inside those for which `enters` says no. */
export function nodesOf(root: Node, enters: (node: Node) => boolean = (): boolean => true): Node[] {
  const nodes = [root];
  for (const node of nodes) {
    if (node !== root && !enters(node)) continue;
    for (const child of Object.values(node).flat()) if (child?.type) nodes.push(child);
  }
  return nodes;
}

export function propertyUses(nodes: Node[]): PropertyUse[] {
  return nodes.flatMap((holder) => {
    if (!('computed' in holder) || holder.computed || holder.type === 'TSEnumMember') return [];
    const key = 'key' in holder ? holder.key : holder.property;
    if (key.type !== 'Identifier' && key.type !== 'PrivateIdentifier') return [];
    return { name: key.type === 'Identifier' ? key.name : `#${key.name}`, start: key.start, end: key.end, holder };
  });
}

export function entriesOfPattern(node: Node): Node[] {
  return node.type === 'ObjectPattern' ? node.properties : [];
}

export function rename({ name, start, end, holder }: PropertyUse, to: string): Edit {
  return { start, end, text: 'shorthand' in holder && holder.shorthand ? `${to}: ${name}` : to };
}

export function applyEdits(code: string, edits: Edit[]): string {
  const inOrder = edits.toSorted((a, b) => a.start - b.start);
  const parts = inOrder.map(({ start, text }, index) => code.slice(inOrder[index - 1]?.end ?? 0, start) + text);
  return parts.join('') + code.slice(inOrder.at(-1)?.end ?? 0);
}
