import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { strengthOf } from '../../src/core/findings/finding.js';
import { parseExact } from '../../src/core/numbers/parse.js';
import type { HuntResult } from '../../src/index.js';
import { adversaryIn, paramFlags, ROOT, scratchFile, timed } from '../harness.js';

export interface Problem {
  policy: string;
  params: Record<string, string>;
  machines: number;
  /** Without it, the hunt widens by itself. */
  maxJobs?: number;
}

export interface Target extends Problem {
  ratio: number;
}

export const targetsIn = (name: string): Target[] => JSON.parse(readFileSync(join(ROOT, 'scripts', name), 'utf8'));

export const TARGETS = targetsIn('targets.json');
export const DEEP_TARGETS = targetsIn('deep-targets.json');
export const PLATEAU_TARGETS = targetsIn('plateau-targets.json');
export const MANY_TARGETS = targetsIn('many-targets.json');
export const CLOSE_ENOUGH = 1e-5;
/** A worst case on many machines has many relatives that are almost as bad, so coming near it counts. */
export const NEAR_ENOUGH = 0.003;

const dividing = TARGETS.filter(({ policy, machines }) => policy === 'lpt-restart' && machines > 1 && machines < 4);

export const GROUPS: Record<string, { targets: Target[]; within: number }> = {
  basic: { targets: TARGETS, within: CLOSE_ENOUGH },
  deep: { targets: DEEP_TARGETS, within: CLOSE_ENOUGH },
  plateau: { targets: PLATEAU_TARGETS, within: CLOSE_ENOUGH },
  // Nothing in the search may be tuned on these.
  unseen: { targets: targetsIn('unseen-targets.json'), within: CLOSE_ENOUGH },
  many: { targets: MANY_TARGETS.filter(({ machines }) => machines <= 16), within: NEAR_ENOUGH },
  large: { targets: MANY_TARGETS.filter(({ machines }) => machines >= 12 && machines <= 28), within: NEAR_ENOUGH },
  nonlinear: { targets: dividing.map((target) => ({ ...target, policy: 'policies/divides.js' })), within: 1e-4 },
};

/** The first that this process may use, so that two benchmarks can be given one each. */
const core = /: (\d+)/.exec(String(spawnSync('taskset', ['-cp', String(process.pid)]).stdout))?.[1];

/** One core for the whole process, so that our coordinator and compiler threads get no free ride on another. */
export const ONE_CORE = core === undefined ? [] : ['taskset', '-c', core];

export function nameOf({ policy, params, machines }: Problem): string {
  const values = Object.values(params).join(', ');
  return `${policy}${values && ` (${values})`}, m = ${machines}`;
}

/** A policy's file is named from scripts/. */
export function pathOf(policy: string): string {
  return policy.includes('/') ? resolve(ROOT, 'scripts', policy) : policy;
}

export function huntCommand(problem: Problem, flags: readonly (string | number)[], root = ROOT): string[] {
  const { policy, params, machines, maxJobs } = problem;
  const db = flags.includes('--db') ? [] : ['--db', scratchFile('db')];
  const limit = maxJobs === undefined ? [] : ['--max-jobs', maxJobs];
  const space = ['--policy', pathOf(policy), ...paramFlags(params), '-m', machines, ...limit];
  return [...adversaryIn(root), 'hunt', '--json', ...db, ...space, ...flags].map(String);
}

export function ours(
  problem: Problem,
  flags: readonly (string | number)[],
  oneCore: boolean,
  root = ROOT,
): Promise<{ result: HuntResult; seconds: number }> {
  return timed([...(oneCore ? ONE_CORE : []), ...huntCommand(problem, flags, root)]);
}

/** Seconds for a cold hunt by the build under `root` to come close to the target. A miss counts as the cap. */
export async function timeToReach(
  target: Target,
  {
    seed,
    cap,
    workers,
    root,
    within = CLOSE_ENOUGH,
  }: { seed: number; cap: number; workers: number; root?: string; within?: number },
): Promise<number> {
  const goal = target.ratio - within;
  const flags = ['--cold', '--workers', workers, '--seed', seed, '--time', cap, '--stop-at', goal.toFixed(9)];
  const { result, seconds } = await ours(target, flags, workers === 1, root);
  const found = strengthOf(result.best).toNumber();
  if (found > target.ratio + CLOSE_ENOUGH) console.error(`${nameOf(target)}, seed ${seed}: ${found} beats the target`);
  return found >= goal ? Math.min(seconds, cap) : cap;
}

let binary: string | undefined;

export function baseline(
  problem: Problem,
  seconds: number,
  seed: number,
  stopAt: number,
): Promise<{ result: { ratio: number; candidatesPerSecond: number }; seconds: number }> {
  if (!binary) {
    binary = scratchFile('anneal');
    execFileSync('g++', ['-O3', '-march=native', '-o', binary, join(ROOT, 'scripts/baseline/anneal.cpp')]);
  }
  const isFirstCandidate = problem.policy === 'candidate-1';
  const [a = 0, b = isFirstCandidate ? 1 : 0] = Object.values(problem.params).map((value) =>
    parseExact(value).toNumber(),
  );
  const policy = isFirstCandidate ? 'candidate-2' : problem.policy;
  return timed(
    [...ONE_CORE, binary, policy, a, b, problem.machines, problem.maxJobs, seconds, seed, stopAt].map(String),
  );
}
