import { createHash } from 'node:crypto';
import { arrivalOrder, type Instance, type InstanceJson, instanceFromJson, type Stint } from '../model/instance.js';
import type { Exact } from '../numbers/exact.js';
import { readBack } from '../numbers/parse.js';
import { type ProvenBound, provenUpperBound } from '../policies/bounds.js';
import type { PolicyId } from '../policies/target.js';

export const FORMAT_VERSION = 1;

/** `exact` can be read back as input. `value` is the nearest double. */
export interface ExactNumber {
  exact: string;
  value: number;
}

/** `base + slope · ξ`, both as exact text. */
export interface Affine {
  base: string;
  slope: string;
}

/** Instances that depend on a small ξ. For `0 < ξ < xiMax` the policy makes the same decisions on all of them. */
export interface Family {
  jobs: { release: Affine; size: Affine }[];
  /** The ξ of the finding's own instance. */
  xi: string;
  xiMax: string;
  alg: Affine;
  /** The makespan of the finding's offline schedule, so an upper bound on OPT across the range. */
  opt: Affine;
  algSchedule: Stint<Affine>[];
  /** Whether OPT is proven to tend to `opt.base`. If not, the limit is a lower bound. */
  limitProven: boolean;
}

export interface Finding {
  formatVersion: number;
  /** Derived from the policy and the instance, so it is the same in every database. */
  id: string;
  policy: PolicyId;
  instance: InstanceJson;
  alg: ExactNumber;
  /** An upper bound on OPT unless `optProven`, so that `ratio` is a true lower bound in any case. */
  opt: ExactNumber;
  /** A proven lower bound on OPT. */
  lowerBound: ExactNumber;
  ratio: ExactNumber;
  optProven: boolean;
  restarts: number;
  algSchedule: Stint<string>[];
  optSchedule: Stint<string>[];
  /** What the ratio tends to as ξ → 0, or null if not sharpened. It equals `ratio` where there is no family. */
  limit: ExactNumber | null;
  family: Family | null;
  /** `rounded` means that the run could not be traced, so the limit may not be the best one nearby. */
  sharpening: 'linear' | 'rounded' | null;
  /** Where the instance came from, such as `hunt` or `catalog:lpt-tight`. It is a note, not a claim. */
  origin: string;
}

export function exactNumber(value: Exact): ExactNumber {
  return { exact: String(value), value: value.toNumber() };
}

export function affineAt({ base, slope }: Affine, xi: Exact): Exact {
  return readBack(base).add(readBack(slope).mul(xi));
}

export function mapTimes<A, B>(schedule: readonly Stint<A>[], convert: (time: A) => B): Stint<B>[] {
  return schedule.map((stint) => ({ ...stint, start: convert(stint.start), end: convert(stint.end) }));
}

export function scheduleToJson(schedule: readonly Stint[]): Stint<string>[] {
  return mapTimes(schedule, String);
}

/** The parameters as JSON, in an order that does not depend on how they were given. */
export function paramsKey(params: PolicyId['params']): string {
  return JSON.stringify(params, Object.keys(params).sort());
}

export function findingId({ name, hash, params }: PolicyId, { machines, jobs }: InstanceJson): string {
  const content = [name, hash ?? null, paramsKey(params), machines, jobs.map((job) => [job.release, job.size])];
  return createHash('sha256').update(JSON.stringify(content)).digest('hex').slice(0, 12);
}

/** The lower bound on the competitive ratio that a finding proves. */
export function strengthOf({ ratio, limit }: Finding): Exact {
  return readBack(ratio.exact).max(readBack((limit ?? ratio).exact));
}

/** For sorting: the strongest first, then the sharpened, the smallest, and the one that needs no ξ. */
export function worstFirst(a: Finding, b: Finding): number {
  return (
    strengthOf(b).compare(strengthOf(a)) ||
    Number(!a.limit) - Number(!b.limit) ||
    a.instance.jobs.length - b.instance.jobs.length ||
    Number(!!a.family) - Number(!!b.family)
  );
}

/** The theorem that this finding contradicts, which means a bug or a discovery. */
export function contradictedBound(finding: Finding): ProvenBound | undefined {
  const bound = provenUpperBound(finding.policy, finding.instance.machines);
  return bound?.ratio.lt(strengthOf(finding)) ? bound : undefined;
}

/** The machine of each job in a schedule. A killed job counts where it completed. */
export function assignmentOf(schedule: readonly Stint<unknown>[]): number[] {
  const machineOf: number[] = [];
  for (const { job, machine, killed } of schedule) if (!killed) machineOf[job] = machine;
  return machineOf;
}

/** The finding's jobs in order of arrival, with the offline machine of each. */
export function sortedWithAssignment(finding: Finding): { instance: Instance; machineOf: number[] } {
  const { machines, jobs } = instanceFromJson(finding.instance);
  const order = arrivalOrder(jobs);
  const machineOf = assignmentOf(finding.optSchedule);
  return { instance: { machines, jobs: order.map((job) => jobs[job]) }, machineOf: order.map((job) => machineOf[job]) };
}
