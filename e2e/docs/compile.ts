/** Type-checks code from the manual against the built package, with nothing declared for it. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../../scripts/harness/site.ts';
import { expect, test } from '../support/fixtures.ts';

export function expectToCompile(modules: string[]): void {
  const folder = test.info().outputPath();
  mkdirSync(folder, { recursive: true });
  for (const [index, code] of modules.entries()) writeFileSync(join(folder, `module-${index}.ts`), code);
  const compilerOptions = { paths: { xmlfold: [join(projectRoot, 'dist/types/client/index.d.ts')] } };
  const config = { extends: join(projectRoot, 'tsconfig.json'), compilerOptions, include: ['*.ts'], exclude: [] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  const compiler = join(projectRoot, 'node_modules/typescript/bin/tsc');
  const { stdout, status } = spawnSync(process.execPath, [compiler, '-p', folder], { encoding: 'utf8' });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
}
