import { defineConfig } from 'vitest/config';

/** Long searches, and drills that wait out a fault. A plain `vitest run FILE` finds a file of either kind. */
const LONG = 'test/**/*.long.test.ts';
/** The page waits for the solver, which searches on the same cores would slow several times over. So it runs last. */
const PAGE = 'test/explore/page.long.test.ts';

const project = (mode, name, groupOrder, include, exclude) => ({
  test: {
    name,
    include,
    exclude,
    sequence: { groupOrder },
    // This only ends a test that hangs, so it leaves room for a slow machine.
    testTimeout: 400_000,
    hookTimeout: 60_000,
    setupFiles: ['test/setup.ts'],
    // Files share their process, and with it the loaded modules and the warm threads.
    isolate: false,
    // Many short tests wait for another process, so more files than cores are under way. Long ones start threads.
    maxWorkers: mode === 'long' ? 2 : 3,
    // Tests run the build itself, because threads load it without any transform.
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: ['test/scratch.ts'],
    projects: [
      project(mode, 'together', 1, [mode === 'long' ? LONG : 'test/**/*.test.ts'], [mode === 'short' ? LONG : PAGE]),
      ...(mode === 'short' ? [] : [project(mode, 'alone', 2, [PAGE], [])]),
    ],
  },
}));
