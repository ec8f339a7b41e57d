/** Copies the page's code for its table, and runs it as it stands against the built package. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../../scripts/harness/site.ts';
import type { DemoPage } from './demo-page.ts';

export async function copyCode(demo: DemoPage, runtime: 'Browser' | 'Node'): Promise<string> {
  await demo.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await demo.page.getByLabel('Runs in').selectOption(runtime);
  await demo.button('Copy code').click();
  await demo.page.getByText('Copied').waitFor();
  return demo.page.evaluate(() => navigator.clipboard.readText());
}

/** Under Node, in a folder that has `contents`, the files by name. Gives the rows as JSON Lines. */
export async function runCopiedCode(demo: DemoPage, contents: Record<string, string | Uint8Array>): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'xmlfold-code-'));
  try {
    for (const [name, content] of Object.entries(contents)) writeFileSync(join(folder, name), content);
    const program = `
      process.chdir(${JSON.stringify(folder)});
      console.log = (row) => process.stdout.write(JSON.stringify(row) + '\\n');
      ${await copyCode(demo, 'Node')}`;
    return execFileSync(process.execPath, ['--input-type=module'], { input: program, cwd: projectRoot }).toString();
  } finally {
    rmSync(folder, { recursive: true });
  }
}
