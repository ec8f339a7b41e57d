/** Compiles a predicate to an expression over hidden fields, and says which positions it can tell apart. */
import type { Comparison, CompiledField, Test } from '../../common/paths/plan.ts';
import type { Branch, Expression, PathStep } from './parse-path.ts';

/** What a predicate needs from whoever compiles its step. */
export interface TestSite {
  addField(path: Branch[], operator: 'exists' | 'first' | 'all'): CompiledField;
  /** The predicate uses `.`, `position()` or `last()`. */
  note(operator: '.' | 'position' | 'last'): void;
}

type Call = Exclude<Expression, string | number | Branch[]>;

const XPATH_NUMBER: RegExp = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;
const TRUE: Test = { operator: 'and', operands: [] };
const SELF: Branch[] = [{ at: 0, origin: 'self', levels: 0, steps: [] }];
const POSITION: Call = { operator: 'position', operands: [] };
/** An element without text of its own has no `text()`. */
export const HAS_TEXT: Call = { operator: '!=', operands: [SELF, ''] };

/** A predicate that is a number is a position. */
export function spellOut(predicate: Expression): Expression {
  return isNumeric(predicate) ? { operator: '=', operands: [POSITION, predicate] } : predicate;
}

export function compileTest(predicate: Expression, site: TestSite): Test {
  function compile(expression: Expression, wanted: 'exists' | 'first' | 'all'): Test {
    if (typeof expression !== 'object') return expression;
    if (Array.isArray(expression)) {
      if (!isSelf(expression)) return { operator: wanted, field: site.addField(expression, wanted) };
      return wanted === 'exists' ? TRUE : compile({ operator: '.', operands: [] }, wanted);
    }
    const operator = expression.operator as Comparison | '.' | 'position' | 'last' | 'normalize-space';
    let { operands } = expression;
    let each: typeof wanted = isCall(expression, /^(and|or|not)$/) ? 'exists' : 'first';
    if (operator === '.' || operator === 'position' || operator === 'last') site.note(operator);
    if (operator === 'normalize-space' && operands.length === 0) operands = [SELF];
    if (isCall(expression, /[=<>]/)) {
      const readsNumbers = /[<>]/.test(operator) || operands.some(isNumeric);
      if (readsNumbers) operands = operands.map((operand) => asNumber(operand, operator));
      const path = operands.find((operand) => Array.isArray(operand) && !isSelf(operand)) as Branch[] | undefined;
      if (path && operands.some((operand) => typeof operand !== 'object')) {
        // `a > 5` is `a[. > 5]`, which keeps one match and no text however many there are.
        const test = { operator, operands: operands.map((operand) => (operand === path ? SELF : operand)) };
        return compile(withPredicate(path, test), 'exists');
      }
      each = operands.some((operand) => isCall(operand, /^(?!position|last|norm)/)) ? 'exists' : 'all';
    }
    return { operator, operands: operands.map((operand) => compile(operand, each)) };
  }
  return compile(predicate, 'exists');
}

export function isBareLast(predicate: Expression): boolean {
  if (!isCall(predicate, /^=$/)) return false;
  const { operands } = predicate as Call;
  return [/^position$/, /^last$/].every((name) => operands.some((operand) => isCall(operand, name)));
}

/** For a test of the form `position() < 3`, the position past which its answer is fixed, and whether that is no. */
export function positionLimit(predicate: Expression): { horizon: number; isBound: boolean } {
  const [left, right] = isCall(predicate, /[=<>]/) ? (predicate as Call).operands : [];
  if (typeof right !== 'number' || !isCall(left, /^position$/)) return { horizon: Infinity, isBound: false };
  return { horizon: Math.max(0, Math.ceil(right) || 0), isBound: isCall(predicate, /^[=<]/) };
}

/** Finds the first test that is a bare number or `last()`, which is `Infinity`. */
export function splitAtPosition(tests: PathStep['predicates']): {
  position: number | null;
  before: PathStep['predicates'];
  others: PathStep['predicates'];
} {
  const index = tests.findIndex(({ expression }) => typeof expression === 'number' || isBareLast(spellOut(expression)));
  const found = tests[index]?.expression;
  const position = found === undefined ? null : typeof found === 'number' ? found : Infinity;
  return { position, before: tests.slice(0, index), others: tests.filter((_, at) => at !== index) };
}

/** For `@k` and `@k="v"`, which the automaton decides from the start tag alone. */
export function asAttributeTest(predicate: Expression): { name: string; value: string | null } | null {
  const [path, value = null] = isCall(predicate, /^=$/) ? (predicate as Call).operands : [predicate];
  if (!Array.isArray(path) || path.length > 1 || !isOwnAttribute(path[0])) return null;
  const [{ name, predicates }] = path[0].steps;
  return predicates.length === 0 && (value === null || typeof value === 'string') ? { name, value } : null;
}

export function isOwnAttribute({ origin, levels, steps }: Branch): boolean {
  return origin !== 'root' && levels === 0 && steps[0]?.axis === 'attribute' && !steps[0].anyDepth;
}

export function selfStep(at: number): PathStep {
  return { at, axis: 'self', anyDepth: false, name: '', predicates: [] };
}

export function isSelf(path: Branch[]): boolean {
  return path.every(({ levels, steps }) => levels === 0 && steps.length === 0);
}

function isNumeric(expression: Expression): boolean {
  return typeof expression === 'number' || isCall(expression, /^(position|last)$/);
}

/** A literal is a number only by XPath's narrow rule. If it is none, it is ordered as text, and equal to no number. */
function asNumber(operand: Expression, operator: string): Expression {
  if (typeof operand !== 'string') return operand;
  return XPATH_NUMBER.test(operand) ? Number(operand) : /[<>]/.test(operator) ? operand : Number.NaN;
}

function isCall(expression: Expression, operators: RegExp): boolean {
  return typeof expression === 'object' && !Array.isArray(expression) && operators.test(expression.operator);
}

function withPredicate(path: Branch[], expression: Expression): Branch[] {
  return path.map((branch) => {
    const last = branch.steps.at(-1) ?? selfStep(branch.at);
    const tested = { ...last, predicates: [...last.predicates, { at: last.at, expression }] };
    return { ...branch, steps: [...branch.steps.slice(0, -1), tested] };
  });
}
