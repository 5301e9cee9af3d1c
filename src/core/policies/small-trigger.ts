import { PolicyError } from '../errors.js';
import type { Instance } from '../model/instance.js';
import { jobsOf, numbersOf } from '../model/variables.js';
import { Exact } from '../numbers/exact.js';
import { muted } from './checks/printing.js';
import { guarded, runExactly, runUnguarded } from './exact-run.js';
import type { Target } from './target.js';

const MOST_MILLISECONDS = 1500;
/** A loop shows itself on a few jobs long before the usual patience runs out. */
const LOOP_SECONDS = 0.05;
const GRIDS = [1n, 2n, 10n, 100n, 10_000n];

/** A message without the numbers that change from one instance to the next. */
export function kindOfFailure(message: string): string {
  return message.replace(/(?<!line \d*)\d[\d./]*/g, '');
}

/** A smaller and rounder instance on which the policy fails in the same way, or undefined if this one does not fail. */
export function smallTrigger(target: Target, given: Instance, failure: PolicyError): Instance | undefined {
  const deadline = Date.now() + MOST_MILLISECONDS;
  const isLoop = failure.message.includes('loop forever');
  const fails = (instance: Instance): boolean => {
    try {
      const seconds = LOOP_SECONDS * (1 + instance.jobs.length / 10);
      muted(() =>
        isLoop
          ? guarded(target, instance, (fresh) => runUnguarded(fresh, instance), seconds)
          : runExactly(target, instance),
      );
      return false;
    } catch (error) {
      return error instanceof PolicyError && kindOfFailure(error.message) === kindOfFailure(failure.message);
    }
  };
  if (!fails(given)) return undefined;
  let { jobs } = given;
  const adopts = (fewer: Instance['jobs']): boolean => {
    const isInstance = fewer.length > 0 && fewer.every(({ size }) => !size.isZero);
    const isAdopted = isInstance && Date.now() < deadline && fails({ ...given, jobs: fewer });
    if (isAdopted) jobs = fewer;
    return isAdopted;
  };
  for (let length = jobs.length >> 1; length > 0 && Date.now() < deadline; length >>= 1)
    for (let from = jobs.length - length; from >= 0 && Date.now() < deadline; from -= length)
      adopts(jobs.toSpliced(from, length));
  const roundedUp = (value: Exact, grid: bigint): Exact => Exact.of(-value.mul(Exact.of(-grid)).floor(), grid);
  for (const grid of GRIDS) if (adopts(jobsOf(numbersOf(jobs).map((value) => roundedUp(value, grid))))) break;
  return { ...given, jobs };
}
