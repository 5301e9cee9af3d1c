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
}

export interface Action<N> {
  verb: 'starts' | 'kills';
  job: number;
  time: N;
}

/** The state of a run. */
export class LazyShop<N> implements ShopState<N> {
  readonly machines: number;
  readonly clock: N[];
  readonly slot: N[] = [];
  released = 0;
  /** In order of arrival, which breaks ties of size. */
  readonly pending: number[] = [];
  /** In order of start, which breaks ties of completion. */
  readonly running: number[] = [];
  readonly alarms: N[] = [];
  readonly release: N[] = [];
  readonly size: N[] = [];
  readonly status: number[] = [];
  readonly start: N[] = [];
  readonly ends: N[] = [];
  /** For the audit. */
  readonly actions: Action<N>[] = [];
  lastStarted = -1;

  constructor(
    readonly math: Chooser<N>,
    readonly instance: Instance<N>,
    readonly params: Record<string, N>,
    readonly mayAct: boolean,
  ) {
    this.machines = instance.machines;
    this.clock = [math.zero];
  }

  get now(): N {
    return this.clock[0];
  }
  set now(time: N) {
    this.clock[0] = time;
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
    const { release, size } = this.instance.jobs[this.released];
    this.now = release;
    this.release.push(release);
    this.size.push(size);
    this.status.push(STATUS.PENDING);
    this.pending.push(this.released);
    return this.released++;
  }

  startPending(job: number): void {
    take(this.pending, job, 'started a job that is not pending');
    this.running.push(job);
    this.status[job] = STATUS.RUNNING;
    this.start[job] = this.now;
    this.ends[job] = this.math.add(this.now, this.size[job]);
    this.lastStarted = job;
    this.actions.push({ verb: 'starts', job, time: this.now });
  }

  kill(job: number): void {
    take(this.running, job, 'killed a job that is not running');
    let place = this.pending.length;
    for (; place > 0 && this.pending[place - 1] > job; place--) this.pending[place] = this.pending[place - 1];
    this.pending[place] = job;
    this.status[job] = STATUS.PENDING;
    this.actions.push({ verb: 'kills', job, time: this.now });
  }

  complete(job: number): void {
    take(this.running, job, 'completed twice');
    this.status[job] = STATUS.COMPLETE;
  }

  wakeAt(time: N): void {
    if (!this.alarms.includes(time)) this.alarms.push(time);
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

  /** All its terms go into one question, since a question for each pair would split a proof many times over. */
  lowerBound(): N {
    const { math } = this;
    const { machines, jobs } = this.instance;
    const terms: N[] = [];
    let work = math.zero;
    for (const { release, size } of jobs.slice(0, this.released).reverse()) {
      work = math.add(work, size);
      terms.push(math.add(release, size), math.add(release, math.div(work, math.of(machines))));
    }
    return terms.length > 0 ? terms[math.greatest(terms)] : math.zero;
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

function take(jobs: number[], job: number, otherwise: string): void {
  let place = jobs.indexOf(job);
  if (place < 0) throw new PolicyError(`it ${otherwise}`);
  for (; place + 1 < jobs.length; place++) jobs[place] = jobs[place + 1];
  jobs.pop();
}

function without(jobs: readonly number[], job: number): number[] {
  return jobs.filter((other) => other !== job);
}
