/** Runs a plan over an element of a tree, as if that were the one record of a stream. */
import { composeMessage, XmlError } from '../../common/model/errors.ts';
import type { Namespaces, Place } from '../../common/model/events.ts';
import { extendScope, NO_NAMESPACES, resolvePrefix } from '../../common/model/namespaces.ts';
import type { XmlElement, XmlNode } from '../../common/model/nodes.ts';
import type { Match } from '../../common/paths/captures.ts';
import type { Host, Problem } from '../../common/paths/host.ts';
import {
  DIFFERENT,
  ELEMENT,
  EQUAL,
  type Likeness,
  type Move,
  moveOn,
  OWN_TEXT,
  type State,
  type Subject,
} from '../../common/paths/match.ts';
import type { CompiledField, FieldKind, Plan, Scope } from '../../common/paths/plan.ts';
import { Walker } from '../../common/paths/walker.ts';
import { declaredPrefix } from '../../common/text/names.ts';
import { type Conversion, convert } from '../../common/values/convert.ts';
import { fields, ofType, recordOf, variableValues } from '../options/check-options.ts';
import { compileRecordPath, type PathCompiler, type Surroundings } from '../paths/compile-path.ts';
import type { PathOptions } from '../paths/parse-path.ts';
import { textOf } from '../trees/text-of.ts';
import { walk } from '../trees/walk.ts';

export type QueryOptions = PathOptions;

/** A tree may have no offsets, so for `field.key` an element is numbered when it is first asked for. */
const keys: WeakMap<XmlElement, number> = /* @__PURE__ */ new WeakMap();
let lastKey = 0;

/** An element with the namespaces in scope, which come from its `xmlns` attributes if it was parsed without them. */
export class TreeSubject implements Subject {
  readonly element: XmlElement;
  readonly name: string;
  readonly attributeNames: string[];
  readonly namespaces: Namespaces;
  readonly position: number;
  /** By name, its children so far. */
  private counts: Map<string, number> | undefined;

  constructor(element: XmlElement, parent: TreeSubject | undefined) {
    this.element = element;
    this.name = element.name;
    this.attributeNames = Object.keys(element.attributes);
    this.namespaces = element.namespaces ?? extendScope(parent?.namespaces ?? NO_NAMESPACES, this.declarations());
    this.position = parent?.count(element.name) ?? 1;
  }

  valueAt(attribute: number): string {
    return this.element.attributes[this.attributeNames[attribute]];
  }

  compareValue(attribute: number, value: string): Likeness {
    return this.valueAt(attribute) === value ? EQUAL : DIFFERENT;
  }

  isBound(prefix: string, uri: string): boolean {
    return resolvePrefix(this.namespaces, prefix) === uri;
  }

  private count(name: string): number {
    this.counts ??= new Map();
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return count;
  }

  private declarations(): [string, string][] {
    return this.attributeNames.flatMap((name, index): [string, string][] => {
      const prefix = declaredPrefix(name);
      return prefix === null ? [] : [[prefix, this.valueAt(index)]];
    });
  }
}

/** A plan whose record is the top element, and whose shape is what `compile` makes. */
export function planForTree(
  options: QueryOptions,
  surroundings: Surroundings,
  compile: (paths: PathCompiler) => Scope,
): Plan {
  fields({ prefixes: recordOf(ofType('string')), variables: variableValues() })(options, 'options');
  return compileRecordPath('/*', options, compile, surroundings);
}

export class TreeHost implements Host {
  /** Where each match was found. */
  readonly subjects: WeakMap<Match, TreeSubject> = new WeakMap();
  private readonly plan: Plan;
  private readonly states: Map<string, State> = new Map();
  private subject!: TreeSubject;

  constructor(plan: Plan) {
    this.plan = plan;
  }

  /** Gives what `read` makes of the record, which must be read while it is open. */
  run<T>(top: XmlElement, read: (record: Match, walker: Walker) => T): T {
    const open: TreeSubject[] = [];
    let result!: T;
    const walker: Walker = new Walker(this.plan, this, (record) => {
      result = read(record, walker);
    });
    const enter = (node: XmlNode): XmlNode[] | undefined => {
      if (node.type !== 'element') return undefined;
      this.subject = new TreeSubject(node, open.at(-1));
      if (walker.ignores(false)) return undefined;
      walker.start(this.subject.attributeNames.length);
      if (open.push(this.subject) === 1) walker.beginAbsolutePaths();
      return node.children;
    };
    walk<XmlNode>(top, enter, () => {
      open.pop();
      walker.end();
    });
    return result;
  }

  move(state: State): Move {
    return moveOn(this.plan.steps, state, this.subject, this.states);
  }

  keep(match: Match, kind: FieldKind, node: number): void {
    const { subject } = this;
    const { element } = subject;
    this.subjects.set(match, subject);
    if (kind === 'position') match.value = node === ELEMENT ? subject.position : 1;
    else if (kind === 'line' || kind === 'column' || kind === 'offset') match.value = element[kind] ?? null;
    else if (kind === 'key') match.value = keyOf(element);
    else if (kind === 'name') match.text = subject.attributeNames[node] ?? subject.name;
    else if (node === OWN_TEXT)
      match.text = element.children.map((each) => ('children' in each ? '' : textOf(each))).join('');
    else if (node !== ELEMENT) match.text = subject.valueAt(node);
  }

  textOf(match: Match): string {
    match.text ??= textOf((this.subjects.get(match) as TreeSubject).element);
    return match.text;
  }

  convert(field: CompiledField, match: Match): Conversion {
    const value = convert(field, this.textOf(match));
    return typeof value === 'bigint' ? Number(value) : value;
  }

  reportInvalid(problems: Problem[]): void {
    const serious = problems.find(({ isNull }) => !isNull);
    if (serious === undefined) return;
    const { line, column, offset } = (this.subjects.get(serious.match) as TreeSubject).element;
    const place = { line, column, offset } as Place;
    throw new XmlError('invalid-value', composeMessage(serious.invalid.problem, place, serious.invalid.advice), place);
  }
}

function keyOf(element: XmlElement): number {
  if (!keys.has(element)) keys.set(element, ++lastKey);
  return keys.get(element) as number;
}
