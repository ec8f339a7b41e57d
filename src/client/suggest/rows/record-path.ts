/** The shortest record path that matches a kind's elements and no others, so that it also fits a file with other wrappers. */
import { ancestorsOf, type PathNode } from '../survey/path-node.ts';
import { isShortEnough, joinSteps, type Speller } from '../survey/speller.ts';
import { type Kind, outermostOf } from './kinds.ts';

/** `namesakes` are all the nodes of the kind's name, each before its descendants. `null` if no path is short enough. */
export function recordPathOf(kind: Kind, namesakes: readonly PathNode[], speller: Speller): string | null {
  const members = new Set(kind.nodes);
  // What lies inside a record is its content, and is never a row by mistake.
  const strangers = namesakes.filter(
    (node) => !members.has(node) && !ancestorsOf(node).some((above) => members.has(above)),
  );
  const own = speller.element(kind.name);
  if (strangers.length === 0 && (kind.isNested || !kind.name.isUnlisted)) return own.join('|');

  const paths = new Set<string>();
  for (const node of new Set(outermostOf(kind.nodes).values())) {
    const found = kind.name.isUnlisted ? absolutePathOf(node, speller) : shortestEnding(node, strangers, speller);
    if (found.length === 0) return null;
    for (const path of found) {
      paths.add(path);
      if (kind.isNested) for (const step of own) paths.add(`${path}//${step}`);
    }
  }
  return isShortEnough([...paths]) ? [...paths].join('|') : null;
}

export function absolutePathOf(node: PathNode, speller: Speller): string[] {
  return spell([node, ...ancestorsOf(node)], speller).map((path) => `/${path}`);
}

function shortestEnding(node: PathNode, strangers: readonly PathNode[], speller: Speller): string[] {
  const steps = [node];
  let rivals = strangers;
  for (let step = node; rivals.length > 0; steps.push(step)) {
    if (step.depth === 0) return absolutePathOf(node, speller);
    step = step.parent as PathNode;
    rivals = rivals.map(({ parent }) => parent as PathNode).filter(({ name }) => name === step.name);
  }
  return spell(steps, speller);
}

/** `steps` has the last first. */
function spell(steps: readonly PathNode[], speller: Speller): string[] {
  return steps.reduceRight((paths, { name }) => joinSteps(paths, speller.element(name)), ['.']);
}
