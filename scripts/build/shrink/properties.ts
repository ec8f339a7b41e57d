/** Shortens the names of properties that only the bundled code itself can know. */
import { SHORT_NAMES } from './short-names.ts';
import { applyEdits, entriesOfPattern, type Node, nodesOf, parse, propertyUses, rename } from './syntax.ts';

/**
 * Renames alike in all the `scripts`. A name is kept if it is in `outside`, if it occurs as a string, if it is a key of
 * a table, or unless the scripts both write and read it.
 */
export function shortenProperties(scripts: string[], outside: Set<string>): string[] {
  const programs = scripts.map((script) => parse('script.js', script));
  const nodesByScript = programs.map((program) => nodesOf(program));
  const nodes = nodesByScript.flat();
  const uses = propertyUses(nodes).filter(({ name }) => !name.startsWith('#'));
  const strings = nodes.flatMap((node) => (node.type === 'Literal' ? `${node.value}` : []));
  const kept = new Set([...outside, ...strings, ...programs.flatMap(keysOfTables)]);
  const assigned = new Set<Node>(nodes.flatMap((node) => (node.type === 'AssignmentExpression' ? node.left : [])));
  const taken = new Set<Node>(nodes.flatMap(entriesOfPattern));
  const isRead = (holder: Node): boolean =>
    taken.has(holder) || (holder.type === 'MemberExpression' && !assigned.has(holder));
  const read = new Set(uses.filter(({ holder }) => isRead(holder)).map(({ name }) => name));
  const written = new Set(uses.filter(({ holder }) => !isRead(holder)).map(({ name }) => name));

  const counts = new Map<string, number>();
  for (const { name } of uses) counts.set(name, (counts.get(name) ?? 0) + 1);
  const free = SHORT_NAMES.filter((name) => !counts.has(name) && !kept.has(name));
  const long = [...counts].filter(
    ([name]) => name.length > 2 && read.has(name) && written.has(name) && !kept.has(name),
  );
  const shortNames = new Map(long.sort((a, b) => b[1] - a[1]).map(([name], index) => [name, free[index]]));
  return scripts.map((script, index) => {
    const edits = propertyUses(nodesByScript[index]).flatMap((use) => {
      const short = shortNames.get(use.name);
      return short ? rename(use, short) : [];
    });
    return applyEdits(script, edits);
  });
}

/** The keys of object literals that are indexed or listed, directly or through a variable or a member of their own. */
function keysOfTables(program: Node): string[] {
  const nodes = nodesOf(program);
  const searched = nodes.flatMap(objectsSearchedBy);
  const names = new Set(searched.map(nameOf));
  const values = nodes.flatMap((node) => {
    const [target, value] =
      node.type === 'VariableDeclarator'
        ? [node.id, node.init]
        : node.type === 'AssignmentExpression'
          ? [node.left, node.right]
          : [];
    return target && value && nameOf(target) && names.has(nameOf(target)) ? value : [];
  });
  const tables = [...searched, ...values].flatMap((node) => (node.type === 'ObjectExpression' ? node.properties : []));
  return propertyUses(tables).map(({ name }) => name);
}

function objectsSearchedBy(node: Node): Node[] {
  if (node.type === 'MemberExpression' && node.computed) return [node.object];
  if (node.type === 'ForInStatement' || (node.type === 'BinaryExpression' && node.operator === 'in'))
    return [node.right];
  const isReflection = node.type === 'CallExpression' && /^(keys|entries|hasOwn|stringify)$/.test(nameOf(node.callee));
  return isReflection ? node.arguments : [];
}

function nameOf(node: Node): string {
  if (node.type === 'MemberExpression' && !node.computed) return node.property.name;
  return node.type === 'Identifier' ? node.name : '';
}
