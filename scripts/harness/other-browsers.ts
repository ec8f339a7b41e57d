/** How to find Firefox and WebKitGTK, and open a page in each. Playwright can drive neither as Debian ships them. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from './find-program.ts';

export type InstalledBrowser = {
  version: string;
  /** The program and arguments that open the URL. `home` is an empty folder for the browser's own files. */
  command(url: string, home: string): string[];
};

export type OtherBrowser = { debianPackages: string; find(): InstalledBrowser | null };

export const BROWSERS: Record<string, OtherBrowser> = {
  firefox: { debianPackages: 'firefox-esr', find: findFirefox },
  webkit: { debianPackages: 'webkit2gtk-driver xvfb xauth', find: findWebKit },
};

const TIME_LIMIT_MINUTES = 10;

/** The page comes from a numeric loopback address. Without names or a proxy, Firefox calls nobody else. */
const FIREFOX_PREFERENCES: Record<string, boolean | number> = {
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'browser.preonboarding.enabled': false,
};

/** Keeps the URL open until the promise settles. */
export async function whileOpen<Result>(
  browser: InstalledBrowser,
  url: string,
  result: Promise<Result>,
): Promise<Result> {
  const home = mkdtempSync(join(tmpdir(), 'xmlfold-browser-'));
  const [program, ...parameters] = browser.command(url, home);
  // In a process group of its own, so that its helpers and its virtual screen end with it.
  const child = spawn(program, parameters, {
    detached: true,
    stdio: 'ignore',
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: home },
  });
  const end = (): void => {
    if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
  };
  const timer = setTimeout(end, TIME_LIMIT_MINUTES * 60_000);
  const exit = once(child, 'exit');
  process.on('exit', end);
  try {
    const early = exit.then(() =>
      Promise.reject(new Error(`The browser crashed, or gave no results in ${TIME_LIMIT_MINUTES} minutes.`)),
    );
    return await Promise.race([result, early]);
  } finally {
    clearTimeout(timer);
    end();
    await exit;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

function findFirefox(): InstalledBrowser | null {
  const firefox = findProgram(['firefox-esr', 'firefox']);
  if (firefox === null) return null;
  return {
    version: versionFrom(firefox, '--version'),
    command(url: string, home: string): string[] {
      const lines = Object.entries(FIREFOX_PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
      writeFileSync(join(home, 'user.js'), lines.join(''));
      return [firefox, '--headless', '--no-remote', '--profile', home, url];
    },
  };
}

/** WebKitGTK's own small browser, which has no headless mode and so needs a virtual screen. */
function findWebKit(): InstalledBrowser | null {
  const xvfb = findProgram(['xvfb-run']);
  if (xvfb === null) return null;
  const miniBrowser = readdirSync('/usr/lib')
    .map((folder) => join('/usr/lib', folder, 'webkit2gtk-4.1/MiniBrowser'))
    .find(existsSync);
  if (miniBrowser === undefined) return null;
  return {
    version: versionFrom(xvfb, '--auto-servernum', miniBrowser, '--version'),
    command: (url: string): string[] => [xvfb, '--auto-servernum', miniBrowser, url],
  };
}

function versionFrom(program: string, ...parameters: string[]): string {
  return execFileSync(program, parameters, { encoding: 'utf8', stdio: 'pipe' }).trim();
}
