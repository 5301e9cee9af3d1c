import type { Space } from '../../engines/instance-search/admission.js';
import type { RunPlan, RunRow } from '../../store/runs.js';
import { defaultMaxJobs } from '../hunt/plan.js';
import { type Point, type Range, textsAt } from './range.js';

/** The plan of a search for the best parameters. The ranges override `params`. */
export interface TunePlan extends RunPlan {
  kind: 'tune';
  ranges: Range[];
  maxJobs?: number;
  cold: boolean;
  /** As in the plan of a hunt. */
  ownScale?: true;
}

/** Ratios this close are as good as each other, and the shorter decimals or the longer hunt then win. */
export const TOLERANCE = 1e-4;

export const CLEARLY = 3 * TOLERANCE;

export function paramsAt({ params, ranges }: TunePlan, point: Point): Record<string, string> {
  return { ...params, ...textsAt(ranges, point) };
}

export function maxJobsOn({ maxJobs }: TunePlan, machines: number): number {
  return maxJobs ?? defaultMaxJobs(machines);
}

/** The space that holds the instances of every number of machines. */
export function widestSpace(plan: TunePlan): Space {
  const machines = Math.max(...plan.machines);
  return { machines, maxJobs: maxJobsOn(plan, machines) };
}

export function isTuning(run: RunRow): run is RunRow<TunePlan> {
  return run.plan.kind === 'tune';
}
