import type { RunPlan, RunRow } from '../../store/runs.js';
import { type Point, type Range, textsAt } from './range.js';

/** The plan of a search for the best parameters. It has one number of machines, and the ranges override `params`. */
export interface TunePlan extends RunPlan {
  kind: 'tune';
  ranges: Range[];
  maxJobs: number;
  cold: boolean;
}

/** Ratios this close are as good as each other, and the shorter decimals or the longer hunt then win. */
export const TOLERANCE = 1e-4;

export const CLEARLY = 3 * TOLERANCE;

export function paramsAt({ params, ranges }: TunePlan, point: Point): Record<string, string> {
  return { ...params, ...textsAt(ranges, point) };
}

export function isTuning(run: RunRow): run is RunRow<TunePlan> {
  return run.plan.kind === 'tune';
}
