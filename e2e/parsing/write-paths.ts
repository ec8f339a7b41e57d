/**
 * Writes the plans of `arbitraries.ts` as xmlfold's paths, each beside the XPath that must mean the same. Where the
 * manual marks a difference from XPath, that XPath reads the notes and the blanks that `xpath-reader.ts` describes.
 */
import {
  type Ancestor,
  type Branch,
  type Constant,
  HEADERS,
  type Item,
  type Kind,
  type Leaf,
  type Operand,
  PREFIXES,
  type Step,
  type Test,
} from './arbitraries.ts';

export type Path = { text: string; xpath: string };

export type WrittenKind = {
  path: Path;
  /** The record path with only the leading tests that a start tag decides. */
  candidates: Path;
  shape: Item<Path>;
  nested: boolean | undefined;
  needsParents: boolean;
  /** Context with `[last()]` asks for the latest match, and so expects later ones. */
  expectsLater: boolean;
};

/** Where a path starts from, which decides what it may hold. */
type Place = {
  /** The fewest levels below the record. */
  depth: number;
  isDepthExact: boolean;
  /** It may be an attribute or a text. */
  isLeaf: boolean;
  isContext: boolean;
  /** It may be an element that `ancestor::` found, whose content is not all there yet. */
  isAncestor: boolean;
};

/** What a test may look at: anything, its element's attributes, or only `.`. */
type Sight = 'content' | 'attributes' | 'self';
type TestRules = { sight: Sight; allowsLast: boolean };
/** How a path's steps begin. `earlier` is XPath that each of their matches must pass. */
type Descent = { earlier: string; startsOpen: boolean; startsAmongSiblings: boolean };
type Reached = Path & { place: Place };

const RECORD: Place = { depth: 0, isDepthExact: true, isLeaf: false, isContext: false, isAncestor: false };
const ANCESTOR: Place = { ...RECORD, isContext: true, isAncestor: true };
const SELF: Branch = { up: 0, hasDot: true, ancestor: null, steps: [], leaf: null };
const HEADER: Step = { axis: '/', name: HEADERS[0], tests: [] };
/** From an attribute, Chromium's own `/` does not reach the document. */
const ROOT: Path = { text: '', xpath: 'ancestor-or-self::node()[last()]' };
const SIBLING = '/following-sibling::';
const BEFORE_RECORD = '[@_order < {record}]';
const XPATH_NUMBER: RegExp = /^\s*-?(\d+\.?\d*|\.\d+)\s*$/;

export class PathWriter {
  readonly variables: Record<string, string | number> = {};
  private readonly allowsContext: boolean;
  /** Running counts of the paths that leave the record, that look past a start tag, and that want the latest context. */
  private outwardPaths: number = 0;
  private contentPaths: number = 0;
  private latestPaths: number = 0;

  constructor(allowsContext: boolean) {
    this.allowsContext = allowsContext;
  }

  kind({ path, shape, nested }: Kind): WrittenKind {
    const { latestPaths } = this;
    const branches = path.map((branch) => this.recordBranch(branch));
    const before = this.outwardPaths;
    return {
      path: union(branches.map(([whole]) => whole)),
      candidates: union(branches.map(([, candidates]) => candidates)),
      shape: this.item(shape, RECORD),
      nested,
      needsParents: this.outwardPaths > before,
      expectsLater: this.latestPaths > latestPaths,
    };
  }

  private recordBranch({ up, hasDot, steps }: Branch): [whole: Path, candidates: Path] {
    const { axis, name, tests }: Step = steps.at(-1) ?? { axis: '/', name: '*', tests: [] };
    const between = (step: Pick<Step, 'axis'>): string => (step.axis === '//' ? '//' : '/');
    const start = up === 'root' || up > 1 ? '/' : hasDot ? '//' : { text: '', xpath: '//' };
    const ancestors = steps.slice(0, -1).flatMap((step, index) => {
      const rules: TestRules = { sight: 'attributes', allowsLast: false };
      return [nameTest(step.name), this.predicates(step.tests, RECORD, rules), between(steps[index + 1] ?? { axis })];
    });
    const mayBeHeader = name === '*' || HEADERS.includes(name);
    let whole = join(start, ...ancestors, nameTest(this.allowsContext && mayBeHeader ? 'b' : name));
    let candidates = whole;
    const { contentPaths, outwardPaths } = this;
    for (const test of tests) {
      whole = join(whole, this.predicates([test], RECORD, { sight: 'content', allowsLast: false }));
      if (this.contentPaths === contentPaths) candidates = whole;
      // A position after this would count siblings that each had a context of their own.
      if (this.outwardPaths > outwardPaths) break;
    }
    return [whole, candidates];
  }

