import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { launch, newFolder, ROOT } from './helpers.js';

export function replaceIn(file, from, to) {
  expect(readFileSync(file, 'utf8')).toMatch(from);
  writeFileSync(file, readFileSync(file, 'utf8').replace(from, to));
}

/** A copy of the build with faults put in. Returns a way to run its command. */
export function faultyBuild(faults) {
  const root = newFolder();
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(root, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  for (const [file, from, to] of faults) replaceIn(join(root, 'dist', file), from, to);
  return (...words) => launch(process.execPath, [join(root, 'dist/src/cli/main.js'), ...words], { cwd: root }).ended;
}
