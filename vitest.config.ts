import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/seed.ts', 'test/environment.ts'],
    maxWorkers: '100%',
    // A guard against hangs only: speed is measured in bench/.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
