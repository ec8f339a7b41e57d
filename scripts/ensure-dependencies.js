/** Installs the development dependencies if any is missing. This is JavaScript because it runs before they exist. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @type {URL} */
const root = new URL('..', import.meta.url);

/** @type {string[]} */
const names = Object.keys(JSON.parse(readFileSync(new URL('package.json', root), 'utf8')).devDependencies);

if (names.some((name) => !existsSync(new URL(`node_modules/${name}/package.json`, root)))) {
  console.log('Installing the dependencies.');
  // No dependency needs its install script, and the command that follows builds what it needs.
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund';
  process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' }).status ?? 1;
}
