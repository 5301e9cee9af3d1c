// Makes dist/bundle, which workers/bundle.cts loads.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import loader from '../workers/bundle.cjs';
import { moduleFunction } from './module-function.js';

const THREADS = ['thread', 'instance', 'explore'];
/** Node itself loads these. */
const ENTRIES = ['src/cli/main.js', 'src/index.js'];

/** Call it again after changing a file in `dist`, since commands and threads run the bundle. */
export function bundle(dist: string): void {
  const names = readdirSync(dist, { recursive: true, encoding: 'utf8' })
    .map((name) => name.replaceAll(sep, '/'))
    .filter((name) => /^(src|workers)\/.*\.js$/.test(name) && !ENTRIES.includes(name));
  const codes = names.map((name) => moduleFunction(readFileSync(join(dist, name), 'utf8')));
  // V8 would otherwise compile a function only at its first call, and so leave it out of the cache.
  setFlagsFromString('--no-lazy');
  const scripts = codes.map((code, index) => new Script(code, { filename: names[index] }));
  setFlagsFromString('--lazy');

  rmSync(join(dist, 'bundle'), { recursive: true, force: true });
  mkdirSync(join(dist, 'bundle'));
  writePack(
    join(dist, loader.CODE),
    names,
    codes.map((code) => Buffer.from(code)),
  );
  writePack(
    join(dist, loader.CACHE),
    names,
    scripts.map((script) => script.createCachedData()),
  );
  for (const name of THREADS) {
    const entry = `module.exports = require('../workers/bundle.cjs').load('workers/${name}.js').default;\n`;
    writeFileSync(join(dist, `bundle/${name}.cjs`), entry);
  }
}

function writePack(file: string, names: readonly string[], parts: readonly Buffer[]): void {
  const places: Record<string, [number, number]> = {};
  let end = 0;
  for (const [index, { length }] of parts.entries()) {
    places[names[index]] = [end, end + length];
    end += length;
  }
  writeFileSync(file, Buffer.concat([Buffer.from(`${JSON.stringify(places)}\n`), ...parts]));
}
