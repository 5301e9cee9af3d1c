// Compiles from a clean slate, so that a deleted source file cannot live on in a package. For tests, --incremental
// compiles only what has changed.
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';

const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
if (!process.argv.includes('--incremental')) rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [compiler, '--incremental'], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);
chmodSync('dist/src/cli/main.js', 0o755);
// Referees read this file, so it ships as it was written.
copyFileSync('checker/check.mjs', 'dist/checker/check.mjs');

const { compileSchemas } = await import('../dist/scripts/compile-schemas.js');
compileSchemas('schemas', 'dist/schemas');
const { buildPage } = await import('../dist/scripts/build-page.js');
await buildPage('page', 'dist/explore');