  private item(item: Item, from: Place): Item<Path> {
    if (item.kind === 'object') return { ...item, members: item.members.map((member) => this.item(member, from)) };
    const wantsElement = ['xml', 'position', 'place'].includes(item.kind);
    const takesAncestor = ['exists', 'name', 'position'].includes(item.kind);
    const reached = item.path.map((branch) => {
      const dropsLeaf = wantsElement || (item.kind === 'name' && branch.leaf?.name === 'text()');
      const takes = { takesAncestor, takesSibling: true, hasItem: 'item' in item };
      return this.branch(dropsLeaf ? { ...branch, leaf: null } : branch, from, takes);
    });
    const places = reached.map(({ place }) => place);
    const depth = Math.min(...places.map((place) => place.depth));
    const place = {
      depth,
      isDepthExact: places.every((each) => each.isDepthExact && each.depth === depth),
      isLeaf: places.some((each) => each.isLeaf),
      isContext: places.some((each) => each.isContext),
      isAncestor: places.some((each) => each.isAncestor),
    };
    const path = union(reached);
    if ('item' in item) return { kind: item.kind, path, item: this.item(item.item, place) };
    // A tree does not say where its top element stands among its siblings.
    if (item.kind === 'position' && depth === 0) this.outwardPaths++;
    const mayMissItsKind = place.isLeaf && (wantsElement || (item.kind === 'name' && from.isLeaf));
    return { kind: mayMissItsKind ? 'exists' : item.kind, path };
  }

  private branch(
    branch: Branch,
    from: Place,
    { takesAncestor = false, takesSibling = false, hasItem = false, readsText = true } = {},
  ): Reached {
    const { leaf } = branch;
    const isOwnAttribute = branch.steps.length === 0 && leaf?.axis === '/' && leaf.name !== 'text()';
    const ancestor = this.allowsContext && !from.isContext ? branch.ancestor : null;
    if (ancestor || from.isAncestor) {
      const needsNoContent = isOwnAttribute || (!leaf && (takesAncestor || hasItem));
      const steps = branch.steps.length > 0 || needsNoContent ? branch.steps : [HEADER];
      if (!ancestor) return this.belowAncestor(join('.'), { ...branch, steps }, from);
      const start = join(branch.up === 1 ? '../' : './', this.ancestorStep(ancestor));
      return this.belowAncestor(start, { ...branch, steps }, ANCESTOR);
    }
    const mayLeave = from.isDepthExact ? this.allowsContext : isOwnAttribute && branch.up !== 'root';
    const wanted = branch.up === 'root' ? Number.POSITIVE_INFINITY : branch.up;
    const leaves = !from.isContext && wanted > from.depth && (mayLeave || (isOwnAttribute && branch.up !== 'root'));
    const up = leaves ? wanted : from.isContext || branch.up === 'root' ? 0 : Math.min(wanted, from.depth);

    let { steps } = branch;
    const isAncestorKnown = branch.up !== 'root' && (isOwnAttribute || (takesAncestor && steps.length === 0 && !leaf));
    if (leaves && !isAncestorKnown && steps.length === 0) steps = [HEADER];
    if (leaves && branch.up === 'root' && steps[0].axis !== '//') steps = [{ ...HEADER, name: '*' }, ...steps];
    if (leaves) this.outwardPaths++;
    const isInStartTag = isOwnAttribute || (!leaf && (from.isLeaf || !readsText));
    if (up > 0 || steps.length > 0 || !isInStartTag) this.contentPaths++;

    const place: Place = leaves
      ? { ...RECORD, isContext: true }
      : { ...from, depth: from.depth - up, isLeaf: from.isLeaf && up === 0 };
    const rest = this.descend(steps, leaf, place, {
      earlier: leaves ? BEFORE_RECORD : '',
      // From the grandparent up, a step can match an element that is still open, and has no content to test or give yet.
      startsOpen: leaves && up > from.depth + 1,
      startsAmongSiblings: takesSibling && up === 0 && place.depth > 0 && !place.isLeaf && !place.isContext,
    });
    const start = up === Number.POSITIVE_INFINITY ? ROOT : up > 0 ? Array(up).fill('..').join('/') : '.';
    const { text, xpath } = join(start, rest);
    return { text: withDot(text, branch), xpath, place: rest.place };
  }

