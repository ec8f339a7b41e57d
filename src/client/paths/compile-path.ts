/** Adds paths to a plan, and refuses those that cannot be answered where they stand. */
import {
  type CompiledField,
  type FieldKind,
  FROM_ROOT,
  type Plan,
  type Predicate,
  type Scope,
} from '../../common/paths/plan.ts';
import type { AttributeTest, NameTest } from '../../common/paths/steps.ts';
import { getOwn, localNameOf, prefixOf } from '../../common/text/names.ts';
import {
  asAttributeTest,
  compileTest,
  HAS_TEXT,
  isBareLast,
  isOwnAttribute,
  positionLimit,
  selfStep,
  spellOut,
  splitAtPosition,
} from './compile-test.ts';
import { type Branch, type PathOptions, type PathStep, parsePath } from './parse-path.ts';
import { PathTokens } from './path-tokens.ts';

/** What is known before reading of the nodes that a path starts from, or leads to. */
export type Standpoint = {
  /** The fewest and the most levels below the record. */
  least: number;
  most: number;
  /** They may be attributes or texts. */
  mayBeValue: boolean;
  /** They may lie outside the record. */
  inContext: boolean;
};

/** What lies around a record: a stream, nothing that `extract` can reach, or for `select`, nothing at all. */
export type Surroundings = 'stream' | 'unreachable' | 'none';

/** Why a field of this kind cannot read what a branch ends at, if it cannot. `axis` is that of the last step. */
export type EndRule = (kind: FieldKind, axis: string, to: Standpoint, surroundings: Surroundings) => string | null;

export const NO_PARENTS = 'The elements of a tree have no link to their parents.';

export const AT_RECORD: Standpoint = { least: 0, most: 0, mayBeValue: false, inContext: false };

/** Their value takes all of an element's content. */
const READS_CONTENT: RegExp = /^(text|number|boolean|date|day|xml|string)$/;

export function createScope(): Scope {
  return { fields: [], starts: [], layout: null };
}

/** The plan of a record path, with the shape that `compileItem` makes, if any. */
export function compileRecordPath(
  path: string,
  options: PathOptions,
  compileItem?: (paths: PathCompiler) => Scope,
  surroundings: Surroundings = 'stream',
  isNested: boolean = false,
): Plan {
  const paths = new PathCompiler(options, surroundings, isNested);
  const scope = createScope();
  const record = paths.addPattern(path, scope);
  record.item = compileItem?.(paths) ?? null;
  return paths.finish(record, scope.starts);
}

export class PathCompiler {
  private readonly plan: Pick<Plan, 'steps' | 'targets' | 'context'> = { steps: [], targets: [], context: null };
  private readonly options: PathOptions;
  private readonly surroundings: Surroundings;
  private readonly isNested: boolean;
  private tokens!: PathTokens;
  private name = '';
  private fieldCount = 0;
  /** A branch that goes up is kept as a copy of its field, with a slot in the ancestor's captures. */
  private readonly twins: [CompiledField, CompiledField][] = [];
  /** Rise with each use of content, and of what may come after an element's end, so that a test's needs can be told. */
  private contentUses = 0;
  private laterUses = 0;

  constructor(options: PathOptions, surroundings: Surroundings, isNested: boolean) {
    this.options = options;
    this.surroundings = surroundings;
    this.isNested = isNested;
  }

  /** Adds a path that picks elements. It matches at any depth unless it begins with `/`. A list is `select`'s, read from a record. */
  addPattern(text: string, scope: Scope, isList = false): CompiledField {
    if (typeof text !== 'string') throw new TypeError(`Expected the path to be a string, but found ${typeof text}.`);
    const branches = this.parse(text, '');
    const field = this.createField('node', isList, scope);
    for (const { at, origin, levels, steps } of branches) {
      if (origin === 'self' || levels || steps[0].axis === 'ancestor')
        this.refuse(at, 'This path matches at any depth, so begin it with a name or /.');
      const other = steps.find(({ axis }) => axis !== 'child');
      if (other) this.refuse(other.at, 'This path picks elements. Read attributes, text and siblings with a shape.');
      steps[0].anyDepth ||= origin === 'relative';
      const from = isList ? AT_RECORD : null;
      scope.starts.push(this.addSteps(steps, field, from, true).start);
    }
    return field;
  }

