import { realpathSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, parse as parsePath, relative, resolve } from 'node:path';
import { getLineInfo } from 'acorn';
import { type BuildFailure, type BuildOptions, type BuildResult, build, type Loader, type Plugin } from 'esbuild';
import { InputError, messageOf, RunError } from '../../core/errors.js';
import { EVAL_TRAP, NONDETERMINISM_TRAP } from '../../core/policies/checks/surroundings.js';
import { EXPORT_HOOK, type PolicyScript, sourceLine } from '../../core/policies/user-program.js';
import { withUseChecks } from './policy-checks.js';
import { hashOf, namesOf } from './policy-hash.js';
import { withMemoryHooks } from './policy-memory.js';
import { readText } from './text.js';

const TRAPS = { 'Math.random': NONDETERMINISM_TRAP, 'Date.now': NONDETERMINISM_TRAP, eval: EVAL_TRAP };
/** These are rewritten to use `Promise`, which a policy finds to be an error. */
const DEFERRING = { 'async-await': false, 'async-generator': false, 'for-await': false, 'dynamic-import': false };
const CODE = /\.([cm]?[jt]s|json)$/i;
const DATA_LOADERS: Record<string, Loader> = { text: 'text', bytes: 'binary', json: 'json' };
const OWN_PACKAGE_ADVICE =
  "a policy may import only types from makespan-adversary: write import type { Policy } from 'makespan-adversary', " +
  'and compute with shop.math';
const IMPORT_ADVICE =
  "install that package, or write a relative path such as './helper.js'. The paths of a tsconfig.json are not used, " +
  'since a policy must mean the same in any folder';
const AWAIT_ADVICE =
  "a policy cannot use await outside a function; write a plain import, such as import table from './table.json'";

/**
 * Compiles a policy and all that it imports into one script, without running it. The hash covers every file that
 * went in, and a later edit cannot reach a hunt that has begun.
 */
export async function compilePolicyFile(given: string): Promise<PolicyScript> {
  const path = resolve(given);
  await readText(given);
  const sources = new Map<string, string | Uint8Array>();
  const reader: Plugin = {
    name: 'read each file once',
    setup(builder): void {
      builder.onResolve({ filter: /^makespan-adversary$/ }, () => ({ errors: [{ text: OWN_PACKAGE_ADVICE }] }));
      builder.onLoad({ filter: /./, namespace: 'file' }, async ({ path: file, with: attributes }) => {
        const isCode = CODE.test(file) || sources.size === 0;
        const contents = isCode ? await readText(file) : await readFile(file);
        sources.set(file, contents);
        if (!isCode) return { contents, loader: DATA_LOADERS[attributes.type] ?? 'default' };
        return { contents, loader: /json$/i.test(file) ? 'json' : /ts$/i.test(file) ? 'ts' : 'js' };
      });
    },
  };
  const { outputFiles, metafile } = await bundled({
    // With no exports, the script holds none of the compiler's helpers, which would stop a proof from merging paths.
    stdin: {
      contents: `import * as file from ${JSON.stringify(path)}; ${EXPORT_HOOK}(file.default);`,
      resolveDir: dirname(path),
    },
    absWorkingDir: dirname(path),
    outfile: 'policy.out.js',
    bundle: true,
    write: false,
    metafile: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    sourcemap: 'external',
    sourcesContent: false,
    // A policy must mean the same wherever its file is put.
    tsconfigRaw: {},
    banner: { js: '"use strict";' },
    define: TRAPS,
    supported: DEFERRING,
    plugins: [reader],
    logLevel: 'silent',
  }).catch((failure: BuildFailure) => {
    if (!failure.errors?.length) throw compilerFailure(failure);
    const [{ text, location }] = failure.errors;
    const place = location ? `${relative('.', resolve(dirname(path), location.file))}, line ${location.line}` : given;
    throw new InputError(`${place}: ${withAdvice(text)}`);
  });
  const [sourceMap, code] = ['.js.map', '.js'].map(
    (end) => outputFiles.find((file) => file.path.endsWith(end))?.text ?? '',
  );
  const stem = parsePath(path).name.replace(/\p{Cc}/gu, '?');
  const [entry] = sources.keys();
  const names = namesOf(entry, metafile, realpathSync(dirname(path)));
  const byPath = (file: string): string => relative(dirname(entry), file);
  const hash = hashOf(sources, (file) => names.get(file) ?? byPath(file));
  const firstHash = hashOf(new Map([...sources].filter(([file]) => file === entry || CODE.test(file))), byPath);
  const checkedCode = checkedCodeOf(code, sourceMap, given);
  return { path, stem, hash, firstHash, code, checkedCode, hookedCode: withMemoryHooks(checkedCode), sourceMap };
}

/** `build` itself throws at once if its binary is missing. */
async function bundled<Options extends BuildOptions>(
  options: Parameters<typeof build<Options>>[0],
): Promise<BuildResult<Options>> {
  return build<Options>(options);
}

function compilerFailure(error: unknown): RunError {
  const [cause] = messageOf(error).trim().split('\n');
  return new RunError(
    `a policy file needs esbuild's binary for ${process.platform}-${process.arch}, which is missing or does not run: ` +
      `${cause.replace(/\.$/, '')}. That happens after installing with --omit=optional, or copying node_modules from another system. ` +
      'Delete node_modules, and run "npm install --include=optional"',
  );
}

function withAdvice(problem: string): string {
  if (/top-level await/i.test(problem)) return AWAIT_ADVICE;
  return /^Could not resolve "[^./]/.test(problem) ? `${problem}; ${IMPORT_ADVICE}` : problem;
}

/** The compiler lets a few mistakes pass, such as a flawed regular expression. */
function checkedCodeOf(code: string, sourceMap: string, path: string): string {
  try {
    return withUseChecks(code);
  } catch (error) {
    if (!(error instanceof SyntaxError && 'pos' in error)) throw error;
    const { line, column } = getLineInfo(code, Number(error.pos));
    throw new InputError(
      `${sourceLine(sourceMap, line, column) ?? path}: ${error.message.replace(/ \(\d+:\d+\)$/, '')}`,
    );
  }
}
