import { PolicyError } from '../../core/errors.js';
import type { Controls } from '../../core/model/policy.js';
import type { PolicyMath } from '../../core/numbers/policy-math.js';
import type { LazyShop } from './lazy-shop.js';

function check(holds: boolean): void {
  // The real simulator is run on the instance afterwards, and gives the details.
  if (!holds) throw new PolicyError('it asked or did something that is not allowed');
}

/** What a policy sees of a lazy shop. */
export class LazyView<N> implements Controls<N> {
  readonly #shop: LazyShop<N>;
  readonly #mayAct: boolean;
  readonly math: PolicyMath<N>;

  constructor(
    shop: LazyShop<N>,
    readonly params: Readonly<Record<string, N>>,
    mayAct: boolean,
  ) {
    this.#shop = shop;
    this.#mayAct = mayAct;
    this.math = shop.math;
  }

  get machines(): number {
    return this.#shop.instance.machines;
  }
  get now(): N {
    return this.#shop.now;
  }
  get releasedCount(): number {
    return this.#shop.released;
  }
  get pendingCount(): number {
    return this.#shop.pending.length;
  }
  get runningCount(): number {
    return this.#shop.running.length;
  }
  release(job: number): N {
    return this.#shop.instance.jobs[this.#known(job)].release;
  }
  size(job: number): N {
    return this.#shop.size(this.#known(job));
  }
  startedAt(job: number): N {
    check(!this.#shop.pending.includes(this.#known(job)));
    return this.#shop.starts[job];
  }
  done(job: number): N {
    const shop = this.#shop;
    check(shop.running.includes(job));
    return shop.math.sub(shop.now, shop.starts[job]);
  }
  remaining(job: number): N {
    const shop = this.#shop;
    if (shop.pending.includes(this.#known(job))) return this.size(job);
    return shop.running.includes(job) ? shop.math.sub(shop.ends[job], shop.now) : shop.math.zero;
  }
  isSmaller(job: number, other: number): boolean {
    return this.#shop.largestOf(this.#known(job) < this.#known(other) ? [job, other] : [other, job]) !== job;
  }
  largestPending(): number | undefined {
    return this.pendingCount > 0 ? this.pendingAt(0) : undefined;
  }
  smallestRunning(): number {
    check(this.runningCount > 0);
    return this.#shop.smallestRunning();
  }
  lastStarted(): number | undefined {
    return this.#shop.lastStarted;
  }
  pendingAt(rank: number): number {
    check(rank >>> 0 === rank && rank < this.pendingCount);
    let jobs = this.#shop.pending;
    for (let skipped = 0; skipped < rank; skipped++) jobs = without(jobs, this.#shop.largestOf(jobs));
    return this.#shop.largestOf(jobs);
  }
  runningAt(rank: number): number {
    check(rank >>> 0 === rank && rank < this.runningCount);
    let jobs = this.#shop.running;
    for (let skipped = 0; skipped < rank; skipped++) jobs = without(jobs, this.#shop.firstToEnd(jobs));
    return this.#shop.firstToEnd(jobs);
  }
  pending(): number[] {
    return this.#shop.pending.map((_, rank) => this.pendingAt(rank));
  }
  running(): number[] {
    return this.#shop.running.map((_, rank) => this.runningAt(rank));
  }
  optimum(): N {
    return this.#shop.optimum();
  }
  lowerBound(): N {
    return this.#shop.lowerBound();
  }
  start(job: number): void {
    check(this.#mayAct);
    this.#shop.start(job);
  }
  kill(job: number): void {
    check(this.#mayAct);
    this.#shop.kill(job);
  }
  wakeAt(alarm: N): void {
    const shop = this.#shop;
    check(this.#mayAct && shop.math.lt(shop.now, alarm));
    if (!shop.alarms.includes(alarm)) shop.alarms.push(alarm);
  }

  #known(job: number): number {
    check(job >>> 0 === job && job < this.#shop.released);
    return job;
  }
}

function without(jobs: readonly number[], job: number): number[] {
  return jobs.filter((other) => other !== job);
}
