import { PolicyError, WrongJob } from '../errors.js';
import type { Arithmetic } from '../numbers/arithmetic.js';
import type { PolicyMath } from '../numbers/policy-math.js';
import type { Controls } from './policy.js';

export type Column<N> = { [index: number]: N };

/** The values of `ShopState.status`. V8 folds a module's own constants into hot code, but not exported ones. */
const PENDING = 0;
const RUNNING = 1;
export const STATUS = { PENDING, RUNNING, COMPLETE: 2 } as const;

/** What differs between the simulator, which keeps its queues sorted, and the prover, which sorts only on demand. */
export interface ShopState<N> {
  readonly math: Arithmetic<N>;
  readonly params: Record<string, N>;
  readonly machines: number;
  /** One slot. */
  readonly clock: Column<N>;
  /** One slot, which carries a number to the policy. V8 boxes a double at any call too large to always inline. */
  readonly slot: Column<N>;
  /** How many jobs have arrived, are pending and are running. */
  readonly released: number;
  readonly waiting: number;
  readonly busy: number;
  /** Negative before the first start. */
  readonly lastStarted: number;
  /** For each job that has arrived. */
  readonly release: Column<N>;
  readonly size: Column<N>;
  readonly status: Column<number>;
  readonly start: Column<N>;
  /** These may take their arguments to be valid. */
  isSmaller(job: number, other: number): boolean;
  smallestRunning(): number;
  pendingAt(rank: number): number;
  runningAt(rank: number): number;
  optimum(): N;
  lowerBound(): N;
  /** Whether the policy has `act`. */
  readonly mayAct: boolean;
  startPending(job: number): void;
  kill(job: number): void;
  wakeAt(time: N): void;
}

function refuse(reason: string): never {
  throw new PolicyError(reason);
}

export function unknownJob(job: unknown): never {
  return refuse(`it named ${String(job)} as a job, but no such job has been released`);
}

function outOfRank(rank: number, count: number): never {
  return refuse(`it asked for rank ${rank} among ${count} jobs`);
}

/** The one definition of `shop`. The private field keeps unreleased jobs out of a policy's reach. */
export class PolicyView<N> implements Controls<N> {
  readonly #run: ShopState<N>;
  readonly math: PolicyMath<N>;
  readonly params: Readonly<Record<string, N>>;

  constructor(run: ShopState<N>) {
    this.#run = run;
    // Only the built-in policies ever meet a plain arithmetic, and they use nothing more.
    this.math = run.math as PolicyMath<N>;
    this.params = Object.freeze(run.params);
  }

  /** Hears that a run on this shop begins. */
  begin?(): void;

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
    return this.#run.release[this.#known(job)];
  }
  size(job: number): N {
    return this.#run.size[this.#known(job)];
  }
  startedAt(job: number): N {
    return this.#startOf(job)[0];
  }
  done(job: number): N {
    return this.#progressOf(job)[0];
  }
  remaining(job: number): N {
    return this.#remainderOf(job)[0];
  }
  isSmaller(job: number, other: number): boolean {
    return this.#run.isSmaller(this.#known(job), this.#known(other));
  }
  largestPending(): number | undefined {
    return this.#run.waiting > 0 ? this.#run.pendingAt(0) : undefined;
  }
  smallestRunning(): number {
    if (this.#run.busy === 0) refuse('it asked for the smallest running job when none was running');
    return this.#run.smallestRunning();
  }
  lastStarted(): number | undefined {
    return this.#run.lastStarted < 0 ? undefined : this.#run.lastStarted;
  }
  pendingAt(rank: number): number {
    const run = this.#run;
    return rank >>> 0 === rank && rank < run.waiting ? run.pendingAt(rank) : outOfRank(rank, run.waiting);
  }
  runningAt(rank: number): number {
    const run = this.#run;
    return rank >>> 0 === rank && rank < run.busy ? run.runningAt(rank) : outOfRank(rank, run.busy);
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
    return this.#run.lowerBound();
  }
  start(job: number): void {
    const run = this.#acting();
    if (run.status[this.#known(job)] !== PENDING)
      throw new WrongJob(job, (name) => `it started ${name}, which is not pending`);
    if (run.busy === run.machines) throw new WrongJob(job, (name) => `it started ${name} when no machine was free`);
    run.startPending(job);
  }
  kill(job: number): void {
    this.#acting().kill(job);
  }
  wakeAt(time: N): void {
    const run = this.#acting();
    if (!run.math.lt(run.clock[0], time)) refuse('it set a timer that is not in the future');
    run.wakeAt(time);
  }

  #known(job: number): number {
    return job >>> 0 === job && job < this.#run.released ? job : unknownJob(job);
  }
  #acting(): ShopState<N> {
    return this.#run.mayAct
      ? this.#run
      : refuse('only `act` may start, kill or set timers; `replace` returns its victim');
  }
  #startOf(job: number): Column<N> {
    const { status, start, slot } = this.#run;
    if (status[this.#known(job)] === PENDING) refuse('it asked when a pending job had started');
    slot[0] = start[job];
    return slot;
  }
  #progressOf(job: number): Column<N> {
    const { math, status, start, clock, slot } = this.#run;
    if (status[this.#known(job)] !== RUNNING) refuse('it asked for the progress of a job that is not running');
    slot[0] = math.sub(clock[0], start[job]);
    return slot;
  }
  #remainderOf(job: number): Column<N> {
    const { math, status, size, slot } = this.#run;
    if (status[this.#known(job)] === RUNNING) slot[0] = math.sub(size[job], this.#progressOf(job)[0]);
    else slot[0] = status[job] === PENDING ? size[job] : math.zero;
    return slot;
  }
}
