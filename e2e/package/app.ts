/** Makes an app outside the checkout that has installed xmlfold as a user would, from a tarball or from git. */
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { projectRoot } from '../../scripts/harness/site.ts';

export type App = {
  folder: string;
  /** What was given to `npm install`. */
  installedFrom: string;
  /** Writes files below the app's folder. */
  write(files: Record<string, string>): void;
  /** Copies a file of the `programs` folder into the app. */
  copyProgram(name: string): void;
  /** Lends the app packages of the checkout, so that no test needs the network for its tools. */
  link(...packages: string[]): void;
  /** Runs Node in the app's folder. Rejects unless it exits by itself, without an error. */
  node(...parameters: string[]): Promise<string>;
  /** Runs a script of the checkout's `node_modules` in the same way. */
  tool(path: string, ...parameters: string[]): Promise<string>;
  remove(): void;
};

/** The files of the `programs` folder that each use all that one release added. */
export const RELEASE_PROGRAMS: string[] = ['first-release', 'second-release', 'third-release'];

const NOT_SOURCE: RegExp = /^(\.git|node_modules|dist|dist-demo|test-results)$/;

/** A tarball or a git URL, as `npm install` takes it. */
export type PackageSource = { specifier: string; remove(): void };

export async function installApp({ specifier }: PackageSource): Promise<App> {
  const scratch = makeScratch();
  const folder = join(scratch, 'app');
  const app: App = {
    folder,
    installedFrom: specifier,
    write(files: Record<string, string>): void {
      for (const [name, text] of Object.entries(files)) writeFileSync(withParent(join(folder, name)), text);
    },
    copyProgram: (name: string): void => cpSync(join(projectRoot, 'e2e/package/programs', name), join(folder, name)),
    link(...packages: string[]): void {
      for (const name of packages) linkFolder(`node_modules/${name}`, folder);
    },
    node: (...parameters: string[]): Promise<string> => run(folder, process.execPath, parameters, 150_000),
    tool: (path: string, ...parameters: string[]): Promise<string> =>
      app.node(join(projectRoot, 'node_modules', path), ...parameters),
    remove: (): void => rmSync(scratch, { recursive: true }),
  };
  app.write({ 'package.json': '{ "name": "app", "private": true, "type": "module" }' });
  await run(folder, 'npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', app.installedFrom]);
  return app;
}

/** Installs `tools/package.json` beside the app, and gives its `node_modules` folder. */
export async function installTools(app: App): Promise<string> {
  const folder = join(app.folder, '../tools');
  cpSync(join(projectRoot, 'e2e/package/tools'), folder, { recursive: true });
  await run(folder, 'npm', ['ci', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund']);
  return join(folder, 'node_modules');
}

export async function packCheckout(): Promise<PackageSource> {
  const source = copyCheckout();
  linkFolder('node_modules', source);
  await run(source, 'npm', ['pack']);
  const [tarball] = readdirSync(source).filter((name) => name.endsWith('.tgz'));
  return { specifier: join(source, tarball), remove: (): void => rmSync(source, { recursive: true }) };
}

export async function commitCheckout(): Promise<PackageSource> {
  const source = copyCheckout();
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  await run(source, 'git', ['init']);
  await run(source, 'git', ['add', '.']);
  await run(source, 'git', [...identity, 'commit', '--message', 'Snapshot']);
  return { specifier: `git+${pathToFileURL(source)}`, remove: (): void => rmSync(source, { recursive: true }) };
}

/** A copy without a build, so that the package can only come from the `prepare` script. */
function copyCheckout(): string {
  const copy = makeScratch();
  cpSync(projectRoot, copy, { recursive: true, filter: (path: string): boolean => !NOT_SOURCE.test(basename(path)) });
  return copy;
}

function makeScratch(): string {
  return realpathSync(mkdtempSync(join(tmpdir(), 'xmlfold-app-')));
}

function linkFolder(path: string, into: string): void {
  symlinkSync(join(projectRoot, path), withParent(join(into, path)), 'junction');
}

function withParent(path: string): string {
  mkdirSync(dirname(path), { recursive: true });
  return path;
}

async function run(cwd: string, program: string, parameters: string[], timeout = 300_000): Promise<string> {
  try {
    return (await promisify(execFile)(program, parameters, { cwd, timeout })).stdout;
  } catch (error) {
    // The message has only the error stream, and many tools explain themselves on the other.
    throw new Error(`${error}\n${(error as { stdout: string }).stdout}`);
  }
}
