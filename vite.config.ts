import { defineConfig } from 'vitest/config';
import { kernelPlugin } from './scripts/kernel-plugin.ts';

export default defineConfig({
  plugins: [kernelPlugin()],
  test: { include: ['src/**/*.test.ts'] },
});
