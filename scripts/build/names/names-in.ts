/** Lists the names in a file by the part that they play. It reads only the syntax. */
import { type ESTree, parseSync, Visitor } from 'vite';

export type Names = {
  /** Each use or definition of a member in code, of any object. */
  mentioned: string[];
  /** The members of each class. */
  classes: string[][];
  /** The keys of object literals. */
  literals: string[];
  /** The members of types, the globals that the file declares, and what it exports in a list. */
  signatures: string[];
  /** Members that an object may lack, or have beside those of a class that is declared elsewhere. */
  unsure: string[];
  /** What may be looked up by a value: the strings, and the keys of a table that is declared as a `Record`. */
  keys: string[];
};

export function namesIn(id: string, code: string): Names {
  const [mentioned, literals, signatures, unsure, keys]: string[][] = [[], [], [], [], []];
  const classes: string[][] = [];
  const nameOf = (key: ESTree.Node | null): string[] => (key?.type === 'Identifier' ? [key.name] : []);
  const keysOf = (nodes: ESTree.Node[]): string[] =>
    nodes.flatMap((node) => ('key' in node ? nameOf(node.key as ESTree.Node) : []));
  const noteIn =
    (list: string[]) =>
    ({ key, optional }: { key: ESTree.Node; optional?: boolean }): void => {
      list.push(...nameOf(key));
      if (optional) unsure.push(...nameOf(key));
    };
  function noteClass({ body, superClass }: ESTree.Class): void {
    classes.push(keysOf(body.body));
    if (superClass) unsure.push(...keysOf(body.body));
  }
  new Visitor({
    ClassDeclaration: noteClass,
    ClassExpression: noteClass,
    MethodDefinition: noteIn(mentioned),
    PropertyDefinition: noteIn(mentioned),
    Property: noteIn(mentioned),
    MemberExpression: ({ property, computed }: ESTree.MemberExpression): void =>
      void (computed || mentioned.push(...nameOf(property))),
    ObjectExpression: ({ properties }: ESTree.ObjectExpression): void => void literals.push(...keysOf(properties)),
    TSPropertySignature: noteIn(signatures),
    TSMethodSignature: noteIn(signatures),
    ExportSpecifier: ({ exported }: ESTree.ExportSpecifier): void => void signatures.push(...nameOf(exported)),
    TSDeclareFunction: ({ id: name }: ESTree.Function): void => void signatures.push(...nameOf(name)),
    Literal: ({ value }: { value: unknown }): void => void (typeof value === 'string' && keys.push(value)),
    VariableDeclarator({ id: name, init }: ESTree.VariableDeclarator): void {
      if (id.endsWith('.d.ts')) signatures.push(...nameOf(name));
      if (init?.type === 'ObjectExpression' && /Record</.test(code.slice(name.start, init.start))) {
        keys.push(...keysOf(init.properties));
      }
    },
  }).visit(parseSync(id, code).program);
  return { mentioned, classes, literals, signatures, unsure, keys };
}
