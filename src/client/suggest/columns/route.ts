/** The way from a record to some of its elements, and the columns that are found at its end. */

import { append } from '../rows/kinds.ts';
import type { Column } from '../stored/table.ts';
import type { PathNode } from '../survey/path-node.ts';
import { joinSteps, type Speller } from '../survey/speller.ts';
import { MOST_SAMPLES, type Values } from '../survey/values.ts';

/** As in a `Column`, but each path is a list of alternatives. An empty one could not be written. */
export type Location = { lists: readonly (readonly string[])[]; path: readonly string[] };

export type Route = Location & {
  /** A table's records may stand at several paths, and each has its own node for the same child. */
  nodes: readonly PathNode[];
  /** How far they lie below the record, or below the ancestor that they are read from. */
  levels: number;
  /** Columns are named after these. */
  steps: readonly string[];
};

/** A column before it is named and typed. */
export type Draft = Location &
  Pick<Column, 'filled' | 'samples' | 'hiddenAs'> & {
    steps: readonly string[];
    /** Its type, or the values that decide it. */
    type: Column['type'] | readonly Values[];
    /** Of an ancestor's value: how long it is on average. */
    inherited?: { characters: number };
  };

export const AT_RECORD: Location = { lists: [], path: ['.'] };

/** Lists within lists stop here, since fields nest only so far. Deeper ones run together. */
const DEEPEST_LIST = 8;

/** Goes on by a step, which can match several times if `repeats`. */
export function follow({ lists, path }: Location, step: readonly string[], repeats: boolean = false): Location {
  const further = joinSteps(path, step);
  if (!repeats) return { lists, path: further };
  if (lists.length < DEEPEST_LIST) return { lists: [...lists, further], path: ['.'] };
  return { lists: lists.with(-1, joinSteps(lists[DEEPEST_LIST - 1], further)), path: ['.'] };
}

export function childRoutes(route: Route, speller: Speller): Route[] {
  const byName = new Map<PathNode['name'], PathNode[]>();
  for (const { children } of route.nodes) for (const [name, child] of children) append(byName, name, child);
  return [...byName].map(([name, nodes]) => ({
    ...follow(
      route,
      speller.element(name),
      nodes.some((node) => node.repeats),
    ),
    nodes,
    levels: route.levels + 1,
    steps: [...route.steps, speller.elementLabel(name)],
  }));
}

export function isWritable({ lists, path }: Location): boolean {
  return path.length > 0 && lists.every((list) => list.length > 0);
}

export function samplesOf(sources: readonly { samples: readonly string[] }[]): string[] {
  return [...new Set(sources.flatMap(({ samples }) => samples))].slice(0, MOST_SAMPLES);
}
