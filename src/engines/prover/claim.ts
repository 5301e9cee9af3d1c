import type { Instance } from '../../core/model/instance.js';
import { jobsOf, numbersOf, offlineRow, sizeVariable, variableCount } from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { Assumptions } from './assumptions.js';
import { both, type Condition, ofRows } from './condition.js';
import type { Form, Forms } from './forms.js';
import type { Position } from './lazy-shop.js';
import { Region } from './region.js';
import type { Row } from './row.js';
import { timeScaleOfItsOwn, type Values } from './values.js';

/**
 * The claim that no instance of exactly n jobs with OPT ≤ 1 has a job that ends after `ratio`, given that none of
 * fewer jobs has. Its variables are the releases and the sizes, and one for a time by which that job has not ended.
 */
export class Claim {
  readonly instance: Instance<Form>;
  readonly region: Region;
  readonly assumptions: Assumptions;
  private readonly forms: Forms;
  private readonly late: Form;
  private readonly machines: Form;
  private readonly offlineRows: Condition[] = [];

  constructor(
    private readonly values: Values,
    machines: number,
    count: number,
    ratio: Exact,
  ) {
    const { forms } = values;
    this.forms = forms;
    const variables = variableCount(count);
    const jobs = jobsOf(Array.from({ length: variables }, (_, variable) => forms.variable(variable)));
    this.instance = { machines, jobs };
    this.late = forms.variable(variables);
    this.machines = forms.constant(Exact.of(machines));
    // OPT ≤ 1 implies r + p ≤ 1, which bounds both variables of each job from above.
    const endsInTime = jobs.map(({ release, size }) => forms.one.minus(release).minus(size).row(false));
    this.region = new Region(variables + 1, forms, numbersOf(endsInTime.map((row) => ({ release: row, size: row }))));
    // The rows describe a counterexample, so the claim holds wherever they contradict each other.
    const rows = [this.late.minus(forms.constant(ratio)).row(true)];
    let laterWork = forms.zero;
    for (let job = count - 1; job >= 0; job--) {
      const { release, size } = jobs[job];
      laterWork = laterWork.plus(size);
      rows.push(size.row(true));
      // Offline, each machine idles until the release of a different job.
      const idle = jobs.slice(job, job + machines).reduce((sum, other) => sum.plus(other.release), forms.zero);
      if (job + machines < count) rows.push(this.machines.minus(idle).minus(laterWork).row(false));
      if (job > 0) rows.push(release.minus(jobs[job - 1].release).row(false));
    }
    this.region.narrow(rows);
    this.assumptions = new Assumptions(this.region);
  }

  /** A point of the region on which the run of an `act` rule, which ends at `alg`, breaks the claim. */
  counterexampleAt(alg: Form): Exact[] | undefined {
    if (!alg.linear.constant.isZero) throw timeScaleOfItsOwn();
    return this.assumptions.within(ofRows([alg.minus(this.late).row(false)]), () => this.withOfflineSchedule([], 0));
  }

  /**
   * The same for a `replace` rule that has dealt with the last arrival. A job that is running now is no concern: the
   * last arrival would end by OPT, and any other ends just as it would with one job fewer.
   */
  counterexampleAfter({ running, ends, pending }: Position<Form>): Exact[] | undefined {
    const free = running.map((job) => ends[job]);
    for (const job of pending) {
      const point = this.endingLate(job, free, pending);
      if (point) return point;
    }
    return undefined;
  }

  /** Follows LPT until `job` starts. The machines come free at the times `free`. */
  private endingLate(job: number, free: readonly Form[], pending: readonly number[]): Exact[] | undefined {
    const { assumptions, values } = this;
    const { jobs } = this.instance;
    const sizes = pending.map((other) => jobs[other].size);
    const latestStart = this.late.minus(jobs[job].size);
    // No machine idles before the job starts, so the other work must fill them all until then.
    let work = this.forms.zero;
    for (const time of free) work = work.plus(time);
    for (const other of pending) if (other !== job) work = work.plus(jobs[other].size);
    return assumptions.within(ofRows([work.minus(this.machines.times(latestStart)).row(false)]), () => {
      // One of the pending jobs is the largest and starts next, so these cases cover the region.
      for (const [place, next] of pending.entries()) {
        // Until the last arrival starts, the others start as they would without it.
        if (next === job && job !== jobs.length - 1 && pending.includes(jobs.length - 1)) continue;
        const isLargest = values.first(sizes, place, false);
        // It takes the machine that is free first, so it is late only if none is free before `latestStart`.
        const point =
          next === job
            ? assumptions.within(both(isLargest, ofRows(free.map((time) => time.minus(latestStart).row(false)))), () =>
                this.withOfflineSchedule([], 0),
              )
            : assumptions.within(isLargest, () => this.afterStarting(next, job, free, pending.toSpliced(place, 1)));
        if (point) return point;
      }
      return undefined;
    });
  }

  private afterStarting(
    next: number,
    job: number,
    free: readonly Form[],
    pending: readonly number[],
  ): Exact[] | undefined {
    // One of the machines is free first. No job is still to arrive, so nothing is killed and only `free` changes.
    for (const [machine, time] of free.entries()) {
      const later = free.with(machine, time.plus(this.instance.jobs[next].size));
      const point = this.assumptions.within(this.values.first(free, machine, true), () =>
        this.endingLate(job, later, pending),
      );
      if (point) return point;
    }
    return undefined;
  }

  /** A choice that the point breaks is split first, since it is the likelier to end in a contradiction. */
  private withOfflineSchedule(loads: readonly number[], placed: number): Exact[] | undefined {
    return this.assumptions.whereFitting(() => this.withOneMoreOffline(loads, placed));
  }

  /** Tries each machine for one more job, empty machines being alike. A set of jobs is a bit mask. */
  private withOneMoreOffline(loads: readonly number[], placed: number): Exact[] | undefined {
    const { assumptions, region, instance } = this;
    // OPT ≤ 1 means that some assignment fits, and all are tried. The floats choose only the order of the jobs: large
    // ones first meet a contradiction sooner.
    let job = -1;
    for (let other = 0; other < instance.jobs.length; other++) {
      const isLarger = job < 0 || region.guess(sizeVariable(other)) > region.guess(sizeVariable(job));
      if (isLarger && !(placed & (1 << other))) job = other;
    }
    if (job < 0) return assumptions.point();
    for (let machine = 0; machine < instance.machines && machine <= loads.length; machine++) {
      const load = (loads[machine] ?? 0) | (1 << job);
      const point = assumptions.within(this.fitsOneMachine(load), () =>
        this.withOfflineSchedule(loads.toSpliced(machine, 1, load), placed | (1 << job)),
      );
      if (point) return point;
    }
    return undefined;
  }

  private fitsOneMachine(load: number): Condition {
    const { forms } = this;
    if (this.offlineRows[load]) return this.offlineRows[load];
    const isOnIt = this.instance.jobs.map((_, job) => (load >> job) & 1);
    const rowOf = (job: number): Row =>
      offlineRow(isOnIt, job)
        .reduce((room, variable) => room.minus(forms.variable(variable)), forms.one)
        .row(false);
    // A machine ends by 1 if each of its jobs, from its release, leaves time for itself and for all later ones. For the
    // last job that is r + p ≤ 1, which is always in force.
    this.offlineRows[load] = ofRows(
      [...isOnIt.keys()]
        .filter((job) => isOnIt[job])
        .slice(0, -1)
        .map(rowOf),
    );
    return this.offlineRows[load];
  }
}
