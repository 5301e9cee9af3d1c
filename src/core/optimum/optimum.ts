// The offline optimum, P|r_j|C_max.
//
// The instance is mapped to whole numbers, in doubles where they suffice and in BigInt otherwise. With jobs placed
// latest release first, a machine is just a load L, and a job fits under C if r + p + L ≤ C. Heuristics and lower
// bounds often meet. Otherwise two searches take turns to decide values of C. Packing fills one machine at a time, and
// suits few jobs on each. Dispatching is a dynamic programme in order of release, and suits few machines.
//
// Invariants:
// - Nothing rounds: doubles are used only where every sum fits in them, and `embedding` keeps the order of makespans.
// - `upper` is the makespan of a schedule in hand, and `lower` rises only on a bound or a finished refutation. So a
//   budget that runs out leaves a true gap, never a wrong optimum.
//
// Read on in whole.ts (the sorted problem and its budget), solver.ts, lower-bound.ts, heuristics.ts, decision.ts,
// packing.ts and dispatching.ts. ticks.ts is the way in for the search's floats.

import { arrivalOrder, type Instance, type Stint } from '../model/instance.js';
import { numbersOf } from '../model/variables.js';
import { Exact } from '../numbers/exact.js';
import { abs, bitLength, independentRoots } from '../numbers/integers.js';
import { commonDenominator } from '../numbers/scaling.js';
import { Solver } from './solver.js';
import { type Budget, bigIntegers, doubles } from './whole.js';

export interface Optimum {
  /** The makespan of `schedule`, which is OPT if `proven`, and an upper bound otherwise. */
  makespan: Exact;
  lowerBound: Exact;
  proven: boolean;
  /** The machine of each job. */
  machineOf: number[];
  schedule: Stint[];
}

export interface OptimumRequest extends Budget {
  hint?: readonly number[];
  /** Stop as soon as OPT is shown to be at least this rational. */
  enough?: Exact;
}

/** About a second of work. */
export const DEFAULT_BUDGET: Budget = { steps: 100_000_000 };

const sharedSolver = new Solver(doubles, 64);

/** The offline optimum of an instance in exact numbers. Sizes may be zero. */
export function solveOptimum(instance: Instance, request: OptimumRequest = DEFAULT_BUDGET): Optimum {
  const { machines, jobs } = instance;
  const { whole, scale, error } = embedding(numbersOf(jobs));
  const release = jobs.map((job) => whole(job.release));
  const size = jobs.map((job) => whole(job.size));
  const horizon = size.reduce((sum, value, job) => sum + value + release[job], 1n);
  const { enough: goal } = request;
  const enough = goal && (goal.numerator * scale + goal.denominator - 1n) / goal.denominator + error;
  let solver: Solver<number> | Solver<bigint>;
  if (horizon * BigInt(Math.min(machines, jobs.length) + 1) < 2n ** 52n) {
    solver = jobs.length <= sharedSolver.capacity ? sharedSolver : new Solver(doubles, jobs.length);
    const converted = { ...request, enough: enough === undefined ? undefined : Number(enough) };
    solver.solve(machines, jobs.length, release.map(Number), size.map(Number), converted);
  } else {
    solver = new Solver(bigIntegers(bitLength(horizon)), jobs.length);
    solver.solve(machines, jobs.length, release, size, { ...request, enough });
  }
  const machineOf = jobs.map((_, job) => solver.machineOf[job]);
  const schedule = scheduleOf(instance, machineOf);
  const makespan = makespanOf(schedule);
  const proven = solver.lower === solver.upper;
  const lowerBound = proven ? makespan : Exact.of(BigInt(solver.lower) - error, scale);
  return { makespan, lowerBound, proven, machineOf, schedule };
}

/** Each machine runs its jobs in order of release, as early as it can, which is optimal for one machine. */
export function scheduleOf({ jobs }: Instance, machineOf: readonly number[]): Stint[] {
  const free: Exact[] = [];
  return arrivalOrder(jobs).map((job) => {
    const machine = machineOf[job];
    const start = jobs[job].release.max(free[machine] ?? Exact.ZERO);
    free[machine] = start.add(jobs[job].size);
    return { job, machine, start, end: free[machine], killed: false };
  });
}

export function makespanOf(schedule: readonly Stint[]): Exact {
  return schedule.reduce((latest, stint) => latest.max(stint.end), Exact.ZERO);
}

interface Embedding {
  whole(value: Exact): bigint;
  scale: bigint;
  /** The most by which the image of a makespan differs from `scale` times that makespan. */
  error: bigint;
}

/**
 * Maps the numbers to integers so that any two makespans compare as they did. Each square root becomes a fixed
 * approximation, so the map is linear and keeps ties. Two makespans that differ do so by an algebraic integer whose
 * norm is at least 1 and whose conjugates are at most H, so by at least H^(1 − degree), which the precision exceeds.
 */
function embedding(numbers: readonly Exact[]): Embedding {
  const denominator = commonDenominator(numbers);
  if (numbers.every((number) => number.isRational)) {
    return { whole: (value) => value.numerator * (denominator / value.denominator), scale: denominator, error: 0n };
  }
  let height = 0n;
  const radicands = new Set<bigint>();
  for (const number of numbers) {
    for (const { radicand, coefficient } of number.terms()) {
      height += abs(coefficient) * radicand * (denominator / number.denominator);
      radicands.add(radicand);
    }
  }
  const bits = bitLength(height) * 2 ** independentRoots(radicands, Number.POSITIVE_INFINITY) + 2;
  return {
    whole: (value) => value.scaledNumerator(bits) * (denominator / value.denominator),
    scale: denominator << BigInt(bits),
    error: height,
  };
}
