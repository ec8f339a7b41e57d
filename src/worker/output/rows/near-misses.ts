/** Explains a path that matched nothing: by names that differ only in prefix, namespace or letter case, or stand elsewhere. */
import { shorten } from '../../../common/model/errors.ts';
import { resolvePrefix } from '../../../common/model/namespaces.ts';
import { type Hit, matchesName } from '../../../common/paths/match.ts';
import { type Field, fieldEndingAt, fieldsOf, type Plan } from '../../../common/paths/plan.ts';
import type { NameTest } from '../../../common/paths/steps.ts';
import { localNameOf, prefixOf } from '../../../common/text/names.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { OutputContext } from '../context.ts';

const MAX_NEAR_MISSES = 5;

export class NearMisses {
  /** The name tests of the record path's last steps. */
  readonly lastTests: NameTest[] = [];
  private readonly plan: Plan;
  private readonly context: OutputContext;
  /** The record path's own tests, and whether each is of an element. */
  private readonly recordTests: [NameTest, boolean][] = [];
  /** What each test nearly matched, or `null` once it has matched. */
  private readonly misses: Map<NameTest, Set<string> | null> = new Map();
  /** The ids of the fields whose paths have been followed to their end. */
  private readonly reached: Set<number> = new Set();
  /** By id, the tags that have been looked at. */
  private readonly seen: (Tag | undefined)[] = [];
  private readonly openNames: string[] = [];
  /** A path at which the record path's last name occurs. */
  private occurrence = '';

  constructor(plan: Plan, context: OutputContext) {
    this.plan = plan;
    this.context = context;
    plan.steps.forEach((step, position) => {
      if (step.kind !== 'child' || step.test.owner !== plan.record.id) return;
      this.recordTests.push(
        [step.test, true],
        ...step.attributes.map((each): [NameTest, boolean] => [each.attribute, false]),
      );
      const next = plan.steps[position + 1];
      if (next.kind === 'self' && fieldEndingAt(plan.targets[next.target])) this.lastTests.push(step.test);
    });
  }

  /** For a field's paths, which are looked at only where they are followed. */
  readonly noteTry = (test: NameTest, name: string, isElement: boolean, matches: boolean): void => {
    if (test.owner === this.plan.record.id) return;
    if (matches) this.misses.set(test, null);
    else this.compare(test, name, isElement);
  };

  noteHits(hits: readonly Hit[]): void {
    for (const { target } of hits) this.reached.add(fieldEndingAt(this.plan.targets[target])?.id ?? -1);
  }

  /** For the record path, which is compared with every element until it has a candidate. `depth` counts from 0. */
  see(tag: Tag, depth: number): void {
    this.openNames[depth] = tag.name;
    if (this.seen[tag.id] === tag) return;
    // A gap would turn the array into a dictionary.
    while (this.seen.length < tag.id) this.seen.push(undefined);
    this.seen[tag.id] = tag;
    for (const [test, isElement] of this.recordTests) {
      for (const name of isElement ? [tag.name] : tag.attributeNames) {
        if (!this.compare(test, name, isElement) || this.occurrence || !this.lastTests.includes(test)) continue;
        this.occurrence = `/${this.openNames.slice(0, depth + 1).join('/')}`;
      }
    }
  }

  /** At the end of the input. */
  report(candidates: number, hasKept: boolean): void {
    const { record } = this.plan;
    const warn = (problem: string, advice: string): void =>
      this.context.reporter.warn('no-match', problem, null, advice.trim());
    if (!hasKept) {
      const elsewhere = this.occurrence && ` Its last name occurs at ${shorten(this.occurrence, 400)}.`;
      const advice = candidates ? `Its tests dropped all ${candidates} candidates.` : this.adviceOn(record) + elsewhere;
      warn(`No element matched '${shorten(record.path, 200)}'`, advice);
    }
    if (candidates === 0) return;
    for (const field of fieldsOf(this.plan)) {
      const advice = !this.reached.has(field.id) && this.adviceOn(field);
      this.reached.add(field.id);
      if (advice) warn(`In no record did anything match ${describeField(field)}`, advice);
    }
  }

  private adviceOn({ id }: Field): string {
    const names = new Set([...this.misses].flatMap(([test, misses]) => (test.owner === id ? [...(misses ?? [])] : [])));
    if (names.size === 0) return '';
    return `The document has ${[...names].join(', ')}. Names match as written; *:name matches under any prefix.`;
  }

  /** Whether the name matches or nearly does. */
  private compare(test: NameTest, name: string, isElement: boolean): boolean {
    if (localNameOf(test.name).toLowerCase() !== localNameOf(name).toLowerCase()) return false;
    const prefix = prefixOf(name);
    const uri = prefix || isElement ? resolvePrefix(this.context.state.namespaces, prefix) : '';
    if (matchesName(test, name, { isBound: (_: string, wanted: string) => wanted === uri }, isElement)) return true;
    if (!this.misses.has(test)) this.misses.set(test, new Set());
    const misses = this.misses.get(test);
    const namespace = test.uri === null ? '' : uri ? ` in the namespace '${shorten(uri, 200)}'` : ' in no namespace';
    if (misses && misses.size < MAX_NEAR_MISSES)
      misses.add((isElement ? `<${shorten(name)}>` : `@${shorten(name)}`) + namespace);
    return true;
  }
}

/** For a message. */
export function describeField({ kind, name, path }: Field): string {
  const test = kind === 'string' || (kind === 'exists' && !name) ? 'a test in ' : '';
  return `${test}the path '${shorten(path, 200)}'${name && ` of the field '${name}'`}`;
}
