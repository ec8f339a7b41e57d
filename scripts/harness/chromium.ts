/** Finds a Chromium, or installs one, and says how the tests, the benchmark and the scripts launch it. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { chromium, type LaunchOptions } from '@playwright/test';
import { findProgram } from './find-program.ts';

const NAMES: string[] = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const MACOS_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
const ADVICE = `Chromium was not found. Do one of these:
  - run "npx playwright install --with-deps chromium"
  - run "sudo apt-get install chromium", or your system's equivalent
  - set CHROME_PATH to the program file of a Chrome or Chromium that you have`;

export function launchOptions(extraArguments: string[] = []): LaunchOptions {
  const executablePath = findChromium();
  if (executablePath === null) throw new Error(ADVICE);
  return {
    executablePath,
    args: ['--disable-quic', ...extraArguments],
    // Playwright's default moves shared memory to the disk, which slows the reading of files.
    ignoreDefaultArgs: ['--disable-dev-shm-usage'],
  };
}

/** Tries Playwright's download, then Debian's package if this is root. Throws, saying what to install, if both fail. */
export function ensureChromium(): void {
  if (findChromium() !== null) return;
  const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
  install(process.execPath, [playwright, 'install', '--no-shell', 'chromium']);
  if (findChromium() === null && process.getuid?.() === 0 && findProgram(['apt-get']) !== null) {
    install('apt-get', ['update']);
    install('apt-get', ['install', '--yes', '--no-install-recommends', 'chromium', 'fonts-liberation']);
  }
  if (findChromium() === null) throw new Error(ADVICE);
}

function findChromium(): string | null {
  const chosen = process.env.CHROME_PATH;
  if (chosen && !existsSync(chosen)) throw new Error(`CHROME_PATH is ${chosen}, but there is no such file.`);
  return chosen || (findProgram(NAMES) ?? [MACOS_CHROME, chromium.executablePath()].find(existsSync) ?? null);
}

function install(program: string, parameters: string[]): void {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  spawnSync(program, parameters, { stdio: 'inherit', env, timeout: 10 * 60_000 });
}
