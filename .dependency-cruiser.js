// The layout of docs/architecture.md, bottom first. A folder may import only from those before it.
const LAYOUT = [
  'core/numbers',
  'core/model',
  'core/optimum',
  'core/linear',
  'core/policies',
  'core/findings',
  'engines/game-rules',
  'engines/catalog',
  'engines/instance-search',
  'engines/sharpen',
  'engines/simplify',
  'engines/prover',
  'engines/game-search',
  'engines/explain',
  'store',
  'runs/executors',
  'runs/engine',
  'runs/prove',
  'runs/hunt',
  'runs/tune',
  'runs/bound',
  // The list of kinds, starting and resuming, and the folder of a kind that no other builds on yet.
  'runs',
  'formats',
  'api',
  'cli',
];

/** The same order holds among the folders that write. */
const WRITING = ['formats/text', 'formats/paper', 'formats/figures', 'formats/report'];

/** Errors, limits and the like. */
const BASICS = '^src/core/[^/]+$';
const folders = (names) => `^src/(${names.join('|')})/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-cycle', {}, { circular: true }),
    ...LAYOUT.map((folder, level) =>
      forbid(
        `no-import-up-from-${folder.replace('/', '-')}`,
        { path: folders([folder]) },
        {
          path: '^(src/([^/]+/|index)|workers/|scripts/|page/)',
          pathNot: [BASICS, folders(LAYOUT.slice(0, level + 1))],
        },
      ),
    ),
    forbid('no-import-up-from-the-basics', { path: BASICS }, { path: '^src/', pathNot: BASICS }),
    forbid('no-file-outside-the-layout', { path: '^src/(?!index)', pathNot: [BASICS, folders(LAYOUT)] }, {}),
    ...WRITING.slice(0, -1).map((folder, level) =>
      forbid(
        `no-import-up-from-${folder.replace('/', '-')}`,
        { path: folders([folder]) },
        { path: folders(WRITING.slice(level + 1)) },
      ),
    ),
    // The page computes nothing of its own: it takes types from the library, and the measures of a figure.
    forbid(
      'no-library-in-the-page',
      { path: '^page/' },
      { path: '^src/', pathNot: '^src/formats/figures/figure\\.ts$', dependencyTypesNot: ['type-only'] },
    ),
    forbid(
      'no-solver-in-the-checker',
      { path: '^src/engines/game-rules/' },
      { path: '^src/core/(optimum|linear|policies)/' },
    ),
    forbid(
      'no-search-in-the-run-engine',
      { path: '^src/(runs/engine|runs/executors|store)/' },
      { path: '^src/engines/(instance-search|sharpen)/' },
    ),
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
