// The layout of docs/architecture.md, bottom first. A folder may import only from those before it.
const LAYOUT = [
  'numbers',
  'model',
  'optimum',
  'linear',
  'policies',
  'findings',
  'game',
  'catalog',
  'search',
  'sharpen',
  'prove',
  'game-search',
  'explain',
  'store',
  'runs',
  'proofs',
  'hunt',
  'bound',
  'tune',
  'formats',
  'api',
  'cli',
];

const folders = (names) => `^src/(${names.join('|')})/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-cycle', {}, { circular: true }),
    ...LAYOUT.map((folder, level) =>
      forbid(
        `no-import-up-from-${folder}`,
        { path: folders([folder]) },
        { path: '^(src/([^/]+/|index)|workers/|scripts/)', pathNot: folders(LAYOUT.slice(0, level + 1)) },
      ),
    ),
    forbid('no-import-up-from-the-basics', { path: '^src/(?!index)[^/]+$' }, { path: '^src/[^/]+/' }),
    forbid('no-folder-outside-the-layout', { path: '^src/[^/]+/', pathNot: folders(LAYOUT) }, {}),
    forbid('no-solver-in-the-checker', { path: '^src/game/' }, { path: '^src/(optimum|linear|policies)/' }),
    forbid('no-islands-in-the-engine', { path: '^src/(runs|store)/' }, { path: '^src/(search|sharpen)/' }),
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
