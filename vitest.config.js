import { defineConfig } from 'vitest/config';

/** These spend their time in other processes (the command line, Redis, LaTeX or a browser), or in long searches. */
const SLOW = [
  'cli/*',
  'runs/*',
  'store/*',
  'core/policies/user-policy',
  'formats/{report,export,output,read,ambiguous}',
  'core/findings/lasting',
  'engines/explain/formula',
  'engines/game-rules/search',
  '**/*.long',
];

const slow = SLOW.map((name) => `test/${name}.test.ts`);

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: mode === 'quick' ? slow : [],
    testTimeout: 120_000,
    hookTimeout: 60_000,
    globalSetup: ['test/scratch.ts'],
    setupFiles: ['test/setup.ts'],
    // Files share their process, and with it the loaded modules and the warm threads.
    isolate: false,
    // Many tests wait for another process, so more files than cores are under way.
    maxWorkers: 4,
    // Tests run the build itself, because threads load it without any transform.
    server: { deps: { external: [/\/dist\//] } },
  },
}));
