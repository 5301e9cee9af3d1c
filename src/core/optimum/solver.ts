import { fits } from './decision.js';
import { Heuristics } from './heuristics.js';
import { lowerBound } from './lower-bound.js';
import { Packing } from './packing.js';
import { type Budget, Problem, type Whole } from './whole.js';

/** The searches recurse once for each job, and beyond this they would not finish anyway. */
const MOST_JOBS_TO_BRANCH = 1500;

export interface Request<N> extends Budget {
  /** A known schedule, as the machine of each job. */
  hint?: ArrayLike<number>;
  /** Stop as soon as the optimum is shown to be at least this. */
  enough?: N;
}

/** P|r_j|C_max on whole numbers. One solver serves many instances of up to `capacity` jobs. */
export class Solver<N extends number | bigint> {
  /** The results of the last `solve`. The optimum is proven when the two bounds meet. */
  lower: N;
  upper: N;
  readonly machineOf: Int32Array;
  private readonly problem: Problem<N>;
  private readonly heuristics: Heuristics<N>;
  private readonly packing: Packing<N>;
  /** The caller's index of each sorted job. */
  private readonly original: Int32Array;
  private readonly trial: Int32Array;

  constructor(
    whole: Whole<N>,
    readonly capacity: number,
  ) {
    this.problem = new Problem(whole, capacity);
    this.heuristics = new Heuristics(this.problem);
    this.packing = new Packing(this.problem);
    this.machineOf = new Int32Array(capacity);
    this.original = new Int32Array(capacity);
    this.trial = new Int32Array(capacity);
    this.lower = this.upper = whole.zero;
  }

  get spent(): number {
    return this.problem.spent;
  }

  solve(machines: number, count: number, release: ArrayLike<N>, size: ArrayLike<N>, request: Request<N>): void {
    const { problem, heuristics, trial } = this;
    this.load(machines, count, release, size);
    problem.grant(request);
    this.lower = lowerBound(problem);
    const { hint, enough } = request;
    const usesHint = hint !== undefined && machines <= count;
    if (usesHint) for (let job = 0; job < count; job++) trial[job] = hint[this.original[job]];
    else heuristics.listSchedule(trial, false);
    this.adopt(trial, heuristics.makespan(trial));
    if (enough !== undefined && enough <= this.lower) return;
    for (let attempt = 0; attempt < (usesHint ? 3 : 2) && this.lower < this.upper; attempt++) {
      if (attempt > 0) heuristics.listSchedule(trial, attempt === 1);
      const makespan = heuristics.improve(trial, this.lower);
      if (makespan < this.upper) this.adopt(trial, makespan);
    }
    if (count <= MOST_JOBS_TO_BRANCH) this.closeGap(enough);
  }

  /** Alternates between asking for any better schedule, which ends in the proof, and halving the gap. */
  private closeGap(enough: N | undefined): void {
    const { problem, packing } = this;
    const { whole } = problem;
    packing.forget();
    for (let round = 0; this.lower < this.upper && !problem.exhausted; round++) {
      if (enough !== undefined && enough <= this.lower) return;
      const half = whole.add(this.lower, whole.share(whole.sub(this.upper, this.lower), 2));
      const ceiling = enough !== undefined && enough < this.upper ? enough : round % 2 ? half : this.upper;
      // Makespans are whole, so if nothing fits under `ceiling − 1`, the optimum is at least `ceiling`.
      if (fits(problem, packing, whole.sub(ceiling, whole.one))) {
        this.adopt(packing.machineOf, this.heuristics.improve(packing.machineOf, this.lower));
      } else if (!problem.exhausted) this.lower = ceiling;
    }
  }

  private adopt(schedule: Int32Array, makespan: N): void {
    this.upper = makespan;
    for (let job = 0; job < this.problem.count; job++) this.machineOf[this.original[job]] = schedule[job];
  }

  private load(machines: number, count: number, release: ArrayLike<N>, size: ArrayLike<N>): void {
    const { problem, original } = this;
    problem.machines = Math.min(machines, count);
    problem.count = count;
    sortIndices(original, count, (a, b) => (release[a] === release[b] ? size[a] > size[b] : release[a] > release[b]));
    for (let job = 0; job < count; job++) {
      problem.release[job] = release[original[job]];
      problem.size[job] = size[original[job]];
    }
    sortIndices(problem.bySize, count, (a, b) => problem.size[a] > problem.size[b]);
  }
}

function sortIndices(indices: Int32Array, count: number, precedes: (a: number, b: number) => boolean): void {
  if (count > 48) {
    for (let index = 0; index < count; index++) indices[index] = index;
    indices.subarray(0, count).sort((a, b) => (precedes(a, b) ? -1 : precedes(b, a) ? 1 : 0));
    return;
  }
  // Callers mostly list jobs earliest first, so inserting from the back moves little.
  for (let length = 0; length < count; length++) {
    const index = count - 1 - length;
    let place = length;
    for (; place > 0 && precedes(index, indices[place - 1]); place--) indices[place] = indices[place - 1];
    indices[place] = index;
  }
}
