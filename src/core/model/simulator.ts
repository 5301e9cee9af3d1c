// The search loads private copies of this module and policy-view.ts (see policies/hot-copy.ts). A helper in any other
// module would be shared with the other arithmetics, and slow them all.
import { PolicyError, WrongJob } from '../errors.js';
import type { Arithmetic } from '../numbers/arithmetic.js';
import type { AnyPolicy, Controls, Num } from './policy.js';
import { type Column, PolicyView, type ShopState, STATUS, unknownJob } from './policy-view.js';

export interface SimulatorSetup<N> {
  math: Arithmetic<N>;
  policy: AnyPolicy;
  params: Record<string, N>;
  /** The most jobs that a run may have. */
  capacity: number;
  column(length: number): Column<N>;
  optimum(machines: number, count: number, release: Column<N>, size: Column<N>): N;
  observer?: Observer<N>;
  /** Compares completion times to keep the running jobs in order, if `math` is not to hear of that. */
  sorting?: Pick<Arithmetic<N>, 'le'>;
}

export interface Observer<N> {
  started(job: number, time: N): void;
  stopped(job: number, time: N, killed: boolean): void;
}

const NONE = -1;
const { PENDING, RUNNING, COMPLETE } = STATUS;
const BOUND = 0;
const LATEST_END = 1;
const STEPS_PER_JOB = 10_000;
/** Beyond this length a queue is searched by bisection, which keeps a run at O(n log n) comparisons. */
const SHORT_QUEUE = 16;

/** Runs a policy on jobs given in order of arrival. A run allocates nothing of its own. */
export class Simulator<N> implements ShopState<N> {
  readonly math: Arithmetic<N>;
  readonly params: Record<string, N>;
  private readonly setup: SimulatorSetup<N>;
  readonly status: Uint8Array;
  /** Smallest first, so that the next job to start is at the end. */
  private readonly pending: Int32Array;
  /** Latest completion first, so that the next job to complete is at the end. */
  private readonly running: Int32Array;
  readonly start: Column<N>;
  /** One slot. A typed array stores a double without boxing it. */
  readonly clock: Column<N>;
  release: Column<N>;
  size: Column<N>;
  machines = 0;
  released = 0;
  waiting = 0;
  busy = 0;
  restarts = 0;
  lastStarted = NONE;
  private smallest = NONE;
  private alarms = 0;
  private steps = 0;
  /** The lower bound, and the largest release plus size, among the first `boundJobs` jobs. */
  private readonly bound: Column<N>;
  private boundJobs = 0;
  /** When each entry of `running` completes. */
  private readonly end: Column<N>;
  readonly slot: Column<N>;
  readonly mayAct: boolean;
  /** Latest first. */
  private alarm: Column<N>;
  private alarmRoom = 4;
  private readonly sorting: Pick<Arithmetic<N>, 'le'>;
  private readonly policy: AnyPolicy;
  private readonly observer: Observer<N> | undefined;
  private readonly shop: Controls;

  constructor(setup: SimulatorSetup<N>, View: typeof PolicyView = PolicyView) {
    this.setup = setup;
    this.math = setup.math;
    this.sorting = setup.sorting ?? setup.math;
    this.params = setup.params;
    this.policy = setup.policy;
    this.mayAct = setup.policy.act !== undefined;
    this.observer = setup.observer;
    this.status = new Uint8Array(setup.capacity);
    this.pending = new Int32Array(setup.capacity);
    this.running = new Int32Array(setup.capacity);
    this.start = setup.column(setup.capacity);
    this.end = setup.column(setup.capacity);
    this.clock = setup.column(1);
    this.slot = setup.column(1);
    this.bound = setup.column(2);
    this.alarm = setup.column(this.alarmRoom);
    this.release = this.size = this.start;
    this.shop = new View(this) as unknown as Controls;
  }

  /** Leaves the makespan in `clock[0]`. */
  run(machines: number, count: number, release: Column<N>, size: Column<N>): void {
    this.machines = machines;
    this.release = release;
    this.size = size;
    this.released = this.waiting = this.busy = this.restarts = this.alarms = this.steps = 0;
    this.lastStarted = this.smallest = NONE;
    this.boundJobs = 0;
    this.clock[0] = this.bound[BOUND] = this.bound[LATEST_END] = this.math.zero;
    (this.shop as PolicyView<Num>).begin?.();
    const state = this.policy.init?.(this.shop);
    if (this.policy.act) this.runGeneral(count, state);
    else this.runLpt(count, state);
  }

