import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { HuntResult } from '../../src/index.js';
import { parseExact } from '../../src/numbers/parse.js';
import { ADVERSARY, paramFlags, ROOT, scratchFile, timed } from '../harness.js';

export interface Problem {
  policy: string;
  params: Record<string, string>;
  machines: number;
  maxJobs: number;
}

export const TARGETS: (Problem & { ratio: number })[] = JSON.parse(
  readFileSync(join(ROOT, 'scripts/targets.json'), 'utf8'),
);

/** One core for the whole process, so that our coordinator and compiler threads get no free ride on another. */
export const ONE_CORE = spawnSync('taskset', ['-c', '0', 'true']).status === 0 ? ['taskset', '-c', '0'] : [];

export function nameOf({ policy, params, machines }: Problem): string {
  const values = Object.values(params).join(', ');
  return `${policy}${values && ` (${values})`}, m = ${machines}`;
}

export function ours(
  problem: Problem,
  flags: readonly (string | number)[],
  oneCore: boolean,
): Promise<{ result: HuntResult; seconds: number }> {
  const { policy, params, machines, maxJobs } = problem;
  const space = ['--policy', policy, ...paramFlags(params), '-m', machines, '--max-jobs', maxJobs];
  return timed(
    [...(oneCore ? ONE_CORE : []), ...ADVERSARY, 'hunt', '--json', '--db', scratchFile('db'), ...space, ...flags].map(
      String,
    ),
  );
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
