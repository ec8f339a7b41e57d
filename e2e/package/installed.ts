/** Playwright's `test`, with an `app` that has installed the tarball. Packing takes a while, so the tests share one. */
import { test as base } from '../support/fixtures.ts';
import { type App, installApp } from './app.ts';

export const test = base.extend<object, { app: App }>({
  app: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}: object, use: (app: App) => Promise<void>): Promise<void> => {
      const app = await installApp('tarball');
      await use(app);
      app.remove();
    },
    { scope: 'worker', timeout: 360_000 },
  ],
});

export { expect } from '@playwright/test';
