/** Copies the page's code for its table, and runs it under Node against the built package. */
import { execFileSync } from 'node:child_process';
import { projectRoot } from '../../scripts/harness/site.ts';
import type { DemoPage } from './demo-page.ts';

/** Gives the rows as JSON Lines. `contents` are the files by name. */
export async function runCopiedCode(demo: DemoPage, contents: Record<string, string | Uint8Array>): Promise<string> {
  await demo.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await demo.button('Copy code').click();
  await demo.page.getByText('Copied').waitFor();
  const encoded = Object.entries(contents).map(([name, content]) => [name, Buffer.from(content).toString('base64')]);
  const program = `
    const files = ${JSON.stringify(encoded)}.map(([name, data]) => new File([Buffer.from(data, 'base64')], name));
    const [file] = files;
    console.log = (row) => process.stdout.write(JSON.stringify(row) + '\\n');
    ${await demo.page.evaluate(() => navigator.clipboard.readText())}`;
  return execFileSync(process.execPath, ['--input-type=module'], { input: program, cwd: projectRoot }).toString();
}
