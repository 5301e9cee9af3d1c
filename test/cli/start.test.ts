import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { moduleFunction } from '../../dist/scripts/module-function.js';
import { cliJson, fileWith, launch, MAIN, newFolder, ROOT } from '../helpers.js';

const require = createRequire(import.meta.url);
const DIST = join(ROOT, 'dist');
const { load, CACHE, CODE } = require(join(DIST, 'workers/bundle.cjs'));
const unbundled = (name) => import(join(DIST, name));
const HUNT = 'hunt -m 3 --cold --seed 1 --candidates 3000 --workers 1'.split(' ');

const { best } = await cliJson(HUNT);

describe('the bundle', () => {
  it('gives each module the exports that Node gives it', async () => {
    const names = readdirSync(join(ROOT, 'src'), { recursive: true })
      .filter((name) => name.endsWith('.ts') && !['index.ts', 'cli/main.ts'].includes(name))
      .map((name) => `src/${name.replace(/ts$/, 'js')}`);
    const shapeOf = (module) => Object.fromEntries(Object.entries(module).map(([key, value]) => [key, typeof value]));
    expect(names.length).toBeGreaterThan(100);
    for (const name of names) expect(shapeOf(load(name)), name).toEqual(shapeOf(await unbundled(name)));
  });

  it('finds each name that it imports from a package, whose CommonJS form may differ', () => {
    const imports = [...readFileSync(join(DIST, CODE), 'utf8').matchAll(/__require\('([^.][^']*)'\)\["(\w+)"\]/g)];
    expect(imports.length).toBeGreaterThan(50);
    for (const [text, name, member] of imports) expect(require(name)[member], text).toBeDefined();
  });

  it('keeps the numbers of lines', () => {
    const code = "import {\n a as b } from './a.js';\nexport\ndefault b;\nexport const error = new Error();";
    const run = runInThisContext(moduleFunction(code), { filename: 'module' });
    const exported = run(() => ({ a: 7 }));
    expect(exported).toMatchObject({ default: 7, error: { stack: expect.stringContaining('module:5:') } });
  });

  it.each(['export let a = 1;', "export * from './a.js';", 'export const { a } = b;'])('refuses %s', (code) => {
    expect(() => moduleFunction(code)).toThrow('cannot bundle');
  });

  it.each([
    ['on a Node that it has no cache for', [], (folder) => rmSync(join(folder, 'dist', CACHE))],
    ['under flags for which V8 refuses the cache', ['--no-opt'], () => {}],
    ['on a Node that cannot require an ES module', ['--no-experimental-require-module'], () => {}],
  ])('finds the same %s', async (_, flags, prepare) => {
    const folder = newFolder();
    for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
    prepare(folder);
    const main = join(folder, 'dist/src/cli/main.js');
    const { stdout } = await launch(process.execPath, [...flags, main, ...HUNT, '--json']).ended;
    expect(JSON.parse(stdout).best).toEqual(best);
  });
});

it.each([
  [HUNT, ['better-sqlite3', 'commander', 'piscina']],
  [['eval', join(ROOT, 'examples/three-jobs.json')], ['commander']],
])('%j loads no compiler, queue or plotter', async (words, needed) => {
  const log = join(newFolder(), 'loaded');
  const preload = `if (require('node:worker_threads').isMainThread)
    process.on('exit', () => require('node:fs').writeFileSync(${JSON.stringify(log)}, Object.keys(require.cache).join()));`;
  await launch(process.execPath, ['--require', fileWith('log.cjs', preload), MAIN, ...words]).ended;
  const loaded = readFileSync(log, 'utf8');
  for (const name of needed) expect(loaded).toContain(`node_modules/${name}`);
  expect(loaded).not.toMatch(/node_modules\/(ajv\/dist\/core|esbuild|acorn|bullmq|ioredis|linkedom|@observablehq)/);
});

describe.each([
  ['bundled', load],
  ['unbundled', unbundled],
])('private copies, %s,', (_, moduleAt) => {
  it.each(['lpt-restart', join(ROOT, 'examples/sleepy-restart.ts')])('are one for each label of %s', async (policy) => {
    const { hotCopiesOf } = await moduleAt('src/engines/instance-search/hot-copy.js');
    const { program } = await (await moduleAt('src/api/policy.js')).targetFor({ policy });
    const shared = {
      ...(await moduleAt('src/core/model/simulator.js')),
      ...(await moduleAt('src/core/model/policy-view.js')),
      policy: program.policy,
    };
    const copies = [shared, ...Object.values(await hotCopiesOf(program))];
    for (const partOf of [(c) => c.Simulator, (c) => c.PolicyView, (c) => c.policy.replace ?? c.policy.act])
      expect(new Set(copies.map(partOf)).size).toBe(3);
    expect((await hotCopiesOf(program)).traced).toBe(copies[2]);
  });
});
