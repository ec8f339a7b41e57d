/** Makes type declarations that hold only what some modules export, and the types that those lead to. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type ESTree, parseSync } from 'vite';

/** From a module's path below `src`, without its extension, to the text of its declarations. */
export type Declarations = Map<string, string>;

/** A declaration with its comment, or one name of an import or export list. */
type Part = {
  /** What it declares. `*` stands for all that `from` exports. */
  name: string;
  text: string;
  isExported: boolean;
  /** The module and the name of each thing that it may refer to. */
  uses: [string, string][];
};

const root: string = fileURLToPath(new URL('../..', import.meta.url));
const COMMENT: RegExp = /\/\*.*?\*\//gs;

let emitted: Declarations | undefined;

/** The declarations of every module. The library and each worker ask for them. */
export function allDeclarations(): Declarations {
  emitted ??= emitDeclarations();
  return emitted;
}

function emitDeclarations(): Declarations {
  const folder = mkdtempSync(join(tmpdir(), 'xmlfold-types-'));
  try {
    // Checking types is the tests' job, and would slow every install from git.
    const flags = ['--noCheck', '--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--rootDir', 'src'];
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags, '--outDir', folder], {
      cwd: root,
      stdio: 'inherit',
    });
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.d.ts'));
    return new Map(
      files.map((file) => [
        file.replaceAll(sep, '/').replace(/\.d\.ts$/, ''),
        readFileSync(join(folder, file), 'utf8'),
      ]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What `entries` export and all that it refers to. Internal types would ask more of a user's compiler and libraries. */
export function reachableFrom(entries: string[], all: Declarations): Declarations {
  const modules = new Map<string, Part[]>();
  const kept = new Set<Part>();
  function keep(module: string, name: string): void {
    if (!modules.has(module)) modules.set(module, partsOf(module, all.get(module) as string));
    for (const part of modules.get(module) as Part[]) {
      if (kept.has(part) || !(name === '*' ? part.isExported : part.name === name)) continue;
      kept.add(part);
      for (const use of part.uses) keep(...use);
    }
  }
  for (const entry of entries) keep(entry, '*');
  const textOf = (parts: Part[]): string => parts.flatMap((part) => (kept.has(part) ? `${part.text}\n` : [])).join('');
  return new Map([...modules].map(([module, parts]) => [module, `${textOf(parts)}export {};\n`]));
}

function partsOf(module: string, source: string): Part[] {
  const resolve = (path: string): string => posix.join(module, '..', path.replace(/\.ts$/, ''));
  const { body } = parseSync(`${module}.d.ts`, source).program;
  return body.flatMap((statement, index): Part[] => {
    const isExported = statement.type.startsWith('Export');
    if ('source' in statement && statement.source) {
      const { value: path } = statement.source;
      if (!path.startsWith('.')) return [];
      if (!('specifiers' in statement)) {
        return [{ name: '*', text: `export * from '${path}';`, isExported, uses: [[resolve(path), '*']] }];
      }
      const kind = statement.type === 'ImportDeclaration' ? statement.importKind : statement.exportKind;
      const opening = `${isExported ? 'export' : 'import'}${kind === 'type' ? ' type' : ''}`;
      return statement.specifiers.map(({ start, end }) => {
        const specifier = source.slice(start, end);
        const [theirs, name = theirs] = specifier.replace(/^type /, '').split(' as ');
        return {
          name,
          text: `${opening} { ${specifier} } from '${path}';`,
          isExported,
          uses: [[resolve(path), theirs]],
        };
      });
    }
    const text = source.slice(body[index - 1]?.end ?? 0, statement.end).trim();
    const code = text.replace(COMMENT, '');
    const inlineImports = [...code.matchAll(/import\(['"](\..*?)['"]\)(?:\.(\w+))?/g)];
    const uses = [
      ...(code.match(/\w+/g) ?? []).map((word): [string, string] => [module, word]),
      ...inlineImports.map(([, path, name = '*']): [string, string] => [resolve(path), name]),
    ];
    const name = declaredName(statement);
    return name ? [{ name, text, isExported, uses }] : [];
  });
}

function declaredName(statement: ESTree.Node): string | undefined {
  if ('declaration' in statement && statement.declaration) return declaredName(statement.declaration);
  if ('declarations' in statement) return declaredName(statement.declarations[0]);
  return 'id' in statement && statement.id && 'name' in statement.id ? statement.id.name : undefined;
}
