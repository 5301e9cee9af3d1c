import { PolicyError } from '../errors.js';
import type { Arithmetic } from '../numbers/arithmetic.js';
import type { PolicyMath } from '../numbers/policy-math.js';
import type { Controls } from './policy.js';

export type Column<N> = { [index: number]: N };

/** What the view needs of a simulator. */
export interface Simulation<N> {
  readonly math: Arithmetic<N>;
  readonly params: Record<string, N>;
  readonly machines: number;
  /** One slot, as are the columns that `startOf`, `progressOf` and `remainderOf` return. */
  readonly clock: Column<N>;
  readonly released: number;
  /** The first `waiting` entries, smallest first. */
  readonly pending: Int32Array;
  readonly waiting: number;
  /** The first `busy` entries, latest completion first. */
  readonly running: Int32Array;
  readonly busy: number;
  /** Negative before the first start. */
  readonly lastStarted: number;
  /** Returns the job, or throws if it has not been released. */
  known(job: number): number;
  releaseOf(job: number): N;
  sizeOf(job: number): N;
  startOf(job: number): Column<N>;
  progressOf(job: number): Column<N>;
  remainderOf(job: number): Column<N>;
  isSmaller(job: number, other: number): boolean;
  smallestRunning(): number;
  optimum(): N;
  /** Throws unless the policy has `act`. */
  controlled(): { startPending(job: number): void; kill(job: number): void };
  wakeAt(time: N): void;
}

function outOfRank(rank: number, count: number): never {
  throw new PolicyError(`it asked for rank ${rank} among ${count} jobs`);
}

/** The policy's only view of a run. The private field keeps unreleased jobs out of its reach. */
export class PolicyView<N> implements Controls<N> {
  readonly #run: Simulation<N>;
  readonly math: PolicyMath<N>;
  readonly params: Readonly<Record<string, N>>;

  constructor(run: Simulation<N>) {
    this.#run = run;
    // Only the built-in policies ever meet a plain arithmetic, and they give it two arguments.
    this.math = run.math;
    this.params = Object.freeze(run.params);
  }

  get machines(): number {
    return this.#run.machines;
  }
  get now(): N {
    return this.#run.clock[0];
  }
  get releasedCount(): number {
    return this.#run.released;
  }
  get pendingCount(): number {
    return this.#run.waiting;
  }
  get runningCount(): number {
    return this.#run.busy;
  }
  release(job: number): N {
    return this.#run.releaseOf(job);
  }
  size(job: number): N {
    return this.#run.sizeOf(job);
  }
  startedAt(job: number): N {
    return this.#run.startOf(job)[0];
  }
  done(job: number): N {
    return this.#run.progressOf(job)[0];
  }
  remaining(job: number): N {
    return this.#run.remainderOf(job)[0];
  }
  isSmaller(job: number, other: number): boolean {
    const run = this.#run;
    return run.isSmaller(run.known(job), run.known(other));
  }
  largestPending(): number | undefined {
    const run = this.#run;
    return run.waiting > 0 ? run.pending[run.waiting - 1] : undefined;
  }
  smallestRunning(): number {
    return this.#run.smallestRunning();
  }
  lastStarted(): number | undefined {
    return this.#run.lastStarted < 0 ? undefined : this.#run.lastStarted;
  }
  pendingAt(rank: number): number {
    const { pending, waiting } = this.#run;
    return rank >>> 0 === rank && rank < waiting ? pending[waiting - 1 - rank] : outOfRank(rank, waiting);
  }
  runningAt(rank: number): number {
    const { running, busy } = this.#run;
    return rank >>> 0 === rank && rank < busy ? running[busy - 1 - rank] : outOfRank(rank, busy);
  }
  pending(): number[] {
    const jobs: number[] = [];
    for (let rank = 0; rank < this.pendingCount; rank++) jobs.push(this.pendingAt(rank));
    return jobs;
  }
  running(): number[] {
    const jobs: number[] = [];
    for (let rank = 0; rank < this.runningCount; rank++) jobs.push(this.runningAt(rank));
    return jobs;
  }
  optimum(): N {
    return this.#run.optimum();
  }
  lowerBound(): N {
    const { math } = this;
    const machines = math.of(this.machines);
    let bound = math.zero;
    let work = math.zero;
    for (let job = this.releasedCount - 1; job >= 0; job--) {
      work = math.add(work, this.size(job));
      bound = math.max(bound, math.add(this.release(job), math.max(this.size(job), math.div(work, machines))));
    }
    return bound;
  }
  start(job: number): void {
    this.#run.controlled().startPending(job);
  }
  kill(job: number): void {
    this.#run.controlled().kill(job);
  }
  wakeAt(time: N): void {
    this.#run.wakeAt(time);
  }
}
