/** The browser tests. They run against the built package and demo, and each starts the server that it needs. */
import { defineConfig, type PlaywrightTestConfig } from '@playwright/test';
import { launchOptions } from './scripts/harness/chromium.ts';

const config: PlaywrightTestConfig = defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  // Playwright empties this folder when it starts, so runs that overlap each need their own.
  outputDir: process.env.XMLFOLD_TEST_RESULTS ?? 'test-results',
  // A page and its parser take two cores.
  workers: 1,
  // No test judges speed, so these only end a hang, and are long enough for a busy machine.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: { launchOptions: launchOptions() },
});

export default config;
