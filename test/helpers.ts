import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, it } from 'vitest';
import { runCommand } from '#src/cli/run.js';
import { parseExact } from '#src/core/numbers/parse.js';
import { builtInProgram, makeTarget } from '#src/core/policies/target.js';

fc.configureGlobal({ seed: 2018 });

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const MAIN = join(ROOT, 'dist/src/cli/main.js');
export const exact = parseExact;
export const targetOf = (name, params = {}) => makeTarget(builtInProgram(name), params);

const scratch = process.env.TEST_SCRATCH;
const children = new Set();
process.env.XDG_STATE_HOME = join(scratch, 'state');
// Where a message wraps depends on the scratch folder's name. cli/screen.test.ts tests real widths.
process.env.COLUMNS = '2000';
delete process.env.ADVERSARY_REDIS_URL;

export function killChildren() {
  for (const child of children) child.kill('SIGKILL');
}

export const newFolder = () => mkdtempSync(join(scratch, 'case-'));
export const newDb = () => join(newFolder(), 'hunts.db');

export function fileWith(name, content, folder = newFolder()) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export function launch(command, args, { input, ...options } = {}) {
  const child = spawn(command, args.map(String), { cwd: newFolder(), ...options });
  const output = { stdout: '', stderr: '' };
  children.add(child);
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (chunk) => {
      output[name] += chunk;
    });
  }
  child.stdin.on('error', () => undefined).end(input);
  const ended = new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output })));
  return { child, output, ended };
}

/** Words in a string are split at spaces; the items of an array are kept whole. */
const wordsOf = (args) => (typeof args === 'string' ? args.split(' ') : args);

const THREADED = ['hunt', 'check', 'sweep', 'tune', 'compare', 'prove', 'resume', 'verify', 'merge'];

/** Each thread warms up on its own, so a command gets one unless the test is about several. */
function commandOf(args) {
  const words = wordsOf(args).map(String);
  return THREADED.includes(words[0]) && !words.includes('--workers') ? [...words, '--workers', '1'] : words;
}

export const startCli = (args, options) => launch(process.execPath, [MAIN, ...commandOf(args)], options);
export const cli = (args, options) => startCli(args, options).ended;

/** The same without a new process, whose threads would start cold. It must not overlap with other work. */
export async function cliHere(args, { cwd = newFolder() } = {}) {
  const output = { stdout: '', stderr: '' };
  const before = { cwd: process.cwd(), stdout: process.stdout.write, stderr: process.stderr.write };
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'].map((name) => ({ name, kept: process.listeners(name) }));
  for (const name of ['stdout', 'stderr'])
    process[name].write = (text) => {
      output[name] += text;
      return true;
    };
  process.chdir(cwd);
  try {
    await runCommand(commandOf(args));
    return { code: process.exitCode ?? 0, ...output };
  } finally {
    process.exitCode = undefined;
    process.chdir(before.cwd);
    for (const name of ['stdout', 'stderr']) process[name].write = before[name];
    for (const { name, kept } of signals)
      for (const listener of process.listeners(name)) if (!kept.includes(listener)) process.off(name, listener);
  }
}

export async function cliJson(args, options) {
  const needsProcess = options?.input !== undefined || options?.env !== undefined;
  const { code, stdout, stderr } = await (needsProcess ? cli : cliHere)([...wordsOf(args), '--json'], options);
  if (code !== 0) throw new Error(`exit ${code}: ${stderr}`);
  return JSON.parse(stdout);
}

export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 1500) throw new Error(`gave up waiting for ${condition}`);
    await sleep(40);
  }
}

export function onPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const chromiumPath = process.env.CHROMIUM_PATH ?? onPath('chromium', 'chromium-browser', 'google-chrome');

export const succeeds = (command, ...args) => spawnSync(command, args).status === 0;

/** Without its tool a suite is skipped in plain sight, and in CI it fails. */
export function describeWith(tool, isPresent, name, body) {
  if (isPresent) return describe(name, body);
  if (!process.env.CI) {
    process.stderr.write(`SKIPPED: "${name}" needs ${tool}\n`);
    return describe.skip(`${name} (needs ${tool})`, body);
  }
  return it(name, () => {
    throw new Error(`${tool} is missing, and CI may not skip`);
  });
}

export const THREE_JOBS = {
  machines: 2,
  jobs: [
    { release: '0', size: '1/2' },
    { release: '0', size: '1/2' },
    { release: '1/6', size: '5/6' },
  ],
};

/** Few distinct values, so that ties are common. */
export function instances({ maxJobs = 7, maxMachines = 4, most = 12, spell = (value) => `${value}/6` } = {}) {
  const job = fc.record({
    release: fc.oneof(fc.constant(0), fc.nat(most)).map(spell),
    size: fc.integer({ min: 1, max: most }).map(spell),
  });
  return fc.record({
    machines: fc.integer({ min: 1, max: maxMachines }),
    jobs: fc.array(job, { minLength: 1, maxLength: maxJobs, size: 'max' }),
  });
}

const twentieths = (min, max) => fc.integer({ min, max }).map((value) => `${value}/20`);
const policy = (name, params = {}) => fc.record({ policy: fc.constant(name), params: fc.record(params) });

export const policies = fc.oneof(
  policy('lpt'),
  policy('lpt-restart', { alpha: twentieths(0, 20), beta: fc.oneof(twentieths(0, 20), fc.constant('sqrt(2)-1')) }),
  policy('sleepy', { alpha: fc.oneof(twentieths(0, 20), fc.constant('(3-sqrt(5))/2')) }),
  policy('candidate-1', { rho: twentieths(1, 19) }),
  policy('candidate-2', { rho: twentieths(1, 19), mu: twentieths(20, 40) }),
  policy('candidate-3', { gamma: twentieths(0, 10) }),
);
