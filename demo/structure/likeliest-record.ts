/** Guesses which element a person wants as the rows of a table. */
import { siblingPairsOf } from './pairs.ts';
import { dataAttributesOf, type Structure, type StructureNode } from './structure.ts';

/**
 * What a value is worth once it has to share a cell with its siblings. Just under 1, so an order with values of its
 * own beats its lines, while a mere wrapper loses to what it wraps.
 */
const WORTH_IN_A_LIST: number = 0.85;
/** Items with this many values each, such as the entries of a bank statement, are a table and make poor lists. */
const VALUES_OF_A_WIDE_ITEM: number = 6;
const WORTH_IN_A_WIDE_LIST: number = 0.5;

/** Of the elements that repeat, the one whose table holds the most values; the root if none does. */
export function likeliestRecord({ nodes }: Structure): StructureNode | null {
  const worth = new Map<StructureNode, number>();
  let best: StructureNode | null = null;
  let bestWorth = -1;
  const pairs = new Map(nodes.map((node) => [node, siblingPairsOf(node)]));
  for (const node of nodes.toReversed()) {
    let total = ownValues(node);
    for (const child of node.children) total += worthToParent(child, worth.get(child) ?? 0);
    // A lone key and value, as in the items of a playlist, only points at a record elsewhere.
    if (pairs.get(node)?.[0].repeats === false) total = 0;
    const isHalfOfPair = node.children.length === 0 && node.parent && pairs.get(node.parent)?.includes(node);
    worth.set(node, total);
    // In a sequence of documents it is the root that repeats.
    const repeats = node.parent ? node.repeats : node.count > 1;
    if (repeats && !isHalfOfPair && total >= bestWorth) [best, bestWorth] = [node, total];
  }
  return best ?? nodes[0] ?? null;
}

function worthToParent({ repeats, count }: StructureNode, worth: number): number {
  if (!repeats) return worth;
  return worth * (worth >= count * VALUES_OF_A_WIDE_ITEM ? WORTH_IN_A_WIDE_LIST : WORTH_IN_A_LIST);
}

function ownValues(node: StructureNode): number {
  const texts = node.sample === null ? 0 : node.count;
  return dataAttributesOf(node).reduce((sum, [, { count }]) => sum + count, texts);
}
