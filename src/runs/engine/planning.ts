// The one place where the options of a run are checked, and become its plan and its setup.

import { randomInt } from 'node:crypto';
import { policySource } from '../../api/policy.js';
import { at, InputError, quoted } from '../../core/errors.js';
import { checkedSeconds, LIMITS, wholeNumber } from '../../core/limits.js';
import { parseQuantity } from '../../core/model/instance.js';
import { parameterOf } from '../../core/policies/parameters.js';
import { makeTarget } from '../../core/policies/target.js';
import { type ProgramSource, programFrom } from '../../core/policies/user-program.js';
import { MOST_BATCHES, MOST_JOBS, MOST_MACHINES } from '../../engines/game-search/tree.js';
import type { RunPlan, RunRow } from '../../store/runs.js';
import { type BoundPlan, EVERY_POLICY } from '../bound/plan.js';
import { usableCores } from '../executors/cores.js';
import { gridPoints, parseAxis } from '../hunt/grid.js';
import { type Axis, defaultMaxJobs, type Plan } from '../hunt/plan.js';
import type { ProofPlan } from '../prove/proof-run.js';
import type { TunePlan } from '../tune/plan.js';
import { parseRange, textsAt } from '../tune/range.js';
import type { Setup } from './engine.js';
import type {
  BoundSearchOptions,
  ProveOptions,
  ResumeOptions,
  RunOptions,
  SearchOptions,
  TuneOptions,
} from './options.js';

/** A run that is ready to start. */
export interface Planned {
  plan: RunPlan;
  source?: ProgramSource;
  setup: Setup;
}

/** What a resumed run is asked to do. `revise` is absent if it only has to use up its budget. */
export interface Resumption {
  setup: Setup;
  revise?(run: RunRow): RunPlan;
}

export interface Aim {
  kind: Plan['kind'];
  machines: number | readonly number[] | undefined;
  threshold?: string | number;
  grid?: readonly string[];
  refine?: number;
  rivals?: string[];
}

const DEFAULT_SECONDS = { hunt: 10, check: 10, sweep: 60, tune: 60, bound: 10 };
const DEFAULT_BATCHES = 12;
const DEFAULT_ISLANDS = 8;
const CLUSTER_ISLANDS = 32;
const MOST_REFINEMENTS = 8;

export function checkedWorkers(workers: number | undefined): number {
  return wholeNumber('workers', workers ?? Math.min(LIMITS.workers, usableCores()), 1, LIMITS.workers);
}

function checkedRatio(ratio: string | number | undefined): string | undefined {
  return ratio === undefined ? undefined : at('the target ratio', () => String(parseQuantity(ratio)));
}

function checkedMachines(machines: Aim['machines']): number[] {
  const counts = [...new Set([machines ?? 2].flat())].map((count) =>
    wholeNumber('machines', count, 1, LIMITS.searchMachines),
  );
  if (counts.length === 0) throw new InputError('give at least one number of machines');
  return counts.sort((a, b) => a - b);
}

