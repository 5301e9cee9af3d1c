import { isPast } from '../../core/deadline.js';
import type { Instance } from '../../core/model/instance.js';
import { jobsOf, numbersOf } from '../../core/model/variables.js';
import type { Exact } from '../../core/numbers/exact.js';
import { simplestFraction } from '../../core/numbers/floats.js';
import { solveOptimum } from '../../core/optimum/optimum.js';
import { OptimumOutOfReach, runExactly } from '../../core/policies/exact-run.js';
import type { Target } from '../../core/policies/target.js';
import type { SharpenContext } from './context.js';

const TOLERANCES = [1e-1, 3e-2, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];
const QUICK_STEPS = 200_000;

function algOf(target: Target, instance: Instance): Exact | undefined {
  try {
    return runExactly(target, instance).makespan;
  } catch (error) {
    if (error instanceof OptimumOutOfReach) return undefined;
    throw error;
  }
}

/** Drops jobs and rounds numbers to simple fractions, wherever that does not lower the exact ratio. */
export function roundToFractions(
  { target, budget, startingRatio }: SharpenContext,
  start: Instance,
  hint: readonly number[],
): { instance: Instance; machineOf: readonly number[] } {
  let best = { instance: start, machineOf: hint };
  let ratio = startingRatio;
  const adopts = (numbers: readonly Exact[], machineOf: readonly number[] = best.machineOf): boolean => {
    const instance = { machines: start.machines, jobs: jobsOf(numbers) };
    if (isPast(budget.deadline) || !numbers.length || instance.jobs.some((job) => job.size.isZero)) return false;
    const alg = algOf(target, instance);
    if (!alg) return false;
    const optimum = solveOptimum(instance, { steps: QUICK_STEPS, hint: machineOf });
    if (alg.div(optimum.makespan).lt(ratio)) return false;
    ratio = alg.div(optimum.makespan);
    best = { instance, machineOf: optimum.machineOf };
    return true;
  };
  const numbers = (): Exact[] => numbersOf(best.instance.jobs);
  const unit = Math.max(...numbers().map((number) => number.toNumber()));
  const rounded = (number: Exact, below: number, above: number): Exact => {
    const simple = simplestFraction(Math.max(0, number.toNumber() - below * unit), number.toNumber() + above * unit);
    return String(simple).length < String(number).length ? simple : number;
  };
  for (let pass = 0; pass < 2; pass++) {
    for (let job = best.machineOf.length - 1; job >= 0; job--)
      adopts(numbersOf(best.instance.jobs.toSpliced(job, 1)), best.machineOf.toSpliced(job, 1));
    TOLERANCES.some((tolerance) => adopts(numbers().map((number) => rounded(number, tolerance, tolerance))));
    for (const [index, number] of numbers().entries()) {
      const choices = TOLERANCES.flatMap((tolerance) => [rounded(number, tolerance, 0), rounded(number, 0, tolerance)]);
      choices.some((choice) => choice !== number && adopts(numbers().with(index, choice)));
    }
  }
  return best;
}
