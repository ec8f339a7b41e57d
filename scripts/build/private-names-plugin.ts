/**
 * A Vite plugin for the workers' build, which has the minifier shorten the names of `private` members. The minifier renames
 * a property wherever it occurs, so a name is left alone if any module also uses it in another way.
 */
import { type ESTree, minifySync, type Plugin, parseSync, type Rolldown, Visitor } from 'vite';

export function privateNamesPlugin(): Plugin {
  const modules: PropertyNames[] = [];
  return {
    name: 'xmlfold-private-names',
    // `private` is gone once the TypeScript is compiled.
    enforce: 'pre',
    transform(code: string, id: string): void {
      modules.push(propertyNames(id, code));
    },
    renderChunk(script: string, { fileName }: Rolldown.RenderedChunk): Rolldown.SourceDescription {
      const include = new RegExp(`^(${modules.flatMap(({ privates }) => privates).join('|')})$`);
      const { code, map, errors } = minifySync(fileName, script, {
        mangleProps: { include, reserved: modules.flatMap(({ others }) => others) },
        // Vite minifies the rest afterwards.
        compress: false,
        mangle: false,
        codegen: { legalComments: 'inline' },
        sourcemap: true,
      });
      if (errors.length > 0) throw new Error(errors[0].message);
      return { code, map };
    },
  };
}

type PropertyNames = { privates: string[]; others: string[] };

/** A string counts among the `others`, since it may serve as a key. */
function propertyNames(id: string, code: string): PropertyNames {
  const [privates, ofThis, others] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const takenFromThis = new Set<ESTree.Node>();
  const note = (names: Set<string>, key: ESTree.Node, isComputed: boolean): void => {
    if (key.type === 'Identifier' && !isComputed) names.add(key.name);
  };
  const noteMember = ({ accessibility, key, computed }: ESTree.MethodDefinition | ESTree.PropertyDefinition): void =>
    note(accessibility === 'private' ? privates : others, key, computed);
  new Visitor({
    MethodDefinition: noteMember,
    PropertyDefinition: noteMember,
    MemberExpression: ({ object, property, computed }: ESTree.MemberExpression): void =>
      note(object.type === 'ThisExpression' ? ofThis : others, property, computed),
    VariableDeclarator({ id: pattern, init }: ESTree.VariableDeclarator): void {
      if (init?.type !== 'ThisExpression' || pattern.type !== 'ObjectPattern') return;
      for (const property of pattern.properties) takenFromThis.add(property);
    },
    Property: (node: Extract<ESTree.Node, { type: 'Property' }>): void =>
      note(takenFromThis.has(node) ? ofThis : others, node.key, node.computed),
    Literal({ value }: { value: unknown }): void {
      if (typeof value === 'string') others.add(value);
    },
  }).visit(parseSync(id, code).program);
  return { privates: [...privates], others: [...others, ...[...ofThis].filter((name) => !privates.has(name))] };
}
