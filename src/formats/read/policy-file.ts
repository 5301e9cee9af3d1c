import { createHash } from 'node:crypto';
import { dirname, parse as parsePath, relative, resolve } from 'node:path';
import { type BuildFailure, build, type Plugin } from 'esbuild';
import { InputError } from '../../errors.js';
import { NONDETERMINISM_TRAP, type PolicyScript } from '../../policies/user-program.js';
import { withUseChecks } from './policy-checks.js';
import { readText } from './text.js';

const NONDETERMINISTIC = ['Math.random', 'Date.now', 'performance.now'];

/**
 * Compiles a policy and all that it imports into one script, without running it. The hash covers every file that
 * went in, and a later edit cannot reach a hunt that has begun.
 */
export async function compilePolicyFile(given: string): Promise<PolicyScript> {
  const path = resolve(given);
  await readText(given);
  const sources = new Map<string, string>();
  const reader: Plugin = {
    name: 'read each file once',
    setup: (builder) =>
      builder.onLoad({ filter: /\.([cm]?[jt]s|json)$/i }, async (file) => {
        const contents = await readText(file.path);
        sources.set(file.path, contents);
        return { contents, loader: /json$/i.test(file.path) ? 'json' : /ts$/i.test(file.path) ? 'ts' : 'js' };
      }),
  };
  const { outputFiles } = await build({
    entryPoints: [path],
    absWorkingDir: dirname(path),
    outfile: 'policy.out.js',
    bundle: true,
    write: false,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    sourcemap: 'external',
    sourcesContent: false,
    // A policy must mean the same wherever its file is put.
    tsconfigRaw: {},
    banner: { js: '"use strict";' },
    define: Object.fromEntries(NONDETERMINISTIC.map((name) => [name, NONDETERMINISM_TRAP])),
    plugins: [reader],
    logLevel: 'silent',
  }).catch((failure: BuildFailure) => {
    const [{ text, location } = { text: failure.message, location: null }] = failure.errors ?? [];
    const place = location ? `${relative('.', resolve(dirname(path), location.file))}, line ${location.line}` : given;
    throw new InputError(`${place}: ${text}`);
  });
  const [sourceMap, code] = outputFiles.map((file) => file.text);
  const stem = parsePath(path).name.replace(/\p{Cc}/gu, '?');
  return { path, stem, hash: hashOf(sources), code, checkedCode: withUseChecks(code), sourceMap };
}

/** For a single file in UTF-8 with Unix line ends, this is its plain SHA-256. */
function hashOf(sources: ReadonlyMap<string, string>): string {
  const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');
  const [[entry, text], ...imported] = sources;
  const others = imported.map(
    ([path, contents]) => `\0${relative(dirname(entry), path).replaceAll('\\', '/')} ${sha256(contents)}`,
  );
  return sha256(text + others.sort().join(''));
}