  /** Adds a shape's path, and says where it leads. `name` is the field's. */
  addPath(
    text: string,
    name: string,
    kind: FieldKind,
    isList: boolean,
    scope: Scope,
    from: Standpoint,
    endRule?: EndRule,
  ): [CompiledField, Standpoint] {
    const branches = this.parse(text, name);
    return this.addBranches(branches, this.createField(kind, isList, scope), scope, from, endRule);
  }

  /** `starts` are those of the record's path. */
  finish(record: CompiledField, starts: number[]): Plan {
    for (const [twin, { item }] of this.twins) twin.item = item;
    return { ...this.plan, record, starts, innerMatches: 'ignored', search: '', nulls: [], reportsInvalid: false };
  }

  private parse(text: string, name: string): Branch[] {
    this.name = name;
    this.tokens = new PathTokens(text, name && `the field '${name}'`);
    return parsePath(this.tokens, this.options);
  }

  private createField(kind: FieldKind, isList: boolean, scope: Scope): CompiledField {
    const field: CompiledField = {
      kind,
      id: this.fieldCount++,
      path: this.tokens.text,
      name: this.name,
      slot: scope.fields.length,
      isList,
      ancestors: [],
      item: null,
      isRepeated: false,
      isInTest: false,
      isRequired: false,
      isLenient: false,
      options: {},
      filter: null,
    };
    scope.fields.push(field);
    return field;
  }

  private addBranches(
    branches: Branch[],
    field: CompiledField,
    scope: Scope,
    from: Standpoint,
    endRule?: EndRule,
  ): [CompiledField, Standpoint] {
    const all: Standpoint = { least: Infinity, most: -Infinity, mayBeValue: false, inContext: false };
    for (const branch of branches) {
      const to = this.addBranch(branch, field, scope, from);
      const { axis, at } = branch.steps.at(-1) ?? selfStep(branch.at);
      const reason = endRule?.(field.kind, axis, to, this.surroundings);
      if (reason) this.refuse(at, reason);
      all.least = Math.min(all.least, to.least);
      all.most = Math.max(all.most, to.most);
      all.mayBeValue ||= to.mayBeValue;
      all.inContext ||= to.inContext;
    }
    return [field, all];
  }

