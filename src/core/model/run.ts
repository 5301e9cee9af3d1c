import type { OrderedArithmetic } from '../numbers/arithmetic.js';
import type { Exact } from '../numbers/exact.js';
import type { Instance, Stint } from './instance.js';
import type { AnyPolicy } from './policy.js';
import { type Observer, Simulator } from './simulator.js';

/** A policy with values for its parameters. */
export interface Rule {
  readonly policy: AnyPolicy;
  readonly params: Readonly<Record<string, Exact>>;
}

export interface PolicyRun<N> {
  makespan: N;
  restarts: number;
  /** In the order in which the stints began. */
  schedule: Stint<N>[];
}

export function mapParams<N>(rule: Rule, convert: (value: Exact) => N): Record<string, N> {
  return Object.fromEntries(Object.entries(rule.params).map(([name, value]) => [name, convert(value)]));
}

/** Simulates once and keeps the schedule. The jobs must be in order of arrival. */
export function recordRun<N>(
  arithmetic: OrderedArithmetic<N>,
  rule: Rule,
  { machines, jobs }: Instance<N>,
  optimum: (released: Instance<N>) => N,
): PolicyRun<N> {
  const recorder = new Recorder<N>(machines);
  const simulator = new Simulator<N>({
    math: arithmetic,
    policy: rule.policy,
    params: mapParams(rule, (value) => arithmetic.constant(value)),
    capacity: jobs.length,
    column: (length) => new Array(length),
    optimum: (_, count) => optimum({ machines, jobs: jobs.slice(0, count) }),
    observer: recorder,
  });
  const releases = jobs.map((job) => job.release);
  const sizes = jobs.map((job) => job.size);
  simulator.run(machines, jobs.length, releases, sizes);
  return { makespan: simulator.clock[0], restarts: simulator.restarts, schedule: recorder.schedule };
}

/** Machines are identical, so they get their numbers only here: a job takes the lowest free one. */
class Recorder<N> implements Observer<N> {
  readonly schedule: Stint<N>[] = [];
  private readonly open = new Map<number, Stint<N>>();
  private readonly taken: Uint8Array;

  constructor(machines: number) {
    this.taken = new Uint8Array(machines);
  }

  started(job: number, time: N): void {
    const stint = { job, machine: this.taken.indexOf(0), start: time, end: time, killed: false };
    this.taken[stint.machine] = 1;
    this.open.set(job, stint);
    this.schedule.push(stint);
  }

  stopped(job: number, time: N, killed: boolean): void {
    const stint = this.open.get(job) as Stint<N>;
    stint.end = time;
    stint.killed = killed;
    this.taken[stint.machine] = 0;
  }
}
