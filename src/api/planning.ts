import { randomInt } from 'node:crypto';
import { at, InputError, quoted } from '../errors.js';
import type { Progress } from '../hunt/coordinator.js';
import { gridPoints, parseAxis } from '../hunt/grid.js';
import type { Axis, Plan } from '../hunt/plan.js';
import { LIMITS, wholeNumber } from '../limits.js';
import { parseQuantity } from '../model/instance.js';
import { makeTarget, type Program } from '../policies/target.js';
import { checkedSeconds, checkedWorkers, type DatabaseOptions, type NoticeOptions } from './options.js';
import type { PolicyOptions } from './policy.js';

/** Where and for how long a run works. It stops at whichever limit comes first. */
export interface RunOptions extends DatabaseOptions, NoticeOptions {
  seconds?: number;
  /** With this limit and a seed, the result is the same on any number of workers. */
  candidates?: number;
  /** Threads on this machine. The default is one for each core. */
  workers?: number;
  /** Queues the work on this Redis for `worker` processes. */
  redis?: string;
  /** Saves and stops. The run can be resumed. */
  signal?: AbortSignal;
  /** `policy` is the file that `resume` will have to be given, where the run could not record it. */
  onStart?(start: { run: number; seed: string; islands: number; policy?: string }): void;
  onProgress?(progress: Progress): void;
}

export interface SearchOptions extends RunOptions, PolicyOptions {
  /** The default is 2m + 4, and at least 8. */
  maxJobs?: number;
  /** Drawn at random if absent. */
  seed?: string | number;
  islands?: number;
  /** `exact` solves OPT at every step of the local search, which is slower. */
  scoring?: 'screened' | 'exact';
  /** Start from random instances only: no catalogue, and nothing from the database. */
  cold?: boolean;
}

export interface Aim {
  kind: Plan['kind'];
  machines: number | readonly number[] | undefined;
  threshold?: string | number;
  grid?: readonly string[];
  refine?: number;
}

const DEFAULT_SECONDS = { hunt: 10, check: 10, sweep: 60 };
const DEFAULT_ISLANDS = 8;
const CLUSTER_ISLANDS = 32;
const MOST_REFINEMENTS = 8;

export function checkedCandidates(candidates: number | undefined): number | undefined {
  return candidates === undefined ? undefined : wholeNumber('candidates', candidates, 1, Number.MAX_SAFE_INTEGER);
}

export function checkedRatio(ratio: string | number | undefined): string | undefined {
  return ratio === undefined ? undefined : at('the target ratio', () => String(parseQuantity(ratio)));
}

export function makePlan(program: Program, aim: Aim, options: SearchOptions): Plan {
  const { kind } = aim;
  const { maxJobs, scoring = 'screened', params = {} } = options;
  const machines = [...new Set([aim.machines ?? 2].flat())].map((count) =>
    wholeNumber('machines', count, 1, LIMITS.searchMachines),
  );
  if (machines.length === 0) throw new InputError('give at least one number of machines');
  if (scoring !== 'screened' && scoring !== 'exact')
    throw new InputError(`unknown scoring ${quoted(scoring)}; choose screened or exact`);
  const grid = kind === 'sweep' ? checkedGrid(aim.grid ?? [], params, machines.length) : [];
  const [{ id }] = gridPoints({}, grid).map((point) => makeTarget(program, { ...params, ...point }));
  const candidates = checkedCandidates(options.candidates);
  const threshold = checkedRatio(aim.threshold);
  const hasLimit = candidates !== undefined || (kind === 'hunt' && threshold !== undefined);
  // A repeatable run must not depend on the machine that it starts on.
  const fitting =
    options.redis === undefined ? Math.max(DEFAULT_ISLANDS, 2 * checkedWorkers(options.workers)) : CLUSTER_ISLANDS;
  return {
    kind,
    policy: { name: id.name, ...(id.hash ? { hash: id.hash } : {}) },
    params: id.params,
    machines: machines.sort((a, b) => a - b),
    maxJobs: maxJobs === undefined ? undefined : wholeNumber('max-jobs', maxJobs, 1, LIMITS.searchJobs),
    grid,
    refine: wholeNumber('refine', aim.refine ?? 0, 0, MOST_REFINEMENTS),
    threshold,
    seed: String(options.seed ?? randomInt(1e9)),
    islands: wholeNumber(
      'islands',
      options.islands ?? (candidates === undefined ? fitting : DEFAULT_ISLANDS),
      1,
      LIMITS.islands,
    ),
    scoring,
    cold: options.cold ?? false,
    seconds: checkedSeconds(options.seconds) ?? (hasLimit ? undefined : DEFAULT_SECONDS[kind]),
    candidates,
  };
}

function checkedGrid(texts: readonly string[], fixed: object, machineCounts: number): Axis[] {
  if (texts.length < 1 || texts.length > 2)
    throw new InputError('a sweep takes one or two grids, such as --grid alpha=0.1:0.3:0.05');
  const grid = texts.map(parseAxis);
  const twice = grid.find(({ name }, index) => Object.hasOwn(fixed, name) || (index > 0 && name === grid[0].name));
  if (twice) throw new InputError(`the parameter ${twice.name} is given twice; sweep it once, or fix it with --param`);
  const cells = grid.reduce((product, axis) => product * axis.values.length, machineCounts);
  if (cells > LIMITS.cells)
    throw new InputError(`the sweep has ${cells} cells, more than the limit of ${LIMITS.cells}`);
  return grid;
}
