/**
 * Explains a path that matched nothing: by a test that dropped everything, or by names that differ only in prefix,
 * namespace or letter case, belong to an attribute in place of an element, or stand elsewhere.
 */
import { shorten } from '../../../../common/model/errors.ts';
import { resolvePrefix } from '../../../../common/model/namespaces.ts';
import { type Move, matchesName, type State } from '../../../../common/paths/match.ts';
import { type CompiledField, fieldEndingAt, fieldsOf, type Plan } from '../../../../common/paths/plan.ts';
import type { NameTest, Step } from '../../../../common/paths/steps.ts';
import { setDense } from '../../../../common/set-dense.ts';
import { localNameOf, prefixOf } from '../../../../common/text/names.ts';
import type { Tag } from '../../../xml/elements/tags.ts';
import type { OutputContext } from '../../context.ts';

const MAX_NEAR_MISSES = 5;

/** Each name with its first namespace. Which later ones are noticed depends on what has been cached. */
type Misses = Map<string, string>;

/** What one part of the input has shown. A test is known by its index, since a copy of the plan has other objects. */
export type Sightings = [
  reached: Set<number>,
  positions: Set<number>,
  occurrence: string,
  rootName: string,
  tests: [isMatched: boolean, misses: Misses | null | undefined][],
];

