// The rules of model/simulator.ts once more, for numbers that are not known. That simulator keeps its queues sorted,
// and each comparison would split a proof in two. This one asks only what the next event or the policy needs.
import { PolicyError } from '../../core/errors.js';
import type { Instance } from '../../core/model/instance.js';
import { type ShopState, STATUS } from '../../core/model/policy-view.js';
import type { Arithmetic } from '../../core/numbers/arithmetic.js';

export interface Chooser<N> extends Arithmetic<N> {
  /** The place of the least value. Of equal ones, the first. */
  least(values: readonly N[]): number;
  /** The place of the greatest value. Of equal ones, the last. */
  greatest(values: readonly N[]): number;
  /** For an arithmetic that leaves `min` and `max` unevaluated. */
  evaluated?(value: N): N;
}

export interface Action<N> {
  verb: 'starts' | 'kills';
  job: number;
  time: N;
}

/** Where a run stands. Its lists are replaced and never changed, so a proof can come back to it. */
export interface Position<N> {
  clock: N[];
  released: number;
  /** In order of arrival, which breaks ties of size. */
  pending: readonly number[];
  /** In order of start, which breaks ties of completion. */
  running: readonly number[];
  alarms: readonly N[];
  status: number[];
  start: N[];
  ends: N[];
  /** For the audit, and to tell whether two calls did the same. */
  actions: readonly Action<N>[];
  lastStarted: number;
  /** Set if the policy is to be called next. */
  call: { arrived: number | undefined } | undefined;
}

/** The state of a run. */
export class LazyShop<N> implements ShopState<N>, Position<N> {
  readonly machines: number;
  readonly slot: N[] = [];
  readonly release: N[];
  readonly size: N[];
  clock: N[];
  released = 0;
  pending: readonly number[] = [];
  running: readonly number[] = [];
  alarms: readonly N[] = [];
  status: number[];
  start: N[];
  ends: N[];
  actions: readonly Action<N>[] = [];
  lastStarted = -1;
  call: Position<N>['call'] = undefined;
  /** By the number of arrivals. */
  private readonly lowerBounds: N[] = [];

  constructor(
    readonly math: Chooser<N>,
    readonly instance: Instance<N>,
    readonly params: Record<string, N>,
    readonly mayAct: boolean,
  ) {
    this.machines = instance.machines;
    this.clock = [math.zero];
    this.release = instance.jobs.map(({ release }) => release);
    this.size = instance.jobs.map(({ size }) => size);
    this.status = instance.jobs.map(() => STATUS.PENDING);
    this.start = this.ends = instance.jobs.map(() => math.zero);
  }

  get position(): Position<N> {
    const { clock, released, pending, running, alarms, status, start, ends, actions, lastStarted, call } = this;
    return { clock, released, pending, running, alarms, status, start, ends, actions, lastStarted, call };
  }
  set position(position: Position<N>) {
    this.clock = position.clock;
    this.released = position.released;
    this.pending = position.pending;
    this.running = position.running;
    this.alarms = position.alarms;
    this.status = position.status;
    this.start = position.start;
    this.ends = position.ends;
    this.actions = position.actions;
    this.lastStarted = position.lastStarted;
    this.call = position.call;
  }
  get now(): N {
    return this.clock[0];
  }
  set now(time: N) {
    this.clock = [time];
  }
  get waiting(): number {
    return this.pending.length;
  }
  get busy(): number {
    return this.running.length;
  }
  get isFull(): boolean {
    return this.busy === this.machines;
  }

  /** The next job arrives, and is pending. */
  arrive(): number {
    this.now = this.release[this.released];
    this.pending = [...this.pending, this.released];
    return this.released++;
  }

