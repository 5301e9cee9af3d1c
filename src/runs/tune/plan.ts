import type { Space } from '../../engines/instance-search/counts.js';
import type { GenomeData } from '../../engines/instance-search/genome.js';
import type { RunPlan, RunRow } from '../../store/runs.js';
import { firstMaxJobs } from '../hunt/plan.js';
import { type Point, type Range, textsAt } from './range.js';

/** The plan of a search for the best parameters. The ranges override `params`. */
export interface TunePlan extends RunPlan {
  kind: 'tune';
  ranges: Range[];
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

/** The space that holds these instances, whose hunts may have widened, and those of every number of machines. */
export function widestSpace(plan: TunePlan, pool: readonly GenomeData[]): Space {
  const machines = Math.max(...plan.machines);
  return { machines, maxJobs: Math.max(firstMaxJobs(plan, machines), ...pool.map(({ size }) => size.length)) };
}

export function isTuning(run: RunRow): run is RunRow<TunePlan> {
  return run.plan.kind === 'tune';
}
