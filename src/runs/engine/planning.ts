// Checks of the options that several kinds of run share, for turning them into a plan and a setup.

import { randomInt } from 'node:crypto';
import { at, InputError } from '../../core/errors.js';
import { checkedSeconds, LIMITS, wholeNumber } from '../../core/limits.js';
import { parseQuantity } from '../../core/model/instance.js';
import type { RunPlan } from '../../store/runs.js';
import { usableCores } from '../executors/cores.js';
import type { Setup } from './engine.js';
import type { MachineCounts, RunOptions, SearchOptions } from './options.js';

const DEFAULT_ISLANDS = 8;
const CLUSTER_ISLANDS = 32;
const REPEATABLE_SEARCHES = 4;

export function checkedWorkers(workers: number | undefined): number {
  return wholeNumber('workers', workers ?? Math.min(LIMITS.workers, usableCores()), 1, LIMITS.workers);
}

export function checkedRatio(ratio: string | number | undefined): string | undefined {
  return ratio === undefined ? undefined : at('the target ratio', () => String(parseQuantity(ratio)));
}

export function checkedMachines(machines: number | readonly number[] | undefined): number[] {
  const counts = [...new Set([machines ?? 2].flat())].map((count) =>
    wholeNumber('machines', count, 1, LIMITS.searchMachines),
  );
  if (counts.length === 0) throw new InputError('give at least one number of machines');
  return counts.sort((a, b) => a - b);
}

/** The machines of a search, which may also be asked about any number. */
export function searchedMachines(machines: MachineCounts | undefined): Pick<RunPlan, 'machines' | 'anyMachines'> {
  return machines === 'any'
    ? { machines: [LIMITS.searchMachines], anyMachines: true }
    : { machines: checkedMachines(machines) };
}

export function setupOf({ workers, redis, signal, onProgress, onNotice }: RunOptions): Setup {
  return { workers: checkedWorkers(workers), redis, signal, onProgress, onNotice };
}

export function budgetOf({ seconds, candidates }: RunOptions): Pick<RunPlan, 'seconds' | 'candidates'> {
  return {
    seconds: checkedSeconds(seconds),
    candidates:
      candidates === undefined ? undefined : wholeNumber('candidates', candidates, 1, Number.MAX_SAFE_INTEGER),
  };
}

/** The part of a plan that every kind of run has. `defaultSeconds` applies if no other limit is given. */
export function basicsOf(
  options: SearchOptions,
  setup: Setup,
  defaultSeconds?: number,
): Omit<RunPlan, 'kind' | 'policy' | 'params' | 'machines'> {
  const { seconds, candidates } = budgetOf(options);
  // A repeatable run must not depend on the machine that it starts on.
  const fitting = setup.redis === undefined ? Math.max(DEFAULT_ISLANDS, 2 * setup.workers) : CLUSTER_ISLANDS;
  const islands = options.islands ?? (candidates === undefined ? fitting : DEFAULT_ISLANDS);
  return {
    seed: String(options.seed ?? randomInt(1e9)),
    islands: wholeNumber('islands', islands, 1, LIMITS.islands),
    seconds: seconds ?? (candidates === undefined ? defaultSeconds : undefined),
    candidates,
  };
}

/** One long search gets further than several short ones side by side, so a hunt has no more islands than keep its threads busy. */
export function withFewIslands<Options extends SearchOptions>(options: Options, { workers, redis }: Setup): Options {
  const fitting = redis === undefined ? workers : CLUSTER_ISLANDS;
  return { ...options, islands: options.islands ?? (options.candidates === undefined ? fitting : REPEATABLE_SEARCHES) };
}

export function checkGivenOnce(varied: readonly { name: string }[], fixed: object, verb: string): void {
  const names = varied.map(({ name }) => name);
  const twice = names.find((name, index) => Object.hasOwn(fixed, name) || names.indexOf(name) < index);
  if (twice) throw new InputError(`the parameter ${twice} is given twice; ${verb} it once, or fix it with --param`);
}
