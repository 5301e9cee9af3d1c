import type { SearchOptions } from '../runs/engine/options.js';
import { planHunt } from '../runs/engine/planning.js';
import type { CheckResult, HuntResult, SweepResult } from '../runs/hunt/result.js';
import { start } from '../runs/start.js';

export interface HuntOptions extends SearchOptions {
  /** The default is 2. */
  machines?: number;
  /** Stop once a certified ratio or an exact limit reaches this. */
  stopAt?: string | number;
}

export interface CheckOptions extends SearchOptions {
  machines?: number | readonly number[];
  threshold: string | number;
}

export interface SweepOptions extends SearchOptions {
  machines?: number | readonly number[];
  /** One or two of `'alpha=0.1:0.3:0.05'` or `'alpha=0.1,0.2,1/3'`. */
  grid: readonly string[];
  /** How many times to halve the step around the best cell. */
  refine?: number;
  threshold?: string | number;
}

/** Searches for the worst instance of a policy, and stores what it finds. */
export async function hunt(options: HuntOptions = {}): Promise<HuntResult> {
  return start(
    await planHunt({ kind: 'hunt', machines: options.machines, threshold: options.stopAt }, options),
    options,
  );
}

/** Tries to refute that a policy stays below a ratio. */
export async function check(options: CheckOptions): Promise<CheckResult> {
  const { machines, threshold } = options;
  return start(await planHunt({ kind: 'check', machines, threshold }, options), options);
}

/** Hunts over a grid of parameters. The budget is for the whole grid. */
export async function sweep(options: SweepOptions): Promise<SweepResult> {
  const { machines, threshold, grid, refine } = options;
  return start(await planHunt({ kind: 'sweep', machines, threshold, grid, refine }, options), options);
}
