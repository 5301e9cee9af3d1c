import { defineConfig } from 'vitest/config';

/** Long searches, and drills that wait out a fault. A plain `vitest run FILE` finds a file of either kind. */
const LONG = 'test/**/*.long.test.ts';

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'long' ? LONG : 'test/**/*.test.ts'],
    exclude: mode === 'short' ? [LONG] : [],
    testTimeout: 120_000,
    hookTimeout: 60_000,
    globalSetup: ['test/scratch.ts'],
    setupFiles: ['test/setup.ts'],
    // Files share their process, and with it the loaded modules and the warm threads.
    isolate: false,
    // Many tests wait for another process, so more files than cores are under way.
    maxWorkers: 3,
    // Tests run the build itself, because threads load it without any transform.
    server: { deps: { external: [/\/dist\//] } },
  },
}));
