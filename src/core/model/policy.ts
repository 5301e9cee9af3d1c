import type { PolicyMath } from '../numbers/policy-math.js';

declare const opaque: unique symbol;

/**
 * A time, a size or a parameter. It may be a float, an exact number or a traced linear form, so only `shop.math`
 * may compute with it.
 */
export interface Num {
  readonly [opaque]: true;
}

/**
 * What a policy can see. A job is its place in the order of arrival, counted from 0. The methods are plain functions,
 * which may be taken off the shop and passed on.
 */
export interface Shop<N = Num> {
  readonly math: PolicyMath<N>;
  readonly params: Readonly<Record<string, N>>;
  readonly machines: number;
  readonly now: N;
  /** The jobs `0 .. releasedCount - 1` have arrived. No other job can be asked about. */
  readonly releasedCount: number;
  readonly pendingCount: number;
  readonly runningCount: number;
  release(job: number): N;
  size(job: number): N;
  /** When the job last started. */
  startedAt(job: number): N;
  /** The time since a running job last started. */
  done(job: number): N;
  /** The work left on a job: its size while it is pending, and 0 once it is complete. */
  remaining(job: number): N;
  /** Compares sizes. Of two jobs of equal size, the later one counts as larger. */
  isSmaller(job: number, other: number): boolean;
  largestPending(): number | undefined;
  /** Throws if no job is running. In `replace`, all machines are busy. */
  smallestRunning(): number;
  lastStarted(): number | undefined;
  /** The pending jobs by rank, largest first. */
  pendingAt(rank: number): number;
  /** The running jobs by rank, the first to complete first. */
  runningAt(rank: number): number;
  /** `pendingAt` as a new array: handier, but slower. */
  pending(): number[];
  /** `runningAt` as a new array: handier, but slower. */
  running(): number[];
  /** The offline optimum of the jobs released so far. It is costly. */
  optimum(): N;
  /** A cheap lower bound on `optimum`: no job, and no equal share of the work released from some time on, ends sooner. */
  lowerBound(): N;
}

/** What a general policy can do. */
export interface Controls<N = Num> extends Shop<N> {
  /** Starts a pending job on a free machine. */
  start(job: number): void;
  /** Returns a running job to the pending pool. It loses all its progress. */
  kill(job: number): void;
  /** Asks for a call of `act` at a later time. */
  wakeAt(time: N): void;
}

/** Values are exact numbers, such as `0.2` or `'sqrt(2)-1'`. */
export interface Parameter {
  default: number | string;
  min?: number | string;
  max?: number | string;
  /** An exclusive lower bound. */
  above?: number | string;
  /** An exclusive upper bound. */
  below?: number | string;
  /** Only whole numbers are allowed. */
  integer?: boolean;
  description?: string;
}

/** A scheduling rule, with either `replace` or `act`. It must be deterministic. */
export interface Policy<State = undefined> {
  /** Defaults to the name of the file. */
  name?: string;
  description?: string;
  params?: Record<string, Parameter>;
  /** Makes fresh state for one run. */
  init?(shop: Shop): State;
  /**
   * A rule on top of LPT, where a free machine always takes the largest pending job. It is called when `job`
   * arrives and all machines are busy, with `job` already pending, and returns the running job to kill in its
   * favour, or `undefined`.
   */
  replace?(shop: Shop, job: number, state: State): number | undefined;
  /**
   * A general rule. At each instant it is called once after any completions and timers, with `arrived` undefined,
   * and then once for each arrival.
   */
  act?(shop: Controls, arrived: number | undefined, state: State): void;
}

export type AnyPolicy = Policy<unknown>;