  /**
   * Under LPT, simultaneous completions may be taken one by one. That is faster than the general loop, and it
   * compares fewer times with each other, which leaves the linear programme more room.
   */
  private runLpt(count: number, state: unknown): void {
    const { math, release, end, pending, clock, machines } = this;
    for (let job = 0; job < count; job++) {
      while (this.busy > 0 && math.le(end[this.busy - 1], release[job])) {
        this.completeNext();
        if (this.waiting > 0) this.launch(pending[--this.waiting]);
      }
      clock[0] = release[job];
      this.released = job + 1;
      if (this.busy < machines) this.launch(job);
      else this.considerReplacing(job, state);
    }
    while (this.waiting > 0) {
      this.completeNext();
      this.launch(pending[--this.waiting]);
    }
    if (this.observer) while (this.busy > 0) this.completeNext();
    else if (this.busy > 0) clock[0] = end[0];
  }

  private considerReplacing(job: number, state: unknown): void {
    this.enqueue(job);
    const victim = this.policy.replace?.(this.shop, job, state);
    if (victim === undefined || victim === null) return;
    remove(this.pending, this.waiting--, job);
    this.kill(victim);
    this.launch(job);
  }

  private runGeneral(count: number, state: unknown): void {
    const { math, release, end, clock } = this;
    while (this.released < count || this.busy > 0 || this.waiting > 0) {
      this.advanceClock(count);
      let woken = false;
      for (; this.busy > 0 && math.le(end[this.busy - 1], clock[0]); woken = true) this.completeNext();
      for (; this.alarms > 0 && math.le(this.alarm[this.alarms - 1], clock[0]); woken = true) this.alarms--;
      if (woken) this.act(undefined, state);
      while (this.released < count && math.le(release[this.released], clock[0])) {
        const job = this.released++;
        this.enqueue(job);
        this.act(job, state);
      }
    }
  }

  private act(arrived: number | undefined, state: unknown): void {
    this.countStep();
    this.policy.act?.(this.shop, arrived, state);
  }

  private advanceClock(count: number): void {
    const { math, clock } = this;
    let found = this.busy > 0;
    if (found) clock[0] = this.end[this.busy - 1];
    if (this.alarms > 0 && (!found || math.lt(this.alarm[this.alarms - 1], clock[0]))) {
      clock[0] = this.alarm[this.alarms - 1];
      found = true;
    }
    if (this.released < count && (!found || math.lt(this.release[this.released], clock[0]))) {
      clock[0] = this.release[this.released];
      found = true;
    }
    if (!found) refuse('it never finishes: jobs are pending, but nothing runs and no timer is set');
  }

  private countStep(): void {
    if (++this.steps > STEPS_PER_JOB * (this.released + 1)) {
      refuse(`it never finishes: it took more than ${STEPS_PER_JOB} steps for each job`);
    }
  }

  isSmaller(job: number, other: number): boolean {
    const { math, size } = this;
    return job < other ? math.le(size[job], size[other]) : math.lt(size[job], size[other]);
  }

  smallestRunning(): number {
    if (this.smallest === NONE) {
      let smallest = this.running[this.busy - 1];
      for (let rank = this.busy - 2; rank >= 0; rank--) {
        if (this.isSmaller(this.running[rank], smallest)) smallest = this.running[rank];
      }
      this.smallest = smallest;
    }
    return this.smallest;
  }

  private enqueue(job: number): void {
    const { pending } = this;
    let place = this.waiting++;
    if (place > SHORT_QUEUE) place = this.openPendingSlot(job, place);
    else for (; place > 0 && this.isSmaller(job, pending[place - 1]); place--) pending[place] = pending[place - 1];
    pending[place] = job;
    this.status[job] = PENDING;
  }