  startPending(job: number): void {
    this.pending = taken(this.pending, job, 'started a job that is not pending');
    this.running = [...this.running, job];
    this.status = this.status.with(job, STATUS.RUNNING);
    this.start = this.start.with(job, this.now);
    this.ends = this.ends.with(job, this.math.add(this.now, this.size[job]));
    this.lastStarted = job;
    this.actions = [...this.actions, { verb: 'starts', job, time: this.now }];
  }

  kill(job: number): void {
    this.running = taken(this.running, job, 'killed a job that is not running');
    this.pending = this.pending.toSpliced(this.pending.findLastIndex((other) => other < job) + 1, 0, job);
    this.status = this.status.with(job, STATUS.PENDING);
    this.actions = [...this.actions, { verb: 'kills', job, time: this.now }];
  }

  complete(job: number): void {
    this.running = taken(this.running, job, 'completed twice');
    this.status = this.status.with(job, STATUS.COMPLETE);
  }

  wakeAt(given: N): void {
    const time = this.math.evaluated?.(given) ?? given;
    if (!this.alarms.includes(time)) this.alarms = [...this.alarms, time];
  }

  isSmaller(job: number, other: number): boolean {
    return this.largestOf(job < other ? [job, other] : [other, job]) !== job;
  }

  pendingAt(rank: number): number {
    let jobs = this.pending;
    for (let skipped = 0; skipped < rank; skipped++) jobs = without(jobs, this.largestOf(jobs));
    return this.largestOf(jobs);
  }

  runningAt(rank: number): number {
    let jobs = this.running;
    for (let skipped = 0; skipped < rank; skipped++) jobs = without(jobs, this.firstToEnd(jobs));
    return this.firstToEnd(jobs);
  }

  largestOf(jobs: readonly number[]): number {
    return jobs[this.math.greatest(jobs.map((job) => this.size[job]))];
  }

  smallestRunning(): number {
    const jobs = this.running.toSorted((a, b) => a - b);
    return jobs[this.math.least(jobs.map((job) => this.size[job]))];
  }

  firstToEnd(jobs: readonly number[]): number {
    return jobs[this.math.least(jobs.map((job) => this.ends[job]))];
  }

  lowerBound(): N {
    this.lowerBounds[this.released] ??= this.newLowerBound();
    return this.lowerBounds[this.released];
  }

  private newLowerBound(): N {
    const { math, machines, release, size, released } = this;
    const terms: N[] = [];
    for (let job = released - 1, work = math.zero; job >= 0; job--) {
      work = math.add(work, size[job]);
      terms.push(math.add(release[job], size[job]));
      // An equal share of m jobs or fewer is at most the largest of them.
      if (job + machines < released) terms.push(math.add(release[job], math.div(work, math.of(machines))));
    }
    if (terms.length === 0) return math.zero;
    return math.evaluated ? terms.reduceRight((a, b) => math.max(a, b)) : terms[math.greatest(terms)];
  }

  /** OPT of the jobs released so far, by trying every assignment that could be better, latest release first. */
  optimum(): N {
    const { math } = this;
    const { machines, jobs } = this.instance;
    let best: N | undefined;
    const place = (job: number, loads: readonly N[], makespan: N): void => {
      if (best !== undefined && math.le(best, makespan)) return;
      if (job < 0) best = makespan;
      else
        for (let machine = Math.min(loads.length, machines - 1); machine >= 0; machine--) {
          const heavier = math.add(loads[machine] ?? math.zero, jobs[job].size);
          place(
            job - 1,
            loads.toSpliced(machine, 1, heavier),
            math.max(makespan, math.add(heavier, jobs[job].release)),
          );
        }
    };
    place(this.released - 1, [], math.zero);
    return best as N;
  }
}

function taken(jobs: readonly number[], job: number, otherwise: string): number[] {
  const place = jobs.indexOf(job);
  if (place < 0) throw new PolicyError(`it ${otherwise}`);
  return jobs.toSpliced(place, 1);
}

function without(jobs: readonly number[], job: number): number[] {
  return jobs.filter((other) => other !== job);
}