  private addBranch(branch: Branch, field: CompiledField, scope: Scope, from: Standpoint): Standpoint {
    const { at, origin, levels, steps } = branch;
    const isAbsolute = origin === 'root';
    const [first] = steps;
    if (!isOwnAttribute(branch) && !(from.mayBeValue && !first && !levels)) this.contentUses++;
    if (first?.axis === 'sibling') {
      const isInside = from.least > 0 || from.inContext;
      if (isAbsolute || levels || !isInside)
        this.refuse(first.at, 'Go to a sibling from an element inside the record.');
      this.laterUses++;
    }
    const isAxis = first?.axis === 'ancestor';
    if (!isAbsolute && !levels && !isAxis) {
      field.isRepeated ||= from.inContext && !from.mayBeValue;
      const { start, to } = this.addSteps(steps, field, from, false);
      scope.starts.push(start);
      return to;
    }

    const isWhole = this.surroundings === 'none';
    const least = isAbsolute || isAxis ? (isWhole ? 0 : -Infinity) : from.least - levels;
    const most = isAbsolute ? (isWhole ? 0 : Infinity) : from.most - levels - Number(isAxis);
    const mayBeOuter = !isWhole && (least < 0 || from.inContext);
    const mayBeInner = !isAbsolute && (most >= 0 || isWhole);
    if (mayBeOuter && this.surroundings === 'unreachable') this.refuse(at, NO_PARENTS);
    const below = isAxis ? steps[1] : first;
    const endsAtAncestor = isAbsolute
      ? steps.length === 1 && !first.anyDepth && first.axis === 'child'
      : most < 0 && (!below || below.axis === 'self' || (below.axis === 'text' && !below.anyDepth));
    if (endsAtAncestor && !isWhole && (READS_CONTENT.test(field.kind) || (below && below.axis !== 'child'))) {
      this.refuse(at, "An ancestor's content is not kept. Name a value inside it, as in ../name or ../@id.");
    }
    // Each of several nested records has its own context, so a test that reads it waits until one of them asks.
    if (mayBeInner || isWhole || from.inContext || this.isNested) this.laterUses++;

    this.plan.context ??= { size: 0, absolute: [], outer: [], inner: [], names: [], isInnerShared: false };
    const { context } = this.plan;
    const addTwin = (original: CompiledField, path: PathStep[]): [CompiledField, Standpoint] => {
      const twin = { ...original, slot: context.size++ };
      this.twins.push([twin, original]);
      const { start, to } = this.addSteps(path, twin, { least, most, mayBeValue: false, inContext: mayBeOuter }, false);
      if (isAbsolute) context.absolute.push(start);
      else if (mayBeOuter) context.outer.push(start);
      if (mayBeInner) context.inner.push(start);
      return [twin, to];
    };
    if (mayBeOuter) context.names.push(field.name);
    context.isInnerShared ||= mayBeInner && from.inContext;
    // An ancestor's named attributes are no more than its tag.
    field.isRepeated ||= !(first?.axis === 'attribute' && !first.anyDepth && first.name !== '*');

    // Ancestors are counted upward, which is known only when a record asks. So that test is taken out of the path.
    const { position, before, others } = splitAtPosition(isAxis ? first.predicates : []);
    const path = isAxis ? [{ ...first, predicates: others }, ...steps.slice(1)] : steps;
    const counted: CompiledField = { ...field, kind: 'exists', isList: false, ancestors: [], item: null };
    const pick =
      position === null ? null : { position, marker: addTwin(counted, [{ ...first, predicates: before }])[0] };
    const isLatest =
      !field.isList && path.some(({ predicates }) => predicates.some((each) => isBareLast(spellOut(each.expression))));
    const [{ slot }, to] = addTwin(field, path);
    field.ancestors.push({ levels: isAbsolute ? FROM_ROOT : levels, slot, isLatest, axis: isAxis ? { pick } : null });
    return to;
  }

  /** `from` is `null` for a record path, all of whose tests are read as if from the record. */
  private addSteps(
    path: PathStep[],
    field: CompiledField,
    from: Standpoint | null,
    isPattern: boolean,
  ): { start: number; to: Standpoint } {
    const { steps, targets } = this.plan;
    const all = path.length === 0 || path[0].axis === 'sibling' ? [selfStep(0), ...path] : path;
    // Tests add steps of their own, so they go first, and this path's steps then lie in a row.
    let to = from ?? AT_RECORD;
    const planned = all.map((step, index) => {
      const isValue = step.axis === 'attribute' || step.axis === 'text';
      const down = step.axis === 'child' || isValue ? 1 : 0;
      const mayBeValue = isValue || (step.axis === 'self' && to.mayBeValue);
      if (from) to = { ...to, least: to.least + down, most: step.anyDepth ? Infinity : to.most + down, mayBeValue };
      const attributes: AttributeTest[] = [];
      const predicates: PathStep['predicates'] = step.axis === 'text' ? [{ at: step.at, expression: HAS_TEXT }] : [];
      for (const parsed of step.predicates) {
        const test = predicates.length === 0 && step.name && !isValue && asAttributeTest(parsed.expression);
        if (test) attributes.push({ attribute: this.nameTest(test.name, false, field), value: test.value });
        else predicates.push(parsed);
      }
      const isLast = index === all.length - 1;
      const isBeforeSiblings = all[index + 1]?.axis === 'sibling';
      const predicate =
        predicates.length > 0 || isBeforeSiblings ? this.createPredicate(step, predicates, field, to, isPattern) : null;
      if (predicate && isPattern && !isLast && predicate.early < predicate.tests.length) {
        const advice = 'Before the last step, test only attributes and positions. For a[b]/c, write a/c[../b].';
        this.refuse(predicates[predicate.early].at, advice);
      }
      if (predicate && !from) predicate.late = predicate.tests.length;
      return { step, attributes, predicate: predicate && { ...predicate, isBeforeSiblings }, isLast };
    });

    const start = steps.length;
    for (const { step, attributes, predicate, isLast } of planned) {
      const { axis, anyDepth, name } = step;
      const target = predicate || isLast ? targets.push(predicate ?? field) - 1 : -1;
      if (axis === 'attribute') steps.push({ kind: axis, anyDepth, test: this.nameTest(name, false, field), target });
      else if (name)
        steps.push({
          kind: 'child',
          anyDepth,
          test: this.nameTest(name, true, field),
          attributes,
          isOnSelf: axis === 'ancestor',
        });
      if (axis === 'text') steps.push({ kind: axis, anyDepth, target });
      else if (axis !== 'attribute' && target >= 0) steps.push({ kind: 'self', anyDepth: false, target });
      if (predicate && !isLast) predicate.next = steps.length;
    }
    return { start, to };
  }

