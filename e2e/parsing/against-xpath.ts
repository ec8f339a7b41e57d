/** Runs in the page: holds `records`, `elements`, `select` and `extract` to the browser's own XPath. */
import fc, { type Arbitrary } from 'fast-check';
import type { ParseOptions, Shape, XmlReader } from '../../src/client/index.ts';
import { inChunks } from '../../src/testing/data-checks.ts';
import { shapeFrom, type WrittenShape } from '../../src/testing/report-checks.ts';
import { documents, type Item, type Kind, kinds, PREFIXES } from './arbitraries.ts';
import { type Path, PathWriter, type WrittenKind } from './write-paths.ts';
import { byEndTag, describeMarkup, type Found, outermost, type Whitespace, XPathReader } from './xpath-reader.ts';

/** How much the runs had to compare. Each of `FEATURES` counts the paths that used it and matched something. */
export type Coverage = Record<string, number>;

type Plan = {
  xml: string;
  kinds: Kind[];
  allowsContext: boolean;
  whitespace: Whitespace;
  chunkSize: number;
  scanner: 'simd' | 'portable';
};

const FEATURES: Record<string, RegExp> = {
  equality: / !?= /,
  order: / [<>]=? /,
  orderOfTexts: /[<>]=? "[bé]|"b" [<>]/,
  and: / and /,
  or: / or /,
  not: /not\(/,
  parentheses: /[[ ]\(/,
  contains: /contains\(/,
  startsWith: /starts-with\(/,
  normalizeSpace: /normalize-space\(/,
  index: /\[\d\]/,
  position: /position\(\)/,
  last: /last\(\)/,
  variable: /\$/,
  parent: /\.\.\/[^@.]/,
  sibling: /following-sibling/,
  ownText: /text\(\)/,
  everyAttribute: /@\*(?!:)/,
  anyAncestor: /(^|\|)ancestor::\*(?!:)/,
  namedAncestor: /(^|\|)ancestor::[a-z]/,
  ancestorOfParent: /\.\.\/ancestor::/,
  nthAncestor: /ancestor::[\w*:]+\[\d\]/,
  outermostAncestor: /ancestor::[\w*:]+\[last\(\)\]/,
  ancestorByAttribute: /ancestor::[\w*:]+(\[\w+(\(\))?\])?\[(not\()?(\.\/)?@/,
  ancestorByContent: /ancestor::[\w*:]+(\[\w+(\(\))?\])?\[(not\()?(\.\/+)?[hg*]/,
  ancestorTestedThenPicked: /ancestor::[\w*:]+\[[^[\]]+\]\[(\d|last\(\))\]/,
};

const ANCESTOR_USES: string[] = ['ancestorInRecordPath', 'ancestorInField', 'ancestorInList', 'ancestorInItem'];

const plans: Arbitrary<Plan> = fc.noBias(
  fc.record({
    xml: documents,
    kinds,
    allowsContext: fc.boolean(),
    whitespace: fc.constantFrom('keep', 'keep', 'keep', 'trim', 'collapse'),
    chunkSize: fc.constantFrom(1e6, 97, 13),
    scanner: fc.constantFrom('simd', 'simd', 'portable'),
  }),
);

export async function compareWithXPath(seed: number, numRuns: number): Promise<Coverage> {
  const coverage: Coverage = Object.fromEntries(
    [...Object.keys(FEATURES), ...ANCESTOR_USES].map((feature) => [feature, 0]),
  );
  const parsers = {
    simd: xmlfold.createParser({ scanner: 'simd' }),
    portable: xmlfold.createParser({ scanner: 'portable' }),
  };
  const property = fc.asyncProperty(plans, (plan) => new Comparison(plan, parsers[plan.scanner].parse, coverage).run());
  const { failed, errorInstance, counterexample } = await fc.check(property, { seed, numRuns });
  for (const parser of Object.values(parsers)) parser.close();
  if (failed) throw new Error(`${errorInstance}\nSeed ${seed}: ${counterexample && describePlan(counterexample[0])}`);
  return coverage;
}

class Comparison {
  private readonly plan: Plan;
  private readonly parse: typeof xmlfold.parse;
  private readonly coverage: Coverage;
  private readonly xpath: XPathReader;
  private readonly kinds: WrittenKind[];
  private readonly query: Pick<ParseOptions, 'prefixes' | 'variables'>;

  constructor(plan: Plan, parse: typeof xmlfold.parse, coverage: Coverage) {
    const writer = new PathWriter(plan.allowsContext);
    this.plan = plan;
    this.parse = parse;
    this.coverage = coverage;
    this.xpath = new XPathReader(plan.xml, plan.whitespace);
    this.kinds = plan.kinds.map((kind) => writer.kind(kind));
    this.query = { prefixes: PREFIXES, variables: writer.variables };
  }

  async run(): Promise<void> {
    const [first] = this.kinds;
    await this.compareRecords(first);
    await this.compareElements({ ...first, nested: false });
    if (this.kinds.length > 1) await this.compareKinds();
    // The option changes each text of a tree, and not each value.
    if (this.plan.whitespace === 'keep') await this.compareSelect(first.path);
    for (const [feature, pattern] of Object.entries(FEATURES)) {
      this.count(feature, [...this.xpath.matched].filter((text) => pattern.test(text)).length);
    }
    this.countAncestors('ancestorInRecordPath', first.path);
    this.countAncestorsIn(first.shape, false);
  }

  private async compareRecords(kind: WrittenKind): Promise<void> {
    const expected = this.xpath.records(kind);
    const reader = this.read();
    const records = await reader.records(kind.path.text, shapeOf(kind), { nested: kind.nested }).toArray();
    assertSame('records', records, recordsOf(expected));
    this.count('records', records.length);
    this.count('values', JSON.stringify(records).match(/[:[,]"(?!key)/g)?.length ?? 0);
    this.count('nestedRecords', records.length - outermost(expected.map(({ element }) => element)).length);
    this.compareInnerMatches(reader, [kind]);

    const isLate = toText(recordsOf(this.xpath.records(kind, true))) !== toText(recordsOf(expected));
    const warnsOfIt = reader.warnings.some(({ code }) => code === 'late-context');
    if (isLate && !warnsOfIt && !kind.expectsLater)
      throw new Error('A later match changes the records, but there is no warning');
    if (warnsOfIt && !this.plan.allowsContext) throw new Error('There is a warning of late context, but no context');
    this.count('lateContext', Number(isLate && !kind.expectsLater));
  }

  private compareInnerMatches({ warnings }: XmlReader, kinds: WrittenKind[]): void {
    const counts = warnings
      .filter(({ code }) => code === 'nested-match')
      .map(({ message }) => Number.parseInt(message, 10));
    const expected = kinds.map((kind) => (kind.nested === undefined ? this.xpath.countInner(kind) : 0)).filter(Boolean);
    assertSame('the nested-match warnings', counts, expected);
    this.count('nestedWarnings', counts.length);
  }

  private async compareElements(kind: WrittenKind): Promise<void> {
    const elements = await this.read({ positions: true }).elements(kind.path.text).toArray();
    const placed = this.xpath.records({ ...kind, shape: { kind: 'place', path: { text: '.', xpath: '.' } } });
    const places = elements.map(({ line, column, offset }) => ({ line, column, offset }));
    assertSame('elements', places, recordsOf(placed));
    if (kind.needsParents || this.plan.whitespace !== 'keep') return;
    const extracted = elements.map((element) => xmlfold.extract(element, shapeOf(kind), this.query));
    assertSame('extract', extracted, recordsOf(this.xpath.records(kind)));
    this.count('extracted', extracted.length);
  }

  private async compareKinds(): Promise<void> {
    const named = this.kinds.map((kind, index) => [`kind${index}`, kind] as const);
    const expected = named
      .flatMap(([kind, written]) => this.xpath.records(written).map((found) => ({ kind, ...found })))
      .sort((one, other) => byEndTag(one.element, other.element))
      .map(({ kind, record }) => ({ kind, record }));
    const wanted = Object.fromEntries(
      named.map(([name, kind]) => [name, [kind.path.text, shapeOf(kind), { nested: kind.nested }] as const]),
    );
    const reader = this.read();
    assertSame('kinds', await reader.records(wanted).toArray(), expected);
    this.compareInnerMatches(reader, this.kinds);
    this.count('kinds', Number(new Set(expected.map(({ kind }) => kind)).size > 1));
  }

  private async compareSelect(path: Path): Promise<void> {
    // Without `namespaces`, so that prefixes are resolved from the attributes.
    const tree = await this.parse(this.plan.xml).tree();
    const all = xmlfold.select(tree, '*');
    const selected = xmlfold.select(tree, path.text, this.query).map((element) => all.indexOf(element));
    const expected = this.xpath.select(path).map((match) => this.xpath.elements.indexOf(match as Element));
    assertSame('select', selected, expected);
    this.count('selected', selected.length);
  }

  private read(options: ParseOptions = {}): XmlReader {
    const { xml, chunkSize, whitespace } = this.plan;
    return this.parse(inChunks(chunkSize)(new TextEncoder().encode(xml)), { ...this.query, whitespace, ...options });
  }

  private countAncestorsIn(item: Item<Path>, isInItem: boolean): void {
    if (item.kind === 'object') {
      for (const member of item.members) this.countAncestorsIn(member, isInItem);
      return;
    }
    this.countAncestors(
      isInItem ? 'ancestorInItem' : item.kind === 'many' ? 'ancestorInList' : 'ancestorInField',
      item.path,
    );
    if ('item' in item) this.countAncestorsIn(item.item, true);
  }

  private countAncestors(what: string, { text }: Path): void {
    this.count(what, Number(text.includes('ancestor::') && this.xpath.matched.has(text)));
  }

  private count(what: string, more: number): void {
    this.coverage[what] = (this.coverage[what] ?? 0) + more;
  }
}

function shapeOf({ shape }: WrittenKind): Shape {
  return shapeFrom(toWritten(shape), xmlfold.field) as Shape;
}

function toWritten(item: Item<Path>): WrittenShape {
  if (item.kind === 'object') {
    return Object.fromEntries(item.members.map((member, index) => [`key${index}`, toWritten(member)]));
  }
  if (item.kind === 'text') return item.path.text;
  if (item.kind === 'number') return ['number', item.path.text, { invalid: 'null' }];
  return [item.kind, item.path.text, ...('item' in item ? [toWritten(item.item)] : [])];
}

function describePlan({ kinds, allowsContext, ...rest }: Plan): string {
  const writer = new PathWriter(allowsContext);
  const written = kinds
    .map((kind) => writer.kind(kind))
    .map(({ path, shape, nested }) => [path.text, toWritten(shape), { nested }]);
  return JSON.stringify({ kinds: written, variables: writer.variables, ...rest });
}

function recordsOf(found: Found[]): unknown[] {
  return found.map(({ record }) => record);
}

function assertSame(what: string, actual: unknown, expected: unknown): void {
  const [found, wanted] = [actual, expected].map(toText);
  if (found !== wanted) throw new Error(`${what} gave ${found}, but XPath gave ${wanted}`);
}

/** Only the markup of `field.xml` has a tag that ends. */
function toText(value: unknown): string {
  return JSON.stringify(value, (_, each) =>
    typeof each === 'string' && /^<[a-z].*>$/s.test(each) ? describeMarkup(each) : each,
  );
}
