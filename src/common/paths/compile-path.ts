/** The grammar of paths: the part of XPath that can be decided at a start tag. Whitespace may stand between tokens. */
import { shorten, XmlError } from '../model/errors.ts';
import { getOwn, isName, localNameOf, prefixOf } from '../text/names.ts';
import type { CompiledPath, NameTest, Predicate, Prefixes, Step } from './steps.ts';

export type PathRules = {
  prefixes: Prefixes;
  /** A pattern matches at any depth unless it begins with `/`. Any other path is read from where its shape is. */
  isPattern: boolean;
  /** The path may be read from an attribute, which `.` then is. */
  atAttribute?: boolean;
  /** Why the path may not lead to an attribute, if it may not. */
  noAttributes?: string;
  /** Why the path may not go up, if it may not. */
  noAncestors?: string;
  /** Names the field in a message. */
  owner?: string;
};

const TOKEN: RegExp =
  /\/\/|\.\.|"[^"]*"|'[^']*'|\*(?::[^\s!-,/:-@[-^|]+)?|[^\s!-/:-@[-^|][^\s!-,/;-@[-^|]*|[^ \t\r\n]/gu;

/** For the paths that pick elements: those of `records`, `elements` and `select`. */
export function compilePattern(text: string, prefixes: Prefixes): CompiledPath {
  if (typeof text !== 'string') throw new TypeError(`Expected the path to be a string, but found ${typeof text}.`);
  const steps: Step[] = [];
  const noAttributes = 'This path picks elements; read their attributes with a shape.';
  return { text, steps, starts: compilePath(text, { prefixes, isPattern: true, noAttributes }, steps, 0) };
}

/**
 * Adds a path's steps to `steps`, and returns where each of its branches starts.
 *
 *     Path ::= Branch ('|' Branch)*
 */
export function compilePath(text: string, rules: PathRules, steps: Step[], target: number): number[] {
  const tokens = new Tokens(text, rules);
  const starts: number[] = [];
  do {
    starts.push(steps.length);
    parseBranch(tokens, rules, steps, target);
  } while (tokens.skip('|'));
  if (tokens.next) tokens.fail("'|' or the end");
  return starts;
}

/**
 *     Branch  ::= Slash? Step (Slash Step)*                                     in a pattern
 *               | ('.' | Step) (Slash Step)* (Slash Attribute)?                 elsewhere
 *               | ('..' '/')* Attribute
 *     Slash   ::= '/' | '//'
 *     Step    ::= NameTest Predicate*
 */
function parseBranch(tokens: Tokens, rules: PathRules, steps: Step[], target: number): void {
  let slash: string | null = '/';
  let levels = 0;
  if (rules.isPattern) {
    slash = tokens.skipSlash() ?? '//';
  } else if (tokens.skip('.')) {
    slash = tokens.skipSlash();
    if (!slash && rules.atAttribute && rules.noAttributes) tokens.fail('a path to an element', rules.noAttributes);
  } else {
    for (; tokens.next === '..'; levels++) {
      if (rules.noAncestors) tokens.fail('a name', rules.noAncestors);
      tokens.skip('..');
      tokens.consume('/', "Only an ancestor's attributes can be read, as in ../@id.");
    }
  }
  for (; slash; slash = tokens.skipSlash()) {
    const anyDepth = slash === '//';
    if (levels || tokens.next === '@') {
      if (rules.noAttributes) tokens.fail("an element's name", rules.noAttributes);
      const test = parseAttribute(tokens, rules, "Only an ancestor's attributes can be read, as in ../@id.");
      steps.push(levels ? { kind: 'ancestor', levels, test, target } : { kind: 'attribute', anyDepth, test, target });
      return;
    }
    const test = parseNameTest(tokens, rules, true);
    const predicates: Predicate[] = [];
    while (tokens.skip('[')) predicates.push(parsePredicate(tokens, rules));
    steps.push({ kind: 'child', anyDepth, test, predicates });
  }
  steps.push({ kind: 'self', target });
}

/**     Predicate ::= '[' Attribute ('=' Literal)? ']' */
function parsePredicate(tokens: Tokens, rules: PathRules): Predicate {
  const advice = 'A predicate is [@name] or [@name="value"].';
  const attribute = parseAttribute(tokens, rules, advice);
  let value: string | null = null;
  if (tokens.skip('=')) {
    if (!/^["']./s.test(tokens.next)) tokens.fail('a value in quotes', advice);
    value = tokens.take().slice(1, -1);
  }
  tokens.consume(']', advice);
  return { attribute, value };
}

/**     Attribute ::= '@' ('*:' Name | Name) */
function parseAttribute(tokens: Tokens, rules: PathRules, advice: string): NameTest {
  tokens.consume('@', advice);
  return parseNameTest(tokens, rules, false);
}

/**     NameTest ::= '*' | '*:' Name | Name */
function parseNameTest(tokens: Tokens, { prefixes }: PathRules, isElement: boolean): NameTest {
  const name = tokens.next;
  const prefix = prefixOf(name);
  const localName = localNameOf(name);
  const isValid = name === '*' ? isElement : isName(prefix === '*' ? localName : name) && !/::|:$/.test(name);
  if (!isValid) tokens.fail('a name');
  tokens.take();
  // The default namespace is for elements only.
  const uri = name !== '*' && (prefix || isElement) ? (getOwn(prefixes, prefix) ?? null) : null;
  return { name, localName: prefix === '*' || uri !== null ? localName : null, uri };
}

class Tokens {
  /** Empty at the end. */
  next = '';
  private start = 0;
  private readonly text: string;
  private readonly owner: string;

  constructor(text: string, { owner }: PathRules) {
    this.text = text;
    this.owner = owner ? ` of ${owner}` : '';
    this.take();
  }

  take(): string {
    const taken = this.next;
    TOKEN.lastIndex = this.start + taken.length;
    const match = TOKEN.exec(this.text);
    this.next = match?.[0] ?? '';
    this.start = match?.index ?? this.text.length;
    return taken;
  }

  skip(token: string): string | null {
    return this.next === token ? this.take() : null;
  }

  skipSlash(): string | null {
    return this.skip('/') ?? this.skip('//');
  }

  consume(token: string, advice: string): void {
    if (!this.skip(token)) this.fail(`'${token}'`, advice);
  }

  /** The error's place is in the path, since no document has been read. */
  fail(expected: string, advice = ''): never {
    const before = this.text.slice(0, this.start);
    const column = [...before].length + 1;
    const found = this.next ? `'${shorten(this.next)}'` : 'its end';
    const where = `at column ${column} of the path '${shorten(this.text, 200)}'${this.owner}`;
    throw new XmlError('invalid-path', `Expected ${expected} ${where}, but found ${found}. ${advice}`.trimEnd(), {
      line: 1,
      column,
      offset: new TextEncoder().encode(before).length,
      excerpt: `${this.text.replace(/\s/g, ' ')}\n${' '.repeat(column - 1)}^`,
    });
  }
}