  private createPredicate(
    step: PathStep,
    predicates: PathStep['predicates'],
    field: CompiledField,
    at: Standpoint,
    isPattern: boolean,
  ): Predicate {
    const scope = createScope();
    const count = predicates.length;
    const predicate: Predicate = {
      kind: 'predicate',
      field,
      tests: [],
      early: step.axis === 'text' ? 0 : count,
      late: count,
      scope,
      readsSelf: false,
      next: null,
      isBeforeSiblings: false,
      keepsLast: false,
      isInContext: at.inContext,
      isOnSelf: /^(ancestor|self|text)$/.test(step.axis),
      horizons: [],
      bounds: [],
    };
    predicates.forEach((parsed, index) => {
      const { contentUses, laterUses } = this;
      const expression = spellOut(parsed.expression);
      let usesPosition = false;
      let usesLast = false;
      const test = compileTest(expression, {
        addField: (path: Branch[], operator: string): CompiledField => {
          const hidden = this.createField(operator === 'exists' ? operator : 'string', operator === 'all', scope);
          hidden.isInTest = true;
          this.addBranches(path, hidden, scope, at);
          return hidden;
        },
        note: (operator: string): void => {
          predicate.readsSelf ||= operator === '.';
          usesPosition ||= operator !== '.';
          usesLast ||= operator === 'last';
          if (operator === '.' && step.axis !== 'attribute') this.contentUses++;
        },
      });
      if (usesPosition && at.mayBeValue) this.refuse(parsed.at, 'Only elements have positions.');
      if (usesPosition && step.axis === 'ancestor')
        this.refuse(parsed.at, 'Pick an ancestor by one number or by [last()].');
      if (usesLast && isPattern)
        this.refuse(parsed.at, 'last() is for shapes, since a record cannot wait for the next.');
      const waits = usesLast || this.laterUses > laterUses;
      if (waits && at.inContext && !isBareLast(expression)) {
        this.refuse(parsed.at, 'Outside the record, a test may not look beyond its element, apart from [last()].');
      }
      const { horizon, isBound } = positionLimit(expression);
      predicate.keepsLast ||= predicate.late === count && isBareLast(expression);
      if (waits) predicate.late = Math.min(predicate.late, index);
      if (waits || this.contentUses > contentUses) predicate.early = Math.min(predicate.early, index);
      predicate.tests.push(test);
      predicate.horizons.push(!usesPosition || predicate.keepsLast ? 0 : index < predicate.late ? horizon : Infinity);
      predicate.bounds.push(isBound ? horizon : Infinity);
    });
    return predicate;
  }

  private nameTest(name: string, isElement: boolean, { id }: CompiledField): NameTest {
    const prefix = prefixOf(name);
    // The default namespace is for elements only.
    const uri = name !== '*' && (prefix || isElement) ? (getOwn(this.options.prefixes ?? {}, prefix) ?? null) : null;
    return { name, localName: prefix === '*' || uri !== null ? localNameOf(name) : null, uri, owner: id };
  }

  private refuse(at: number, reason: string): never {
    this.tokens.fail(at, 'Cannot follow what stands', `. ${reason}`);
  }
}
