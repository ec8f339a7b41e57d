/** The grammar of paths, which is a part of XPath 1.0's. Where each form may be used is up to `compile-path.ts`. */
import { getOwn, isName } from '../../common/text/names.ts';
import type { PathTokens } from './path-tokens.ts';

/** How a path's text is understood. */
export type PathOptions = {
  /** Prefix to URI. Paths match these prefixes by URI, whatever the document calls them. */
  prefixes?: Readonly<Record<string, string>>;
  /** What `$name` stands for. A value is never read as part of a path, so this is how users' text gets into one. */
  variables?: Readonly<Record<string, string | number>>;
};

/** Each `at` is an index into the path's text. */
export type Branch = { at: number; origin: 'root' | 'self' | 'relative'; levels: number; steps: PathStep[] };

export type PathStep = {
  at: number;
  axis: 'child' | 'sibling' | 'ancestor' | 'attribute' | 'text' | 'self';
  anyDepth: boolean;
  name: string;
  predicates: { at: number; expression: Expression }[];
};

/** An array is a path. */
export type Expression = string | number | Branch[] | { operator: string; operands: Expression[] };

const MAX_NESTING = 32;
/** The fewest and the most arguments. */
const FUNCTIONS: Map<string, [number, number]> = new Map([
  ['not', [1, 1]],
  ['contains', [2, 2]],
  ['starts-with', [2, 2]],
  ['normalize-space', [0, 1]],
  ['position', [0, 0]],
  ['last', [0, 0]],
]);

export function parsePath(tokens: PathTokens, { variables = {} }: PathOptions): Branch[] {
  let nesting = 0;

  /**     Path ::= Branch ('|' Branch)* */
  function parseUnion(): Branch[] {
    const branches = [parseBranch()];
    while (tokens.skip('|')) branches.push(parseBranch());
    return branches;
  }

  /**
   *     Branch ::= Slash? Steps | ('.' | '..' ('/' '..')*) (Slash Steps)?
   *     Steps  ::= Step (Slash Step)*
   *     Slash  ::= '/' | '//'
   */
  function parseBranch(): Branch {
    const branch: Branch = { at: tokens.start, origin: 'relative', levels: 0, steps: [] };
    let slash = tokens.skip('/', '//');
    if (slash) {
      branch.origin = 'root';
    } else if (tokens.skip('.')) {
      branch.origin = 'self';
      slash = tokens.skip('/', '//');
    } else {
      slash = '/';
    }
    for (; slash === '/' && branch.origin !== 'root' && tokens.skip('..'); branch.levels++)
      slash = tokens.skip('/', '//');
    while (slash) {
      const step = parseStep(slash === '//', branch.origin !== 'root' && branch.steps.length === 0);
      branch.steps.push(step);
      slash = step.axis === 'attribute' || step.axis === 'text' ? null : tokens.skip('/', '//');
    }
    return branch;
  }

  /**
   *     Step     ::= (('ancestor::' | 'following-sibling::' | '@')? NameTest | 'text()') ('[' Or ']')*
   *     NameTest ::= '*' | '*:' Name | Name
   */
  function parseStep(anyDepth: boolean, isFirst: boolean): PathStep {
    const step: PathStep = { at: tokens.start, axis: 'child', anyDepth, name: '', predicates: [] };
    if (tokens.next === 'text' && tokens.isCall) {
      step.axis = 'text';
      for (const token of ['text', '(', ')']) tokens.consume(token);
    } else {
      const axis = anyDepth ? '' : tokens.next.replace(/\s/g, '');
      if (tokens.skip('@')) step.axis = 'attribute';
      else if (axis === 'following-sibling::' && tokens.take()) step.axis = 'sibling';
      else if (axis === 'ancestor::' && isFirst && tokens.take()) step.axis = 'ancestor';
      const name = tokens.next;
      if (name !== '*' && (tokens.isCall || !isName(name.replace(/^\*:/, '')) || /::|:$/.test(name))) {
        tokens.expected('a name');
      }
      step.name = tokens.take();
    }
    while (tokens.skip('[')) {
      step.predicates.push({ at: tokens.start, expression: parseNested() });
      tokens.consume(']');
    }
    return step;
  }

  /**
   *     Or  ::= And ('or' And)*
   *     And ::= Comparison ('and' Comparison)*
   */
  function parseNested(): Expression {
    if (++nesting > MAX_NESTING) tokens.fail(tokens.start, `Tests nest deeper than the limit of ${MAX_NESTING}`, '.');
    const expression = parseJoined('or', () => parseJoined('and', parseComparison));
    nesting--;
    return expression;
  }

  function parseJoined(operator: string, parseOperand: () => Expression): Expression {
    const operands = [parseOperand()];
    while (tokens.skip(operator)) operands.push(parseOperand());
    return operands.length > 1 ? { operator, operands } : operands[0];
  }

  /**     Comparison ::= Operand (('=' | '!=' | '<' | '<=' | '>' | '>=') Operand)? */
  function parseComparison(): Expression {
    const left = parseOperand();
    const operator = tokens.skip('=', '!=', '<', '<=', '>', '>=');
    return operator ? { operator, operands: [left, parseOperand()] } : left;
  }

  /**     Operand ::= Literal | Number | '$' Name | Function? '(' (Or (',' Or)*)? ')' | Path */
  function parseOperand(): Expression {
    const { next } = tokens;
    if (/^["']./s.test(next)) return tokens.take().slice(1, -1);
    if (/^-?\.?\d/.test(next)) return Number(tokens.take());
    if (/^\$./.test(next)) {
      const value = getOwn(variables, next.slice(1));
      if (value === undefined) tokens.expected('a known variable', 'Give its value in the variables option.');
      tokens.take();
      return value;
    }
    if (tokens.skip('(')) {
      const expression = parseNested();
      tokens.consume(')');
      return expression;
    }
    const arity = tokens.isCall && FUNCTIONS.get(next);
    if (!arity) return parseUnion();
    const operands: Expression[] = [];
    tokens.take();
    tokens.take();
    while (operands.length < arity[0] || (operands.length < arity[1] && tokens.next !== ')')) {
      if (operands.length > 0) tokens.consume(',');
      operands.push(parseNested());
    }
    tokens.consume(')');
    return { operator: next, operands };
  }

  const branches = parseUnion();
  if (tokens.next) tokens.expected("'|' or the end");
  return branches;
}
