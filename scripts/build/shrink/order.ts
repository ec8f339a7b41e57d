/** Puts functions and classes that look alike side by side, because gzip finds repeats only within 32 KB. */
import type { ESTree } from 'vite';
import { type Node, nodesOf, parse } from './syntax.ts';

/** Likeness is measured in shared snippets of this many characters. */
const SNIPPET_LENGTH = 6;
const GZIP_WINDOW = 32_768;
/** A repeat from this far back counts half, since its distance takes more bits. */
const HALF_DISTANCE = 12_000;

type Unit = { text: string; snippets: Snippet[] };
type Snippet = { units: number; lastAt: number };

/** Takes a minified script that is one function, with one declaration to a statement. */
export function groupByLikeness(script: string): string {
  const { body } = nodesOf(parse('script.js', script)).find(
    (node) => node.type === 'BlockStatement',
  ) as ESTree.BlockStatement;
  const textOf = ({ start, end }: Node): string => `${script.slice(start, end)};`;
  const left = new Set(toUnits(body.filter(canComeFirst).map((node) => asArrow(node, script) ?? textOf(node))));
  let ordered = '';
  while (left.size > 0) {
    const scored = [...left].map((unit) => ({ unit, score: familiarity(unit, ordered.length) }));
    const { unit } = scored.reduce((best, next) => (next.score > best.score ? next : best));
    left.delete(unit);
    ordered += unit.text;
    for (const snippet of unit.snippets) snippet.lastAt = ordered.length;
  }
  const rest = body.filter((statement) => !canComeFirst(statement)).map(textOf);
  return script.slice(0, body[0].start) + ordered + rest.join('') + script.slice(body[body.length - 1].end);
}

/** Whether declaring it runs no code and reads no variable. */
function canComeFirst(statement: Node): boolean {
  if (statement.type === 'FunctionDeclaration') return true;
  if (statement.type !== 'VariableDeclaration' || statement.declarations.length > 1) return false;
  const value = statement.declarations[0].init;
  if (value?.type !== 'ClassExpression' || value.superClass) return false;
  return value.body.body.every((member) => member.type === 'MethodDefinition' && !member.computed);
}

/** Once a function comes first it needs no hoisting, and an arrow is shorter. `null` unless it would act the same. */
function asArrow(node: Node, script: string): string | null {
  if (node.type !== 'FunctionDeclaration' || node.generator || !node.id || !node.body) return null;
  const { name, end } = node.id;
  const needsFunction = /\b(this|arguments|new\.target)\b/.test(script.slice(node.start, node.end));
  const isConstructor = new RegExp(`(new |extends |instanceof )${name.replaceAll('$', '\\$')}(?![\\w$])`).test(script);
  if (needsFunction || isConstructor) return null;
  const parameters = script.slice(end, node.body.start);
  return `var ${name}=${node.async ? 'async' : ''}${parameters}=>${script.slice(node.body.start, node.end)};`;
}

function toUnits(texts: string[]): Unit[] {
  const known = new Map<string, Snippet>();
  const units = texts.map((text) => {
    const distinct = new Set(Array.from(text, (_, index) => text.slice(index, index + SNIPPET_LENGTH)));
    const snippets = [...distinct].map((key) => {
      const snippet = known.get(key) ?? { units: 0, lastAt: -Infinity };
      known.set(key, snippet);
      snippet.units++;
      return snippet;
    });
    return { text, snippets };
  });
  return units.map(({ text, snippets }) => ({ text, snippets: snippets.filter((snippet) => snippet.units > 1) }));
}

/** How much of what the unit shares with others has just been written. Rare snippets count most. */
function familiarity({ snippets }: Unit, position: number): number {
  let [recent, total] = [0, 1];
  for (const { units, lastAt } of snippets) {
    const distance = position - lastAt;
    total += 1 / units;
    if (distance < GZIP_WINDOW) recent += 1 / units / (1 + distance / HALF_DISTANCE);
  }
  return recent / total;
}