function setupOf({ workers, redis, signal, onProgress, onNotice }: RunOptions): Setup {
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
function basicsOf(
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

export async function planHunt(aim: Aim, options: SearchOptions): Promise<Planned> {
  const { kind } = aim;
  const { maxJobs, scoring = 'screened', params = {} } = options;
  if (kind === 'hunt' && Array.isArray(aim.machines))
    throw new InputError('a hunt takes one number of machines; check and sweep take several');
  if (kind === 'check' && aim.threshold === undefined) throw new InputError('a check needs a threshold, such as 3/2');
  if (scoring !== 'screened' && scoring !== 'exact')
    throw new InputError(`unknown scoring ${quoted(scoring)}; choose screened or exact`);
  const source = await policySource(options.policy);
  const machines = checkedMachines(aim.machines);
  const grid = kind === 'sweep' ? checkedGrid(aim.grid ?? [], params, machines.length) : [];
  for (const axis of grid) if (programFrom(source).policy.params?.[axis.name]?.integer) axis.integer = true;
  const [{ id }] = gridPoints({}, grid).map((point) => makeTarget(programFrom(source), { ...params, ...point }));
  const { params: values, ...policy } = id;
  const threshold = checkedRatio(aim.threshold);
  const setup = setupOf(options);
  const plan: Plan = {
    ...{ kind, policy, params: values, machines, grid, threshold, scoring, cold: options.cold ?? false },
    maxJobs: maxJobs === undefined ? undefined : wholeNumber('max-jobs', maxJobs, 1, LIMITS.searchJobs),
    rivals: aim.rivals,
    refine: wholeNumber('refine', aim.refine ?? 0, 0, MOST_REFINEMENTS),
    ...basicsOf(options, setup, kind === 'hunt' && threshold !== undefined ? undefined : DEFAULT_SECONDS[kind]),
  };
  return { plan, source, setup };
}

export async function planProof(options: ProveOptions): Promise<Planned> {
  if (Array.isArray(options.machines)) throw new InputError('a proof takes one number of machines');
  const source = await policySource(options.policy);
  const { params, ...policy } = makeTarget(programFrom(source), options.params).id;
  const setup = setupOf(options);
  const plan: ProofPlan = {
    ...{
      kind: 'prove',
      policy,
      params,
      machines: checkedMachines(options.machines),
      atMost: checkedRatio(options.atMost),
    },
    maxJobs: wholeNumber('max-jobs', options.maxJobs, 1, LIMITS.proofJobs),
    // A proof draws nothing at random.
    ...basicsOf({ ...options, seed: '-' }, setup),
  };
  return { plan, source, setup };
}

export function planBound(options: BoundSearchOptions): Planned {
  if (options.machines === 1)
    throw new InputError('on one machine a policy that never idles is optimal, so there is no bound to find');
  const machines = wholeNumber('machines', options.machines ?? 2, 2, MOST_MACHINES);
  const setup = setupOf(options);
  const plan: BoundPlan = {
    ...{ kind: 'bound', policy: EVERY_POLICY, params: {}, machines: [machines], cold: options.cold ?? false },
    maxJobs: wholeNumber('max-jobs', options.maxJobs ?? Math.min(MOST_JOBS, 4 * machines + 6), 1, MOST_JOBS),
    maxBatches: wholeNumber('max-batches', options.maxBatches ?? DEFAULT_BATCHES, 1, MOST_BATCHES),
    ...basicsOf(options, setup, DEFAULT_SECONDS.bound),
  };
  return { plan, setup };
}

export async function planTune(options: TuneOptions): Promise<Planned> {
  const { range = [], params: fixed = {} } = options;
  if (Array.isArray(options.machines)) throw new InputError('tune takes one number of machines');
  if (range.length < 1 || range.length > LIMITS.tunedParams)
    throw new InputError(`tune takes 1 to ${LIMITS.tunedParams} ranges, such as --range alpha=0.1:0.4`);
  const source = await policySource(options.policy);
  const program = programFrom(source);
  const ranges = range.map((text) => parseRange(text, (name) => parameterOf(program.name, program.policy, name)));
  checkGivenOnce(ranges, fixed, 'tune');
  const { params, ...policy } = makeTarget(program, {
    ...fixed,
    ...textsAt(
      ranges,
      ranges.map(({ low }) => low),
    ),
  }).id;
  const machines = checkedMachines(options.machines);
  const setup = setupOf(options);
  const plan: TunePlan = {
    ...{ kind: 'tune', policy, params, machines, ranges, cold: options.cold ?? false },
    maxJobs: wholeNumber('max-jobs', options.maxJobs ?? defaultMaxJobs(machines[0]), 1, LIMITS.searchJobs),
    ...basicsOf(options, setup, DEFAULT_SECONDS.tune),
  };
  return { plan, source, setup };
}

export function planResumption(options: ResumeOptions): Resumption {
  const more = budgetOf(options);
  const stopAt = checkedRatio(options.stopAt);
  const revise = ({ id, plan, status, seconds, candidates }: RunRow<RunPlan & { threshold?: string }>): RunPlan => {
    if (stopAt && plan.kind !== 'hunt') throw new InputError(`--stop-at is for hunts, and run ${id} is a ${plan.kind}`);
    return {
      ...plan,
      seconds: more.seconds && seconds + more.seconds,
      candidates: more.candidates && candidates + more.candidates,
      ...(plan.kind === 'hunt' ? { threshold: stopAt ?? (status === 'finished' ? undefined : plan.threshold) } : {}),
    };
  };
  return { setup: setupOf(options), revise: (more.seconds ?? more.candidates ?? stopAt) ? revise : undefined };
}

function checkedGrid(texts: readonly string[], fixed: object, machineCounts: number): Axis[] {
  if (texts.length < 1 || texts.length > 2)
    throw new InputError('a sweep takes one or two grids, such as --grid alpha=0.1:0.3:0.05');
  const grid = texts.map(parseAxis);
  checkGivenOnce(grid, fixed, 'sweep');
  const cells = grid.reduce((product, axis) => product * axis.values.length, machineCounts);
  if (cells > LIMITS.cells)
    throw new InputError(`the sweep has ${cells} cells, more than the limit of ${LIMITS.cells}`);
  return grid;
}

function checkGivenOnce(varied: readonly { name: string }[], fixed: object, verb: string): void {
  const names = varied.map(({ name }) => name);
  const twice = names.find((name, index) => Object.hasOwn(fixed, name) || names.indexOf(name) < index);
  if (twice) throw new InputError(`the parameter ${twice} is given twice; ${verb} it once, or fix it with --param`);
}
