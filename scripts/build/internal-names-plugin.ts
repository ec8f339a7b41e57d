/**
 * A Vite plugin for the workers' build, which tells the minifier's `mangleProps` what it may shorten: the members that our
 * classes and types declare, unless anything outside the worker could know the name. An app needs this to stay within its size.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { type ESTree, minifySync, type Plugin, parseSync, type Rolldown, Visitor } from 'vite';
import { projectRoot, sourcesIn } from './project.ts';

/** What crosses the thread is declared by the protocol and the types that it leads to. The kernel and the decoders have their own exports. */
const OUTSIDE: string[] = ['src/common/wire', 'src/common/model'];
const OUTSIDE_FILES: RegExp =
  /\/(plan|steps|conditions|options|spelling|scanner|kernel\/(host|index))\.ts$|\/full\/|\/node_modules\//;

export function internalNamesPlugin(): Plugin {
  const declared: string[] = [];
  const defined = new Set<string>();
  const reserved: string[] = [];
  return {
    name: 'xmlfold-internal-names',
    // Types are gone once the TypeScript is compiled.
    enforce: 'pre',
    transform(code: string, id: string): void {
      const { members, values, keys, all } = namesIn(id, code);
      for (const name of values) defined.add(name);
      declared.push(...members);
      reserved.push(...(OUTSIDE_FILES.test(id) ? all : keys));
    },
    renderChunk(script: string, { fileName }: Rolldown.RenderedChunk): Rolldown.SourceDescription {
      // A member that only a type has, such as `process.versions`, describes somebody else's object.
      const own = declared.filter((name) => defined.has(name));
      const { code, map, errors } = minifySync(fileName, script, {
        mangleProps: { include: new RegExp(`^(${own.join('|')})$`), reserved: [...reserved, ...outsideNames()] },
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

function outsideNames(): string[] {
  const fromCompiler = createRequire(join(projectRoot, 'node_modules/typescript/package.json'));
  const lib = join(
    dirname(fromCompiler.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`)),
    'lib',
  );
  const platform = readdirSync(lib).flatMap((name) => (/^lib\.(es|webworker)/.test(name) ? join(lib, name) : []));
  const own = [
    ...OUTSIDE.flatMap((folder) => sourcesIn(folder)),
    ...sourcesIn('src').filter((file) => OUTSIDE_FILES.test(file)),
  ];
  const files = [...platform, ...own.filter((file) => file.endsWith('.ts')).map((file) => join(projectRoot, file))];
  return files.flatMap((file) => namesIn(file, readFileSync(file, 'utf8')).all);
}

/** `values` are given a value, by a class or an object literal. `keys` may be looked up by a value: they are the strings, and the keys of a table that is declared as a `Record`. */
function namesIn(id: string, code: string): Record<'members' | 'values' | 'keys' | 'all', string[]> {
  const [members, values, keys, all]: string[][] = [[], [], [], []];
  const nameOf = (key: ESTree.Node | null): string[] => (key?.type === 'Identifier' ? [key.name] : []);
  const keysOf = (nodes: ESTree.Node[]): string[] =>
    nodes.flatMap((node) => ('key' in node ? nameOf(node.key as ESTree.Node) : []));
  const noteMember = ({ key }: { key: ESTree.Node }): void => void members.push(...nameOf(key));
  const noteGlobal = ({ id: name }: { id: ESTree.Node | null }): void => void all.push(...nameOf(name));
  new Visitor({
    ClassBody: ({ body }: ESTree.ClassBody): void => void values.push(...keysOf(body)),
    ObjectExpression: ({ properties }: ESTree.ObjectExpression): void => void values.push(...keysOf(properties)),
    MethodDefinition: noteMember,
    PropertyDefinition: noteMember,
    TSPropertySignature: noteMember,
    TSMethodSignature: noteMember,
    TSDeclareFunction: noteGlobal,
    ExportSpecifier: ({ exported }: ESTree.ExportSpecifier): void => void all.push(...nameOf(exported)),
    MemberExpression: ({ property }: ESTree.MemberExpression): void => void all.push(...nameOf(property)),
    Property: ({ key }: { key: ESTree.Node }): void => void all.push(...nameOf(key)),
    VariableDeclarator(node: ESTree.VariableDeclarator): void {
      if (id.endsWith('.d.ts')) noteGlobal(node);
      if (node.init?.type !== 'ObjectExpression' || !/Record</.test(code.slice(node.id.start, node.init.start))) return;
      keys.push(...keysOf(node.init.properties));
    },
    Literal: ({ value }: { value: unknown }): void => void (typeof value === 'string' && keys.push(value)),
  }).visit(parseSync(id, code).program);
  return { members, values, keys, all: [...members, ...keys, ...all] };
}
