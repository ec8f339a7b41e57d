/**
 * A Vite plugin that gives the private members of every class the same few short names, in the order that it declares them.
 * No app's minifier may shorten a member, and `#private` would fail behind a reactive proxy.
 */
import MagicString from 'magic-string';
import { type ESTree, type Plugin, parseSync, type Rolldown, Visitor } from 'vite';
import { takeShortName } from './short-names.ts';

/** A place where a member is named. `isOwn`: it is known to be a member of the class that is being read. */
type Mention = { key: ESTree.Span & { name: string }; isOwn: boolean; isShorthand: boolean };

export function privateNamesPlugin(): Plugin {
  return {
    name: 'xmlfold-private-names',
    // The word `private` is gone once the TypeScript is compiled.
    enforce: 'pre',
    transform: { filter: { id: /\/src\/.*\.ts$/, code: 'private ' }, handler: shortenPrivateNames },
  };
}

export function shortenPrivateNames(code: string, id: string): Rolldown.SourceDescription {
  const source = new MagicString(code);
  const { program } = parseSync(id, code);
  new Visitor({
    ClassDeclaration(node: ESTree.Class): void {
      // A subclass shares its instances with a class that has taken the same names.
      if (node.superClass) return;
      const mentions = mentionsIn({ ...program, body: [node] }, node.body);
      const names = node.body.body
        .flatMap((member) => ('key' in member && member.accessibility === 'private' ? member.key : []))
        .flatMap((key) => (key.type === 'Identifier' && key.name !== 'constructor' ? key.name : []))
        // Without types, nothing tells whether `other.name` is this member or somebody else's.
        .filter((name) => mentions.every(({ key, isOwn }) => isOwn || key.name !== name));
      const taken = new Set(mentions.map(({ key }) => key.name));
      for (const name of new Set(names)) {
        const short = takeShortName(taken);
        for (const { key, isShorthand } of mentions.filter(({ key }) => key.name === name)) {
          if (isShorthand) source.appendLeft(key.start, `${short}: `);
          else source.update(key.start, key.end, short);
        }
      }
    },
  }).visit(program);
  return { code: source.toString(), map: source.generateMap({ hires: 'boundary' }).toString() };
}

function mentionsIn(program: ESTree.Program, { body }: ESTree.ClassBody): Mention[] {
  const mentions: Mention[] = [];
  const patternsOfThis = new Set<ESTree.Node>();
  /** The class and one of its methods make two. A function or a class inside those has a `this` of its own. */
  let depth = 0;
  const [enter, leave] = [(): void => void depth++, (): void => void depth--];
  const isThis = (node: ESTree.Node | null): boolean => node?.type === 'ThisExpression' && depth === 2;
  const note = (key: ESTree.Node, isOwn: boolean, isShorthand = false): void => {
    if (key.type === 'Identifier') mentions.push({ key, isOwn, isShorthand });
  };
  for (const member of body) if ('key' in member && !member.computed) note(member.key, true);
  new Visitor({
    ClassBody: enter,
    FunctionExpression: enter,
    FunctionDeclaration: enter,
    'ClassBody:exit': leave,
    'FunctionExpression:exit': leave,
    'FunctionDeclaration:exit': leave,
    MemberExpression({ object, property, computed }: ESTree.MemberExpression): void {
      if (!computed) note(property, isThis(object));
    },
    VariableDeclarator: ({ id, init }: ESTree.VariableDeclarator): void =>
      void (isThis(init) && patternsOfThis.add(id)),
    ObjectPattern(pattern: ESTree.ObjectPattern): void {
      for (const each of pattern.properties) {
        if (each.type === 'Property' && !each.computed) note(each.key, patternsOfThis.has(pattern), each.shorthand);
      }
    },
  }).visit(program);
  return mentions;
}
