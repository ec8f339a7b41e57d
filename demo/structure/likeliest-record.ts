/** Guesses which element a person wants as the rows of a table. */
import { dataAttributesOf, type Structure, type StructureNode } from './structure.ts';

/**
 * What a value is worth once it has to share a cell with its siblings. Just under 1, so an order with values of its
 * own beats its lines, while a mere wrapper loses to what it wraps.
 */
const WORTH_IN_A_LIST: number = 0.85;

/** Of the elements that repeat, the one whose table holds the most values; the root if none does. */
export function likeliestRecord({ nodes }: Structure): StructureNode | null {
  const worth = new Map<StructureNode, number>();
  let best: StructureNode | null = null;
  let bestWorth = -1;
  for (const node of nodes.toReversed()) {
    let total = ownValues(node);
    for (const child of node.children) total += (worth.get(child) ?? 0) * (child.repeats ? WORTH_IN_A_LIST : 1);
    worth.set(node, total);
    // In a sequence of documents it is the root that repeats.
    const repeats = node.parent ? node.repeats : node.count > 1;
    if (repeats && total >= bestWorth) [best, bestWorth] = [node, total];
  }
  return best ?? nodes[0] ?? null;
}

function ownValues(node: StructureNode): number {
  const texts = node.sample === null ? 0 : node.count;
  return dataAttributesOf(node).reduce((sum, [, { count }]) => sum + count, texts);
}
