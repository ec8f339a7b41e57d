/** Bundles the entries' type declarations. Internal types are left out, since they would ask more of a user's compiler. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from './project.ts';

/** `entries` are paths below `src`, without their extension. Gives the text of a `.d.cts` file for each, and of one that they share. */
export async function bundleDeclarations(entries: string[]): Promise<Map<string, string>> {
  const [{ build }, { dts }] = await Promise.all([import('rolldown'), import('rolldown-plugin-dts')]);
  const folder = mkdtempSync(join(tmpdir(), 'xmlfold-types-'));
  try {
    // Checking types is the tests' job, and would slow every install from git.
    const flags = ['--noCheck', '--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--rootDir', 'src'];
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags, '--outDir', folder], {
      cwd: projectRoot,
      stdio: 'inherit',
    });
    const { output } = await build({
      cwd: folder,
      input: Object.fromEntries(entries.map((entry) => [entry, join(folder, `${entry}.d.ts`)])),
      // The plugin's last release for Node 20 cannot call TypeScript 7. It only reads what that has written, so
      // `overrides` in `package.json` lifts its demand for an older one.
      plugins: [dts({ dtsInput: true, tsconfig: false })],
      output: { entryFileNames: '[name].d.cts', chunkFileNames: 'shared.d.cts' },
      checks: { bundlerTimings: false },
      write: false,
    });
    const chunks = output.filter((file) => file.type === 'chunk');
    // The plugin moves a member's short comment to the end of the line before, where editors would not find it.
    return new Map(chunks.map(({ fileName, code }) => [fileName, code.replace(/(?<=\S) (?=\/\*\*)/g, '\n  ')]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