  private openPendingSlot(job: number, length: number): number {
    let low = 0;
    for (let high = length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.isSmaller(job, this.pending[middle])) high = middle;
      else low = middle + 1;
    }
    this.pending.copyWithin(low + 1, low, length);
    return low;
  }

  private launch(job: number): void {
    const { math, running, end, clock } = this;
    let place = this.busy++;
    this.start[job] = clock[0];
    const completion = math.add(clock[0], this.size[job]);
    if (place > SHORT_QUEUE) {
      end[place] = completion;
      place = this.openRunningSlot(place);
    } else {
      for (; place > 0 && this.sorting.le(end[place - 1], completion); place--) {
        running[place] = running[place - 1];
        end[place] = end[place - 1];
      }
    }
    running[place] = job;
    end[place] = completion;
    this.status[job] = RUNNING;
    this.lastStarted = job;
    if (this.smallest !== NONE && this.isSmaller(job, this.smallest)) this.smallest = job;
    this.observer?.started(job, clock[0]);
  }

  /** Makes room for the completion time in `end[last]`. */
  private openRunningSlot(last: number): number {
    const { sorting, running, end } = this;
    let low = 0;
    for (let high = last; low < high; ) {
      const middle = (low + high) >> 1;
      if (sorting.le(end[middle], end[last])) high = middle;
      else low = middle + 1;
    }
    for (let place = last; place > low; place--) {
      running[place] = running[place - 1];
      end[place] = end[place - 1];
    }
    return low;
  }

  private completeNext(): void {
    const job = this.running[--this.busy];
    this.clock[0] = this.end[this.busy];
    this.status[job] = COMPLETE;
    if (job === this.smallest) this.smallest = NONE;
    this.observer?.stopped(job, this.clock[0], false);
  }

  startPending(job: number): void {
    remove(this.pending, this.waiting--, job);
    this.launch(job);
  }

  kill(job: number): void {
    if (job >>> 0 !== job || job >= this.released) unknownJob(job);
    if (this.status[job] !== RUNNING) throw new WrongJob(job, (name) => `it killed ${name}, which is not running`);
    this.countStep();
    const { running, end } = this;
    let place = 0;
    while (running[place] !== job) place++;
    for (const last = --this.busy; place < last; place++) {
      running[place] = running[place + 1];
      end[place] = end[place + 1];
    }
    if (job === this.smallest) this.smallest = NONE;
    this.restarts++;
    this.observer?.stopped(job, this.clock[0], true);
    this.enqueue(job);
  }

  wakeAt(time: N): void {
    this.slot[0] = time;
    this.setAlarm();
  }

  private setAlarm(): void {
    if (this.alarms === this.alarmRoom) this.growAlarms();
    const { math, alarm, slot } = this;
    this.countStep();
    let place = this.alarms++;
    for (; place > 0 && math.lt(alarm[place - 1], slot[0]); place--) alarm[place] = alarm[place - 1];
    alarm[place] = slot[0];
  }

  private growAlarms(): void {
    this.alarmRoom *= 2;
    const larger = this.setup.column(this.alarmRoom);
    for (let place = 0; place < this.alarms; place++) larger[place] = this.alarm[place];
    this.alarm = larger;
  }

  optimum(): N {
    return this.released === 0
      ? this.math.zero
      : this.setup.optimum(this.machines, this.released, this.release, this.size);
  }

  lowerBound(): N {
    if (this.boundJobs < this.released) this.raiseBound();
    return this.bound[BOUND];
  }

  /** The last m jobs have no share of work that exceeds the largest of them. */
  private raiseBound(): void {
    const { math, release, size, bound, machines, released } = this;
    for (let job = this.boundJobs; job < released; job++)
      bound[LATEST_END] = math.max(bound[LATEST_END], math.add(release[job], size[job]));
    this.boundJobs = released;
    bound[BOUND] = bound[LATEST_END];
    const count = math.of(machines);
    let work = math.zero;
    for (let job = released - 1; job >= 0; job--) {
      work = math.add(work, size[job]);
      if (job + machines < released)
        bound[BOUND] = math.max(bound[BOUND], math.add(release[job], math.div(work, count)));
    }
  }

  pendingAt(rank: number): number {
    return this.pending[this.waiting - 1 - rank];
  }

  runningAt(rank: number): number {
    return this.running[this.busy - 1 - rank];
  }
}

function remove(queue: Int32Array, length: number, job: number): void {
  let carried = queue[length - 1];
  for (let place = length - 2; carried !== job; place--) {
    const next = queue[place];
    queue[place] = carried;
    carried = next;
  }
}

function refuse(reason: string): never {
  throw new PolicyError(reason);
}
