/** Collects the names that a path would have matched but for their prefix, namespace or letter case. */
import { shorten } from '../../../common/model/errors.ts';
import { resolvePrefix } from '../../../common/model/namespaces.ts';
import { matchesName } from '../../../common/paths/match.ts';
import type { NameTest, Step } from '../../../common/paths/steps.ts';
import { localNameOf, prefixOf } from '../../../common/text/names.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { ParserState } from '../../xml/output.ts';

const MAX_NEAR_MISSES = 5;

export class NearMisses {
  private readonly steps: readonly Step[];
  private readonly parser: ParserState;
  /** By id, the tags that have been looked at. */
  private readonly seen: (Tag | undefined)[] = [];
  private readonly found: Set<string> = new Set();

  constructor(steps: readonly Step[], parser: ParserState) {
    this.steps = steps;
    this.parser = parser;
  }

  see(tag: Tag): void {
    if (this.seen[tag.id] !== tag) this.examine(tag);
  }

  advice(): string {
    if (!this.found.size) return '';
    const names = [...this.found].join(', ');
    return `The document has ${names}. Names match as written; *:name matches under any prefix.`;
  }

  private examine(tag: Tag): void {
    // A gap would turn the array into a dictionary.
    while (this.seen.length < tag.id) this.seen.push(undefined);
    this.seen[tag.id] = tag;
    for (const step of this.steps) {
      if (step.kind !== 'child') continue;
      this.compare(step.test, tag.name, true);
      for (const { attribute } of step.predicates) {
        for (const name of tag.attributeNames) this.compare(attribute, name, false);
      }
    }
  }

  private compare(test: NameTest, name: string, isElement: boolean): void {
    if (this.found.size === MAX_NEAR_MISSES) return;
    if (localNameOf(test.name).toLowerCase() !== localNameOf(name).toLowerCase()) return;
    const prefix = prefixOf(name);
    const uri = prefix || isElement ? resolvePrefix(this.parser.namespaces, prefix) : '';
    if (matchesName(test, name, { isBound: (_: string, wanted: string) => wanted === uri }, isElement)) return;
    const namespace = test.uri === null ? '' : uri ? ` in the namespace '${shorten(uri, 200)}'` : ' in no namespace';
    this.found.add((isElement ? `<${shorten(name)}>` : `@${shorten(name)}`) + namespace);
  }
}
