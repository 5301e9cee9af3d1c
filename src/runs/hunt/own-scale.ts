// The search keeps OPT near 1. That loses nothing if the policy acts alike on an instance and on any multiple of it.
// A policy that does not has a scale of its own, and the search has then attacked it at one scale only.
//
// The test runs an instance exactly as it is, very small and very large, and compares the answers to all comparisons.
// So it sees a constant of any size, whether or not the constant decides anything on that instance, and it needs the
// policy to be neither linear nor provable. It cannot see a branch that none of its instances reaches.

import { isPast } from '../../core/deadline.js';
import { PolicyError } from '../../core/errors.js';
import { type Instance, mapJobs } from '../../core/model/instance.js';
import { exactArithmetic } from '../../core/numbers/arithmetic.js';
import { Exact } from '../../core/numbers/exact.js';
import { muted } from '../../core/policies/checks/printing.js';
import { guarded, runUnguarded } from '../../core/policies/exact-run.js';
import { makeTarget, type Target } from '../../core/policies/target.js';
import { Random } from '../../core/random.js';
import type { Space } from '../../engines/instance-search/counts.js';
import { type GenomeData, instanceOf } from '../../engines/instance-search/genome.js';
import { timeScaleOfItsOwn } from '../../engines/prover/values.js';
import type { Run } from '../engine/work.js';
import { firstMaxJobs } from './plan.js';

/** Beyond the limit on any number that a user may give. */
const FACTORS = [Exact.of(2n ** 340n), Exact.of(1n, 2n ** 340n)];
/** How many jobs are run in all, in random instances and again in those of the search. */
const JOBS = 1000;
const SPACES_FOR_ANY = [2, 4, 8].map((machines) => ({ machines, maxJobs: firstMaxJobs({}, machines) }));

/** A choice of parameters and machines, with instances that the search has found for it. */
export interface Sample extends Space {
  params: Record<string, string>;
  found: readonly GenomeData[];
}

/** `refusals` are those of the run's proofs, which reach every branch, but only for few jobs. */
export function hasOwnScale(run: Run, given: readonly Sample[], refusals: readonly string[]): boolean {
  // The built-in policies are tested instead.
  if (!run.plan.policy.hash) return false;
  if (refusals.includes(timeScaleOfItsOwn().message)) return true;
  const deadline = run.clock.extendedBy(0).finishingDeadline ?? Number.POSITIVE_INFINITY;
  const samples = run.plan.anyMachines
    ? given.flatMap((sample) => SPACES_FOR_ANY.map((space) => ({ ...sample, ...space })))
    : given;
  const random = new Random().reseed('scale');
  const rounds = Math.ceil(JOBS / samples.reduce((sum, { maxJobs }) => sum + maxJobs, 0));
  for (let round = 0; round < rounds; round++) {
    for (const sample of samples) {
      const found = sample.found
        .slice(round, round + 1)
        .filter(({ machines }) => machines === sample.machines)
        .map(instanceOf);
      const target = makeTarget(run.program(), sample.params);
      if (dependsOnScale(target, [...found, randomInstance(sample, random)])) return true;
      if (isPast(deadline)) return false;
    }
  }
  return false;
}

/** From crowded to sparse, with ties, and with sizes that are alike or that grow, so that a rule takes many branches. */
function randomInstance({ machines, maxJobs }: Space, random: Random): Instance {
  const gap = 1 + random.below(1 << random.below(7));
  const growth = random.below(3);
  let time = 0;
  const jobs = Array.from({ length: maxJobs }, (_, job) => {
    if (job > 0) time += random.below(gap + 1);
    const size = random.between(1, 12) * 4 * machines * (1 + growth * job);
    return { release: Exact.of(time, 64), size: Exact.of(size, 64) };
  });
  return { machines, jobs };
}

function dependsOnScale(target: Target, instances: readonly Instance[]): boolean {
  try {
    return muted(() => guarded(target, instances[0], (fresh) => instances.some((one) => differs(fresh, one))));
  } catch (error) {
    // A failure that is the same at every scale is for the search to report.
    if (error instanceof PolicyError) return false;
    throw error;
  }
}

function differs(target: Target, { machines, jobs }: Instance): boolean {
  const makespanAt = (factor: Exact, hear: (answer: boolean) => void): Exact => {
    const lt = (a: Exact, b: Exact): boolean => {
      const answer = a.lt(b);
      hear(answer);
      return answer;
    };
    const scaled = { machines, jobs: mapJobs(jobs, (time) => time.mul(factor)) };
    return runUnguarded(target, scaled, Object.assign(Object.create(exactArithmetic), { lt })).makespan.div(factor);
  };
  const answers: boolean[] = [];
  const makespan = makespanAt(Exact.ONE, (answer) => answers.push(answer));
  return FACTORS.some((factor) => {
    let place = 0;
    let hasDiffered = false;
    // The run ends at the first difference, since a policy that wakes at fixed intervals would never finish it.
    const compare = (answer: boolean): void => {
      hasDiffered ||= answer !== answers[place++];
      if (hasDiffered) throw new Error('the runs differ');
    };
    try {
      return !makespanAt(factor, compare).eq(makespan) || hasDiffered;
    } catch (error) {
      if (hasDiffered) return true;
      throw error;
    }
  });
}
