import { defineConfig } from 'vitest/config';

/** Long searches, and drills that wait out a fault. A plain `vitest run FILE` finds a file of either kind. */
const LONG = 'test/**/*.long.test.ts';
/** The page waits for the solver, which searches on the same cores would slow several times over. So it runs last. */
const PAGE = 'test/explore/page.long.test.ts';

const project = (name, groupOrder, include, exclude) => ({
  test: {
    name,
    include,
    exclude,
    sequence: { groupOrder },
    testTimeout: 120_000,
    hookTimeout: 60_000,
    setupFiles: ['test/setup.ts'],
    // Files share their process, and with it the loaded modules and the warm threads.
    isolate: false,
    // Many tests wait for another process, so more files than cores are under way.
    maxWorkers: 3,
    // Tests run the build itself, because threads load it without any transform.
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: ['test/scratch.ts'],
    projects: [
      project('together', 1, [mode === 'long' ? LONG : 'test/**/*.test.ts'], [mode === 'short' ? LONG : PAGE]),
      ...(mode === 'short' ? [] : [project('alone', 2, [PAGE], [])]),
    ],
  },
}));
