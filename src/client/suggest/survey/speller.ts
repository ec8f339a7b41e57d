/** Writes names as the steps of a path. A path is a list of alternatives here, since one step cannot hold a `|`. */
import { prefixOf } from '../../../common/text/names.ts';
import type { Name } from './names.ts';
import type { PathTree } from './path-tree.ts';

/** Alternatives multiply with each step that has several. A path with more than these is given up. */
const MOST_ALTERNATIVES = 64;
/** In characters. The path language allows 65,536. */
const LONGEST_PATH = 60_000;

export class Speller {
  private readonly tree: PathTree;
  private readonly prefixes: Readonly<Record<string, string>>;
  private readonly hasFreePrefixes: boolean;

  /** `prefixes` is the option, under which a name as written may not match itself. */
  constructor(tree: PathTree, prefixes: Readonly<Record<string, string>>) {
    this.tree = tree;
    this.prefixes = prefixes;
    // The next file of a format with a namespace may use any prefixes. Those of a feed's extensions are customary, and `*:title`
    // would also match a `media:title` that only the next file has.
    this.hasFreePrefixes = [...tree.top.children.keys()].some((root) => root.hasNamespace);
  }

  element(name: Name): string[] {
    const { spellings, hasNamespace, local } = name;
    const mayVary =
      spellings.length > 1 ||
      (hasNamespace && this.hasFreePrefixes) ||
      Object.hasOwn(this.prefixes, prefixOf(spellings[0]));
    return mayVary && this.tree.elementNames.isAlone(name) ? [`*:${local}`] : spellings;
  }

  attribute(name: Name): string[] {
    const { spellings, local } = name;
    const prefix = prefixOf(spellings[0]);
    const mayVary = spellings.length > 1 || (prefix !== '' && Object.hasOwn(this.prefixes, prefix));
    return (mayVary && this.tree.attributeNames.isAlone(name) ? [`*:${local}`] : spellings).map((each) => `@${each}`);
  }

  elementLabel(name: Name): string {
    return this.tree.elementNames.labelOf(name);
  }

  attributeLabel(name: Name): string {
    return this.tree.attributeNames.labelOf(name);
  }
}

/** Each of `starts` followed by each of `steps`. Empty if that is too much for one path. */
export function joinSteps(starts: readonly string[], steps: readonly string[]): string[] {
  if (starts.length * steps.length > MOST_ALTERNATIVES) return [];
  const join = (start: string, step: string): string =>
    step === '.' ? start : start === '.' ? step : `${start}/${step}`;
  const paths = starts.flatMap((start) => steps.map((step) => join(start, step)));
  return isShortEnough(paths) ? paths : [];
}

export function isShortEnough(alternatives: readonly string[]): boolean {
  return alternatives.reduce((length, path) => length + path.length + 1, 0) <= LONGEST_PATH;
}
