import type { Scoring } from '../search/tools.js';

/** One swept parameter. Numbers are exact text. */
export interface Axis {
  name: string;
  /** Ascending. */
  values: string[];
}

/** Everything that decides what a run does. It is stored as the run's `config`. */
export interface Plan {
  kind: 'hunt' | 'check' | 'sweep';
  policy: { name: string; hash?: string };
  /** In a sweep, the axes override some of these. */
  params: Record<string, string>;
  machines: number[];
  maxJobs?: number;
  grid: Axis[];
  /** How many times a sweep zooms in. */
  refine: number;
  /** A hunt or a check stops here. A sweep only marks the cells that reach it. */
  threshold?: string;
  seed: string;
  /** How many epochs may be under way at once. */
  islands: number;
  scoring: Scoring;
  cold: boolean;
  seconds?: number;
  candidates?: number;
}

export function defaultMaxJobs(machines: number): number {
  return Math.max(8, 2 * machines + 4);
}

/** The parameters that are the same in every cell. */
export function fixedParams({ params, grid }: Plan): Record<string, string> {
  return Object.fromEntries(Object.entries(params).filter(([name]) => !grid.some((axis) => axis.name === name)));
}