  private ancestorStep({ name, before, pick, after }: Ancestor): Path {
    this.outwardPaths++;
    this.contentPaths++;
    const tests = (all: Test[]): Path => this.predicates(all, ANCESTOR, { sight: 'content', allowsLast: false });
    return join('ancestor::', nameTest(name), tests(before), pick === null ? '' : `[${pick}]`, tests(after));
  }

  /** An ancestor around the record has only what came before the record, and one inside it has all its content. */
  private belowAncestor(start: Path, branch: Branch, from: Place): Reached {
    const descent = { earlier: '{earlier}', startsOpen: true, startsAmongSiblings: false };
    const rest = this.descend(branch.steps, branch.leaf, from, descent);
    const around = `${start.xpath}/self::*${BEFORE_RECORD}${rest.xpath.replaceAll('{earlier}', BEFORE_RECORD)}`;
    const inside = `${start.xpath}/self::*[@_order >= {record}]${rest.xpath.replaceAll('{earlier}', '')}`;
    const { text, xpath } = join(start, rest);
    return {
      text: withDot(text, branch),
      xpath: branch.steps.length > 0 ? `(${around} | ${inside})` : xpath,
      place: rest.place,
    };
  }

  private descend(
    steps: Step[],
    leaf: Leaf | null,
    from: Place,
    { earlier, startsOpen, startsAmongSiblings }: Descent,
  ): Reached {
    const parts: (Path | string)[] = [];
    let place = from;
    let mayBeOpen = startsOpen;
    for (const [index, step] of steps.entries()) {
      const hasSiblings = index > 0 || startsAmongSiblings;
      const axis = step.axis === SIBLING && !hasSiblings ? '/' : step.axis;
      const isHeader = HEADERS.includes(step.name);
      const name = mayBeOpen && !isHeader && index === steps.length - 1 ? HEADER.name : step.name;
      const isOpen = mayBeOpen && !HEADERS.includes(name);
      // Below a header all is closed, but beside one it is not.
      mayBeOpen &&= isOpen || steps[index + 1]?.axis === SIBLING;
      place = below(place, axis);
      const rules: TestRules = { sight: isOpen ? 'attributes' : 'content', allowsLast: !isOpen };
      const wantsLast = step.tests.some((test) => test.kind === 'index' && test.index === 'last()');
      if (earlier && wantsLast && rules.allowsLast) this.latestPaths++;
      parts.push(axis, nameTest(name), { text: '', xpath: earlier }, this.predicates(step.tests, place, rules));
    }
    if (leaf) {
      place = { ...below(place, leaf.axis), isLeaf: true };
      parts.push(leaf.axis, leafTest(leaf), this.predicates(leaf.tests, place, { sight: 'self', allowsLast: false }));
    }
    return { ...join(...parts), place };
  }

  private predicates(tests: Test[], at: Place, rules: TestRules): Path {
    const written = tests.map((test) => {
      if (test.kind !== 'index' || rules.sight === 'self' || at.isAncestor) return this.test(test, at, rules);
      return join(String(test.index === 'last()' && !rules.allowsLast ? 2 : test.index));
    });
    return join(...written.flatMap((test) => ['[', test, ']']));
  }

