import { PolicyError } from '../errors.js';
import type { PolicyMath } from '../numbers/policy-math.js';
import type { Controls } from './policy.js';
import type { Simulator } from './simulator.js';

function outOfRank(rank: number, count: number): never {
  throw new PolicyError(`it asked for rank ${rank} among ${count} jobs`);
}

/** The policy's only view of a run. The private field keeps unreleased jobs out of its reach. */
export class PolicyView<N> implements Controls<N> {
  readonly #run: Simulator<N>;
  readonly math: PolicyMath<N>;
  readonly params: Readonly<Record<string, N>>;

  constructor(run: Simulator<N>) {
    this.#run = run;
    // Only the built-in policies ever meet a plain arithmetic, and they give it two arguments.
    this.math = run.math;
    this.params = Object.freeze(run.setup.params);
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
    const run = this.#run;
    return run.released === 0 ? run.math.zero : run.setup.optimum(run.machines, run.released, run.release, run.size);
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
