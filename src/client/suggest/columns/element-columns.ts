/** The columns for one element: its attributes, and its text or its presence. */
import { append } from '../rows/kinds.ts';
import type { Name } from '../survey/names.ts';
import { sumOf } from '../survey/path-node.ts';
import type { Speller } from '../survey/speller.ts';
import type { Values } from '../survey/values.ts';
import { type Draft, follow, type Location, type Route, samplesOf } from './route.ts';

const SCHEMA_HINT: RegExp = /:(?:noNamespaceS|s)chemaLocation$/;

export function attributeColumns(route: Route, speller: Speller): Draft[] {
  const byName = new Map<Name, Values[]>();
  for (const { attributes } of route.nodes) for (const [name, { values }] of attributes) append(byName, name, values);
  return [...byName].map(([name, values]) => {
    const isDoubled = values.some(({ presence }) => presence.isDoubled);
    const location = follow(route, speller.attribute(name), isDoubled);
    const column = valueColumn(location, [...route.steps, speller.attributeLabel(name)], values, route.levels);
    return SCHEMA_HINT.test(name.spellings[0]) ? { ...column, hiddenAs: 'boilerplate' } : column;
  });
}

export function textColumns(route: Route, isProse: boolean, speller: Speller): Draft[] {
  const { nodes, levels } = route;
  const steps = route.steps.length > 0 ? route.steps : [speller.elementLabel(nodes[0].name)];
  const values = nodes.map((node) => node.values);
  const whole = valueColumn(route, steps, values, levels);
  if (isProse) return [whole, markupColumn({ ...route, steps })];
  const hasChildren = nodes.some(({ children, isCut }) => children.size > 0 || isCut);
  if (nodes.some((node) => node.hasText)) {
    if (!hasChildren) return [whole];
    const own = nodes.map((node) => node.ownText ?? node.values);
    const filled = sumOf(own, ({ presence }) => presence.holders(levels));
    return [{ ...whole, ...follow(route, ['text()']), type: 'text', filled, samples: samplesOf(own) }];
  }
  if (hasChildren || nodes.some(({ attributes }) => attributes.size > 0)) return [];
  // A record that is always empty still has a column, or its table would have none.
  if (route.steps.length === 0) return [whole];
  return [{ ...whole, type: 'exists', filled: holdersOf(route), samples: ['true'] }];
}

export function markupColumn(route: Route): Draft {
  const { lists, path, steps } = route;
  return {
    lists,
    path,
    steps: [...steps, 'xml'],
    type: 'xml',
    filled: holdersOf(route),
    samples: [],
    hiddenAs: 'markup',
  };
}

/** `levels` is how far the values' elements lie below the record. */
export function valueColumn(
  { lists, path }: Location,
  steps: readonly string[],
  values: readonly Values[],
  levels: number,
): Draft {
  const isBase64 = values.some((each) => each.hasLongBase64) && !values.some((each) => each.hasLongText);
  const filled = sumOf(values, ({ presence }) => presence.holders(levels));
  return { lists, path, steps, type: values, filled, samples: samplesOf(values), hiddenAs: isBase64 ? 'base64' : null };
}

function holdersOf({ nodes, levels }: Route): number {
  return sumOf(nodes, ({ elements }) => elements.holders(levels));
}