  private test(test: Test, at: Place, rules: TestRules): Path {
    const value = (operand: Operand | Constant): Path => this.value(operand, at, rules);
    switch (test.kind) {
      case 'index':
        return this.test({ kind: 'position', operator: '=', other: test.index }, at, rules);
      case 'position': {
        const other = test.other === 'last()' && (!rules.allowsLast || at.isContext) ? 2 : test.other;
        // An ancestor is picked by one number, so its other tests have no position.
        const subject = rules.sight === 'self' ? '.' : at.isAncestor ? '@k' : 'position()';
        return join(`${subject} ${test.operator} ${other}`);
      }
      case 'truth':
        if (test.operand.kind === 'normalized') return value(test.operand);
        return this.branch(inSight(test.operand.branch, rules.sight), at, { readsText: false });
      case 'compare':
        return compare(test, value(test.operand), value(test.other));
      case 'contains':
      case 'starts-with':
        return join(`${test.kind}(`, value(test.operand), ', ', value(test.other), ')');
      case 'not':
      case 'group':
        return join(test.kind === 'not' ? 'not(' : '(', this.test(test.test, at, rules), ')');
      case 'and':
      case 'or':
        return join(this.test(test.left, at, rules), ` ${test.kind} `, this.test(test.right, at, rules));
    }
  }

  private value(operand: Operand | Constant, at: Place, { sight }: TestRules): Path {
    if (operand.kind === 'constant') {
      const literal = typeof operand.value === 'number' ? String(operand.value) : `"${operand.value}"`;
      if (!operand.isVariable) return { text: operand.value === '' ? "''" : literal, xpath: literal };
      const name = `v${Object.keys(this.variables).length}`;
      this.variables[name] = operand.value;
      return { text: `$${name}`, xpath: literal };
    }
    const { text, xpath } = this.branch(inSight(operand.branch, sight), at);
    const values = { text, xpath: `((${xpath})/@_text | (${xpath})[not(self::*)])` };
    if (operand.kind === 'path') return values;
    return join('normalize-space(', text === '.' && !operand.branch.hasDot ? { ...values, text: '' } : values, ')');
  }
}

/** XPath orders only numbers, so an order of texts is asked as: is the value in the list of those that pass? */
function compare(test: Test & { kind: 'compare' }, operand: Path, other: Path): Path {
  const { operator, isSwapped } = test;
  const written = isSwapped ? join(other, ` ${operator} `, operand) : join(operand, ` ${operator} `, other);
  const constant = test.other.kind === 'constant' ? test.other.value : 0;
  if (!/[<>]/.test(operator) || typeof constant === 'number' || XPATH_NUMBER.test(constant)) return written;
  const facing = isSwapped ? operator.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<')) : operator;
  const passes = (value: string): string => `contains("{${facing}|${constant}}", concat("|", ${value}, "|"))`;
  const xpath = test.operand.kind === 'path' ? `${operand.xpath}[${passes('.')}]` : passes(operand.xpath);
  return { text: written.text, xpath };
}

function withDot(text: string, { hasDot }: Branch): string {
  return hasDot ? text : text.replace(/^\.\/(?!\/)/, '');
}

function inSight(branch: Branch, sight: Sight): Branch {
  if (sight === 'content') return branch;
  if (sight === 'self') return { ...SELF, hasDot: branch.hasDot };
  const name = branch.leaf?.name.startsWith('@') ? branch.leaf.name : '@k';
  return { ...SELF, hasDot: branch.hasDot, leaf: { axis: '/', name, tests: branch.leaf?.tests ?? [] } };
}

function below(place: Place, axis: Step['axis']): Place {
  if (axis === SIBLING) return place;
  return {
    ...place,
    depth: place.depth + 1,
    isDepthExact: place.isDepthExact && axis === '/',
    isLeaf: false,
    isAncestor: false,
  };
}

function leafTest({ name }: Leaf): Path {
  if (name === 'text()') return { text: name, xpath: '@_own' };
  if (name === '@*') return { text: name, xpath: '@*[not(starts-with(name(), "_"))]' };
  return join('@', nameTest(name.slice(1)));
}

function nameTest(text: string): Path {
  const [prefix, localName] = text.split(':');
  if (text === '*') return join('*');
  if (prefix === '*') return { text, xpath: `*[local-name()="${localName}"]` };
  if (prefix === 'x') return { text, xpath: `*[local-name()="${localName}"][namespace-uri()="${PREFIXES.x}"]` };
  return { text, xpath: `*[name()="${text}"]` };
}

function union(branches: Path[]): Path {
  return join(...branches.flatMap((branch) => ['|', branch]).slice(1));
}

function join(...parts: (Path | string)[]): Path {
  const paths = parts.map((part) => (typeof part === 'string' ? { text: part, xpath: part } : part));
  return { text: paths.map((path) => path.text).join(''), xpath: paths.map((path) => path.xpath).join('') };
}
