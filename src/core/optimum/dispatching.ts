import { gcd } from '../numbers/integers.js';
import type { Problem } from './whole.js';

/** The most numbers in the table of work, and in the memory of failed states. Each takes 32 MB. */
const MOST_IN_TABLE = 2 ** 23;
const MOST_IN_MEMORY = 2 ** 22;

/**
 * Decides by dynamic programming, depth first, whether jobs fit under one makespan. It gives out jobs in order of
 * release, so a state is the next job and the time that each machine has left. Time before that job's release is of no
 * use and the machines are alike, so many paths share a state, most of all if the sizes are small whole numbers.
 *
 * Jobs are given out from the last index down. Times are counted in the sizes' greatest common divisor, and rounded
 * down, since a machine can do nothing with a part of that.
 */
export class Dispatching<N extends number | bigint> {
  /** False if the times are too long for doubles even so. Then `fits` must not be called. */
  readonly isExact: boolean;
  /** The problem's index of each job. Among equal releases, large jobs are given out first. */
  private readonly original: number[];
  private readonly size: Float64Array;
  /** The time from each job's release to the limit. */
  private readonly window: Float64Array;
  /** The total size of jobs 0..job. */
  private readonly work: Float64Array;
  /** `table[job][time]` is the most work among jobs 0..job that one machine can do with that much time left. */
  private readonly table: Int32Array[] = [];
  /** For each job, the times that the machines have left when its turn comes, longest first. */
  private readonly states: Float64Array[];
  /** For each job, the time that its machine had left. */
  private readonly chosen: Float64Array;
  /** Each slot holds a failed state and then its job plus one, until another state needs the slot. */
  private readonly failed: Float64Array;

  constructor(
    private readonly problem: Problem<N>,
    limit: N,
  ) {
    const { whole, release, size, count, machines } = problem;
    const jobs = Array.from({ length: count }, (_, job) => job);
    const unit = jobs.reduce((divisor, job) => gcd(divisor, BigInt(size[job])), 0n) || 1n;
    const inUnits = (time: N): number => Number(BigInt(time) / unit);
    this.original = jobs.sort((a, b) => (release[a] === release[b] ? b - a : a - b));
    this.size = Float64Array.from(this.original, (job) => inUnits(size[job]));
    this.window = Float64Array.from(this.original, (job) => inUnits(whole.sub(limit, release[job])));
    this.work = this.size.slice();
    for (let job = 1; job < count; job++) this.work[job] += this.work[job - 1];
    this.isExact = this.work[count - 1] + machines * this.window[count - 1] <= Number.MAX_SAFE_INTEGER;
    this.states = jobs.map(() => new Float64Array(machines));
    this.chosen = new Float64Array(count);
    this.failed = new Float64Array(this.isExact ? Math.min(MOST_IN_MEMORY, 2 ** count * (machines + 1)) : 0);
  }

  /**
   * Schedules the problem's first `count` jobs, which must not end between two equal releases. False means "no" only
   * if the budget is not exhausted.
   */
  fits(count: number, machineOf: Int32Array): boolean {
    const { size, window, chosen, table } = this;
    // Windows grow with the index, so no earlier row is longer than the next.
    while (table.length < count && (table.length + 1) * (window[table.length] + 1) <= MOST_IN_TABLE) {
      if (!this.addRow()) return false;
    }
    const left = this.states[count - 1].fill(window[count - 1]).slice();
    if (!this.giveOut(count - 1)) return false;
    for (let job = count - 1; job >= 0; job--) {
      const machine = left.findIndex((time) => Math.min(time, window[job]) === chosen[job]);
      left[machine] = chosen[job] - size[job];
      machineOf[this.original[job]] = machine;
    }
    return true;
  }

  private addRow(): boolean {
    const job = this.table.length;
    const size = this.size[job];
    const row = new Int32Array(this.window[job] + 1);
    for (let time = 0; time < row.length; time++) {
      const without = this.mostWork(job - 1, time);
      row[time] = time < size ? without : Math.max(without, size + this.mostWork(job - 1, time - size));
    }
    this.table.push(row);
    return this.problem.spend(row.length >> 1, 1);
  }

  /** Where the table ends, the time itself is the bound. */
  private mostWork(job: number, time: number): number {
    if (job < 0) return 0;
    const usable = Math.min(time, this.window[job]);
    return job < this.table.length ? this.table[job][usable] : usable;
  }

  private giveOut(job: number): boolean {
    const { problem, window } = this;
    const { machines } = problem;
    const left = this.states[job];
    if (!problem.spend(4 + 2 * machines, 1)) return false;
    // The machines begin with different jobs, and at best those with most time left get the earliest.
    let room = 0;
    for (let rank = 0; rank < machines && rank <= job; rank++) {
      room += this.mostWork(job, Math.min(left[rank], window[job - rank]));
    }
    if (room < this.work[job]) return false;
    const slot = this.slotOf(job);
    if (this.hasFailed(job, slot)) return false;
    for (let rank = 0; rank < machines && left[rank] >= this.size[job]; rank++) {
      if (rank > 0 && left[rank] === left[rank - 1]) continue;
      this.chosen[job] = left[rank];
      if (job === 0) return true;
      this.writeNextState(job, rank);
      if (this.giveOut(job - 1)) return true;
      // A search that the budget cut short has refuted nothing.
      if (problem.exhausted) return false;
    }
    this.failed.set(left, slot);
    this.failed[slot + machines] = job + 1;
    return false;
  }

  /** The machine at `rank` takes the job, and moves down to its place in the order. */
  private writeNextState(job: number, rank: number): void {
    const left = this.states[job];
    const next = this.states[job - 1];
    const window = this.window[job - 1];
    for (let place = 0; place < left.length; place++) next[place] = Math.min(left[place], window);
    const rest = Math.min(left[rank] - this.size[job], window);
    let place = rank;
    for (; place + 1 < next.length && next[place + 1] > rest; place++) next[place] = next[place + 1];
    next[place] = rest;
  }

  private slotOf(job: number): number {
    const left = this.states[job];
    const width = left.length + 1;
    let hash = Math.imul(job, 0x2c1b3c6d);
    for (let rank = 0; rank < left.length; rank++) hash = Math.imul(hash ^ (hash >>> 15) ^ left[rank], 0x2c1b3c6d);
    return ((hash >>> 1) % Math.floor(this.failed.length / width)) * width;
  }

  private hasFailed(job: number, slot: number): boolean {
    const left = this.states[job];
    for (let rank = 0; rank < left.length; rank++) if (this.failed[slot + rank] !== left[rank]) return false;
    return this.failed[slot + left.length] === job + 1;
  }
}