export class NearMisses {
  /** The name tests of the record path's last steps. */
  readonly lastTests: NameTest[] = [];
  private readonly plan: Plan;
  private readonly context: OutputContext;
  /** The record path's own tests, and whether each is of an element. */
  private readonly recordTests: [NameTest, boolean][] = [];
  /** What each test nearly matched, or `null` once it has matched. */
  private readonly misses: Map<NameTest, Misses | null> = new Map();
  /** The ids of the fields whose paths have been followed to their end. */
  private readonly reached: Set<number> = new Set();
  /** The record path's tests that have matched in their place, and the positions of all the steps that were reached. */
  private readonly matched: Set<NameTest> = new Set();
  private readonly positions: Set<number> = new Set();
  /** By id, the tags that have been looked at. */
  private readonly seen: (Tag | undefined)[] = [];
  private readonly openNames: string[] = [];
  /** A path at which the record path's last name occurs. */
  private occurrence = '';
  private rootName = '';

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
    if (test.owner === this.plan.record.id) {
      if (matches) this.matched.add(test);
    } else if (matches) this.misses.set(test, null);
    else this.compare(test, name, isElement);
  };

  noteMove(state: State, tag: Tag, { hits, next }: Move): void {
    const { steps, targets, record } = this.plan;
    for (const { target } of hits) this.reached.add(fieldEndingAt(targets[target])?.id ?? -1);
    if (state.isEntry) this.positions.add(state.positions[0]);
    for (const position of next?.positions ?? []) {
      const step = steps[position];
      this.positions.add(position);
      if (step.kind !== 'child' || step.test.owner === record.id) continue;
      for (const name of tag.attributeNames) this.compare(step.test, name, false, true);
    }
  }

  /** A child of the first record, which a field may have taken for an attribute. */
  seeChild(tag: Tag): void {
    const { steps, record } = this.plan;
    if (this.isSeen(tag)) return;
    for (const step of record.item?.starts.map((position) => steps[position]) ?? []) {
      if (step.kind === 'attribute') this.compare(step.test, tag.name, true, true);
    }
  }

  /** For the record path, which is compared with every element until it has a candidate. `depth` counts from 0. */
  see(tag: Tag, depth: number): void {
    this.openNames[depth] = tag.name;
    this.rootName ||= tag.name;
    if (this.isSeen(tag)) return;
    for (const [test, isElement] of this.recordTests) {
      for (const name of isElement ? [tag.name] : tag.attributeNames) {
        if (!this.compare(test, name, isElement) || this.occurrence || !this.lastTests.includes(test)) continue;
        this.occurrence = `/${this.openNames.slice(0, depth + 1).join('/')}`;
      }
    }
  }

  hasSeen(tag: Tag): boolean {
    return this.seen[tag.id] === tag;
  }

  get sightings(): Sightings {
    const tests = this.tests.map((test): Sightings[4][0] => [this.matched.has(test), this.misses.get(test)]);
    return [this.reached, this.positions, this.occurrence, this.rootName, tests];
  }

  /** Of the part of the input that comes next. */
  add([reached, positions, occurrence, rootName, tests]: Sightings): void {
    for (const id of reached) this.reached.add(id);
    for (const position of positions) this.positions.add(position);
    this.occurrence ||= occurrence;
    this.rootName ||= rootName;
    this.tests.forEach((test, index) => {
      const [isMatched, misses] = tests[index];
      if (isMatched) this.matched.add(test);
      if (misses === null) this.misses.set(test, null);
      for (const miss of misses ?? []) this.addMiss(test, ...miss);
    });
  }

  /** At the end of the input. */
  report(candidates: number, hasKept: boolean): void {
    const { record } = this.plan;
    const warn = (problem: string, advice: string): void =>
      this.context.reporter.warn('no-match', problem, null, advice.trim());
    if (!hasKept) {
      const elsewhere = this.occurrence && ` Its last name occurs at ${shorten(this.occurrence, 400)}.`;
      const tested = this.plan.steps.find((step, position) => this.hasDroppedAll(step, position));
      const byTest =
        tested && 'test' in tested && `The test on '${shorten(tested.test.name)}' dropped every such element. `;
      const advice = candidates
        ? `Its tests dropped all ${candidates} candidates.`
        : `${byTest || ''}${this.adviceOn(record)}${byTest ? '' : elsewhere}`;
      warn(`No element matched '${shorten(record.path, 200)}'`, advice);
    }
    if (candidates === 0) return;
    for (const field of fieldsOf(this.plan)) {
      const advice = !this.reached.has(field.id) && this.adviceOn(field);
      this.reached.add(field.id);
      if (advice) warn(`In no record did anything match ${describeField(field)}`, advice);
    }
  }

  private get tests(): NameTest[] {
    return this.plan.steps.flatMap((step) => [
      ...('test' in step ? [step.test] : []),
      ...(step.kind === 'child' ? step.attributes.map(({ attribute }) => attribute) : []),
    ]);
  }

  /** Whether a step of the record path found elements of its name, and its tests let none of them through. */
  private hasDroppedAll(step: Step, position: number): boolean {
    const { steps, targets } = this.plan;
    if (step.kind !== 'child' || !this.matched.has(step.test)) return false;
    const after = steps[position + 1];
    const target = after.kind === 'self' ? targets[after.target] : null;
    return !this.positions.has((target?.kind === 'predicate' && target.next) || position + 1);
  }

  private isSeen(tag: Tag): boolean {
    if (this.hasSeen(tag)) return true;
    setDense(this.seen, tag.id, tag);
    return false;
  }

  private adviceOn({ id }: CompiledField): string {
    const { steps, context } = this.plan;
    const misses = this.tests.flatMap((test) => [...((test.owner === id && this.misses.get(test)) || [])]);
    const names = new Set(misses.map((miss) => miss.join('')));
    const rule = 'Names match as written, with @ before an attribute; *:name matches under any prefix.';
    if (names.size > 0) return `The document has ${[...names].join(', ')}. ${rule}`;
    const missesRoot = context?.absolute
      .map((position) => steps[position])
      .some((step) => step.kind === 'child' && step.test.owner === id && !step.anyDepth && !this.misses.has(step.test));
    if (!missesRoot) return '';
    return `A path that begins with / starts above the root, <${shorten(this.rootName)}>. Without the /, it starts in the record.`;
  }

  /** Whether the name matches or nearly does. `isOtherKind` if the test is for an element and this an attribute, or the reverse. */
  private compare(test: NameTest, name: string, isElement: boolean, isOtherKind = false): boolean {
    if (localNameOf(test.name).toLowerCase() !== localNameOf(name).toLowerCase()) return false;
    const prefix = prefixOf(name);
    const uri = prefix || isElement ? resolvePrefix(this.context.state.namespaces, prefix) : '';
    const subject = { isBound: (_: string, wanted: string): boolean => wanted === uri };
    if (!isOtherKind && matchesName(test, name, subject, isElement)) return true;
    const namespace = test.uri === null ? '' : uri ? ` in the namespace '${shorten(uri, 200)}'` : ' in no namespace';
    this.addMiss(test, isElement ? `<${shorten(name)}>` : `@${shorten(name)}`, namespace);
    return true;
  }

  private addMiss(test: NameTest, name: string, namespace: string): void {
    if (!this.misses.has(test)) this.misses.set(test, new Map());
    const misses = this.misses.get(test);
    if (misses && misses.size < MAX_NEAR_MISSES && !misses.has(name)) misses.set(name, namespace);
  }
}

/** For a message. */
export function describeField({ isInTest, name, path }: CompiledField): string {
  return `${isInTest ? 'a test in ' : ''}the path '${shorten(path, 200)}'${name && ` of the field '${name}'`}`;
}
