/** Playwright's `test`, with an `app` that has installed the tarball. Packing takes a while, so the tests share one. */
import { test as base } from '../support/fixtures.ts';
import { type App, installApp, installTools, type PackageSource, packCheckout } from './app.ts';

export const test = base.extend<object, { tarball: PackageSource; app: App; tools: string }>({
  tarball: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}: object, use: (tarball: PackageSource) => Promise<void>): Promise<void> => {
      const tarball = await packCheckout();
      await use(tarball);
      tarball.remove();
    },
    { scope: 'worker', timeout: 360_000 },
  ],
  app: [
    async ({ tarball }: { tarball: PackageSource }, use: (app: App) => Promise<void>): Promise<void> => {
      const app = await installApp(tarball);
      await use(app);
      app.remove();
    },
    { scope: 'worker', timeout: 360_000 },
  ],
  /** The `node_modules` folder of `tools/package.json`. */
  tools: [
    async ({ app }: { app: App }, use: (folder: string) => Promise<void>): Promise<void> =>
      use(await installTools(app)),
    { scope: 'worker', timeout: 360_000 },
  ],
});

export { expect } from '@playwright/test';
