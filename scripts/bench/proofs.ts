import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { init, type ProveResult, prove } from '../../src/index.js';
import { adversaryIn, launch, paramFlags, ROOT, scratchFile, table, timed } from '../harness.js';
import { nameOf, ONE_CORE, type Problem, pathOf } from './contenders.js';
import type { Settings } from './settings.js';

const Z3_SECONDS = 600;

/** The `peer` of a rule is its name and parameters for a native prover in floats. */
const MERGED: (Required<Problem> & { peer?: string[] })[] = [
  { policy: 'lpt-restart', params: { alpha: '0.23', beta: '0.2' }, machines: 2, maxJobs: 7 },
  { policy: 'lpt-restart', params: { alpha: '0.2264', beta: '0.214' }, machines: 2, maxJobs: 7 },
  { policy: '../examples/restart-if-late.ts', params: {}, machines: 2, maxJobs: 7, peer: ['late', '1.28125', '0.375'] },
  { policy: 'policies/wait.js', params: {}, machines: 2, maxJobs: 7, peer: ['wait', '1.29', '0.375'] },
  {
    policy: 'policies/plan.js',
    params: { rho: '1.28', alpha: '0.375' },
    machines: 2,
    maxJobs: 6,
    peer: ['plan', '1.28', '0.375'],
  },
];

function proof(
  policy: string,
  machines: number,
  jobs: number,
  oneCore: boolean,
  { params = {}, root = ROOT }: { params?: Problem['params']; root?: string } = {},
): Promise<{ result: ProveResult; seconds: number }> {
  const flags = [
    '--policy',
    policy,
    ...paramFlags(params),
    '-m',
    machines,
    '--max-jobs',
    jobs,
    '--db',
    scratchFile('db'),
  ];
  return timed([...(oneCore ? ONE_CORE : []), ...adversaryIn(root), 'prove', '--json', ...flags.map(String)]);
}

/** The peer only has to confirm the supremum for exactly so many jobs. Another release proves the built-in rules. */
export async function benchMerged({ peer: binary, release }: Settings): Promise<void> {
  console.log('\nSeconds to prove each rule on one core:');
  const row = table('rule', 'jobs', 'supremum', 'ours', 'peer or release');
  for (const { peer, ...problem } of MERGED) {
    const { policy, params, machines, maxJobs } = problem;
    const { result, seconds } = await proof(pathOf(policy), machines, maxJobs, true, { params });
    const { value } = result.suprema[maxJobs - 1].limit;
    const other = peer
      ? binary && (await launch([...ONE_CORE, binary, ...[machines, maxJobs, value + 2e-6].map(String), ...peer]).ended)
      : release && (await proof(policy, machines, maxJobs, true, { params, root: release }));
    row(nameOf(problem), maxJobs, value.toFixed(6), seconds.toFixed(1), other ? other.seconds.toFixed(1) : '');
  }
}

/** Z3 only has to confirm the supremum for exactly so many jobs, where we also find it, and those for fewer. */
async function z3Seconds(machines: number, jobs: number, ratio: string): Promise<number> {
  const file = scratchFile('smt2');
  const encoder = [join(ROOT, 'scripts/baseline/smt.py'), machines, jobs, '0.2', '0.2', ratio].map(String);
  writeFileSync(file, execFileSync('python3', encoder));
  const { stdout, seconds } = await launch([...ONE_CORE, 'z3', `-T:${Z3_SECONDS}`, file]).ended;
  if (!/^(unsat|timeout)/.test(stdout)) throw new Error(`Z3 disagrees: ${stdout}`);
  return seconds;
}

export async function benchProofs(): Promise<void> {
  const copy = scratchFile('ts');
  await init(copy);
  console.log('\nSeconds to prove lpt-restart (0.2, 0.2), for a whole process:');
  const row = table('machines', 'jobs', 'one core', 'two cores', "a user's copy, one core", 'Z3');
  for (const machines of [2, 3]) {
    for (const jobs of [5, 6, 7]) {
      const { result, seconds } = await proof('lpt-restart', machines, jobs, true);
      const others = [await proof('lpt-restart', machines, jobs, false), await proof(copy, machines, jobs, true)];
      const peer = jobs === 5 ? (await z3Seconds(machines, jobs, result.suprema[jobs - 1].limit.exact)).toFixed(1) : '';
      row(machines, jobs, seconds.toFixed(2), ...others.map((other) => other.seconds.toFixed(2)), peer);
    }
  }
}

/** Against the values of an independent prover in floats, which are good to 5e-6. */
export async function benchSuprema({ proofJobs }: Settings): Promise<void> {
  const cases: (Problem & { suprema: Record<string, number> })[] = JSON.parse(
    readFileSync(join(ROOT, 'scripts/suprema.json'), 'utf8'),
  );
  const row = table('policy', `suprema up to ${proofJobs} jobs`, 'agree');
  for (const { suprema: expected, ...problem } of cases) {
    const { suprema } = await prove({ ...problem, maxJobs: proofJobs, db: scratchFile('db') });
    const known = suprema.filter(({ jobs }) => jobs in expected);
    const agrees = known.every(({ jobs, limit }) => Math.abs(limit.value - expected[jobs]) < 5e-6);
    row(
      nameOf({ ...problem, maxJobs: proofJobs }),
      known.map(({ limit }) => limit.exact).join(', '),
      agrees ? 'yes' : 'NO',
    );
    if (!agrees) process.exitCode = 1;
  }
}

const CERTIFIED: Required<Problem>[] = [
  { policy: 'lpt-restart', params: {}, machines: 2, maxJobs: 6 },
  { policy: 'lpt-restart', params: {}, machines: 3, maxJobs: 6 },
  { policy: '../examples/restart-if-late.ts', params: {}, machines: 2, maxJobs: 6 },
  { policy: 'lpt-restart', params: { alpha: '0.23', beta: '0.2' }, machines: 2, maxJobs: 7 },
];

/** It needs GNU time, for the memory. */
export async function benchCertificates({ proofJobs }: Settings): Promise<void> {
  console.log('\nSeconds and peak megabytes, on one core:');
  const row = table('rule', 'jobs', 'proving', 'writing', 'checking', 'log');
  const measured = async (...command: string[]): Promise<{ stdout: string; cost: string }> => {
    const { code, stdout, stderr, seconds } = await launch([...ONE_CORE, 'time', '-f', '%M', ...command]).ended;
    if (code !== 0) throw new Error(stderr);
    return { stdout, cost: `${seconds.toFixed(1)} s, ${Math.round(Number(/\d+$/.exec(stderr.trim())) / 1024)} MB` };
  };
  for (const problem of CERTIFIED.filter(({ maxJobs }) => maxJobs <= proofJobs)) {
    const { policy, params, machines, maxJobs } = problem;
    const folder = scratchFile('proof');
    const prove = [...adversaryIn(ROOT), 'prove', '--json', '--policy', pathOf(policy), '--db', scratchFile('db')];
    const proving = await measured(...prove, ...paramFlags(params), `-m${machines}`, `--max-jobs=${maxJobs}`);
    const writing = await measured(...prove, JSON.parse(proving.stdout).id, '--certificate', folder);
    const checking = await measured(process.execPath, join(folder, 'check.mjs'));
    const size = `${(JSON.parse(writing.stdout).certificate.bytes / 1e6).toFixed(1)} MB`;
    row(nameOf(problem), maxJobs, proving.cost, writing.cost, checking.cost, size);
  }
}
