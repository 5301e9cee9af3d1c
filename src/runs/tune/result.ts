import { InputError, RunError } from '../../core/errors.js';
import { type ExactNumber, exactNumber, type Finding, paramsKey, strengthOf } from '../../core/findings/finding.js';
import type { InstanceJson } from '../../core/model/instance.js';
import { readBack } from '../../core/numbers/parse.js';
import { checkpointPart } from '../../store/checkpoints.js';
import type { Database } from '../../store/database.js';
import { jobsProved } from '../../store/proofs.js';
import type { RunRow } from '../../store/runs.js';
import { basicsOfOutcome, type Outcome } from '../engine/kind.js';
import { type Extent, extentOf } from '../hunt/by-machines.js';
import { cellsWithResults, type SweepCell } from '../hunt/cells.js';
import { settledSpace } from '../hunt/convergence.js';
import { cellCovering } from '../hunt/plan.js';
import type { Cell } from '../hunt/state.js';
import type { Mishaps } from './guard.js';
import { CLEARLY, paramsAt, type TunePlan } from './plan.js';
import { decimalOf } from './range.js';
import { TUNE_PART, type TuneState } from './state.js';

/** A worse case that appears if one parameter moves to `value`. */
export interface Pin {
  param: string;
  side: 'below' | 'above';
  value: string;
  ratio: ExactNumber;
  finding: Finding;
}

export interface Tuned {
  /** All of the policy's parameters. The tuned ones are decimals, unless a default such as 1/3 beats them. */
  params: Record<string, string>;
  /** The worst over all numbers of machines. */
  best: Finding;
  /** A side is missing where nothing worse is known up to the end of the range. */
  pins: Pin[];
  /** Only if there are several numbers of machines, or any. Ascending. */
  byMachines?: {
    machines: number;
    best: Finding;
    /** On these machines, no instance of at most this many jobs is worse than this entry's `best`. */
    provedUpTo: number;
    maxJobs: number;
    candidates: number;
  }[];
}

/** A choice as it is shown, with the tuned parameters as decimals. */
export function writtenParams({ ranges }: TunePlan, params: Record<string, string>): Record<string, string> {
  const decimals = ranges.map((range) => [range.name, decimalOf(range, readBack(params[range.name]))]);
  return { ...params, ...Object.fromEntries(decimals) };
}

function winningCells(cells: readonly SweepCell[]): SweepCell[] {
  return cells.filter(({ params }) => paramsKey(params) === paramsKey(cells[0].params));
}

function provedOn(db: Database, machines: number, worst: Finding): number {
  return jobsProved(db, worst.policy, machines, (supremum) => supremum.le(strengthOf(worst)));
}

function tunedOf(db: Database, plan: TunePlan, cells: readonly SweepCell[]): Tuned {
  const [winner, ...others] = cells;
  const pins = others.flatMap(({ params, best: finding }): Pin[] => {
    const range = plan.ranges.find(({ name }) => params[name] !== winner.params[name]);
    if (!range) return [];
    const value = readBack(params[range.name]);
    const side = value.lt(readBack(winner.params[range.name])) ? 'below' : 'above';
    const ratio = exactNumber(strengthOf(finding));
    return [{ param: range.name, side, value: decimalOf(range, value), ratio, finding }];
  });
  const tuned = { params: writtenParams(plan, winner.params), best: winner.best, pins };
  if (plan.machines.length === 1 && !plan.anyMachines) return tuned;
  const byMachines = winningCells(cells).map(({ machines, best, maxJobs, candidates }) => ({
    machines,
    best,
    provedUpTo: provedOn(db, machines, best),
    maxJobs,
    candidates,
  }));
  return { ...tuned, byMachines: byMachines.sort((a, b) => a.machines - b.machines) };
}

export interface TuneResult extends Outcome, Tuned {
  /** No instance of at most this many jobs is worse than `best`, on any of the numbers of machines. */
  provedUpTo: number;
  /**
   * True if the winner's own hunt has settled on every number of machines, and it did not prove clearly worse than it
   * had looked, too late for another choice. Otherwise go on.
   */
  settled: boolean;
  /** The numbers of machines on which the winner's own hunt has not settled. */
  unsettled: number[];
  /** Present if the run was about any number of machines. */
  anyMachines?: Extent;
  /** Present if the policy has a time scale of its own, so that the search has tried it at one scale only. */
  ownScale?: true;
  /** Choices on which the policy fails, each with its trigger: all that were hunted, and one screened for each cause. */
  setAside: { params: Record<string, string>; message: string; instance: InstanceJson | null }[];
  effort: {
    /** The choices that were tried on the pool of bad instances, and those that were hunted. */
    screened: number;
    attacked: number;
    /** How often the policy failed on one of them. */
    failed: number;
    /** Of the winner's own hunts. The seconds are those of one thread. */
    candidates: number;
    seconds: number;
  };
}

/** The checkpoint holds the hunts of the choice under attack. An earlier choice was dropped before its own settled. */
function unsettledIn(db: Database, plan: TunePlan, cells: readonly SweepCell[], checkpoint: Checkpoint): number[] {
  const hasSettled = ({ params, machines, best }: SweepCell): boolean => {
    const hunt = checkpoint<Cell>(`cell/${cellCovering(plan, machines)}`);
    if (!hunt || paramsKey(hunt.params) !== paramsKey(params)) return false;
    return settledSpace(hunt, best, provedOn(db, machines, best), plan) !== undefined;
  };
  const settled = winningCells(cells).filter(hasSettled);
  if (plan.anyMachines) return hasSettled(cells[0]) ? [] : [cells[0].machines];
  return plan.machines.filter((count) => !settled.some(({ machines }) => machines === count));
}

/** That of a run that was merged from another database is empty. */
type Checkpoint = <State>(part: string) => State | undefined;

function stateIn(checkpoint: Checkpoint): Partial<TuneState> {
  return checkpoint<TuneState>(TUNE_PART) ?? {};
}

function setAsideIn(plan: TunePlan, mishaps: Mishaps | undefined): TuneResult['setAside'] {
  return (mishaps?.failures ?? []).map(({ point, message, instance = null }) => ({
    params: writtenParams(plan, paramsAt(plan, point)),
    message,
    instance,
  }));
}

export type TuneReport = Tuned & Pick<TuneResult, 'settled' | 'unsettled' | 'setAside'>;

function reportFrom(db: Database, plan: TunePlan, cells: readonly SweepCell[], checkpoint: Checkpoint): TuneReport {
  const { proposed = 1, mishaps } = stateIn(checkpoint);
  const unsettled = unsettledIn(db, plan, cells, checkpoint);
  const isBroken = strengthOf(cells[0].best).toNumber() > proposed + CLEARLY;
  const settled = unsettled.length === 0 && !isBroken;
  return { ...tunedOf(db, plan, cells), settled, unsettled, setAside: setAsideIn(plan, mishaps) };
}

export function tuneReportOf(db: Database, run: RunRow<TunePlan>, cells: readonly SweepCell[]): TuneReport {
  try {
    return reportFrom(db, run.plan, cells, (part) => checkpointPart(db, run.id, part));
  } catch (error) {
    // A damaged checkpoint must not cost the report of a whole database.
    if (error instanceof InputError) return reportFrom(db, run.plan, cells, () => undefined);
    throw error;
  }
}

export function tuneOutcomeOf(db: Database, run: RunRow<TunePlan>): TuneResult {
  const cells = cellsWithResults(db, run);
  const [{ best }] = cells;
  // Earlier releases stored a winner however short its hunt.
  if (!winningCells(cells).every(({ searched }) => searched))
    throw new RunError(`run ${run.id} has hunted no choice; continue with "adversary resume ${run.id} --time T"`);
  const total = (key: 'candidates' | 'seconds'): number =>
    winningCells(cells)
      .slice(0, run.plan.machines.length)
      .reduce((sum, cell) => sum + cell[key], 0);
  const checkpoint: Checkpoint = (part) => checkpointPart(db, run.id, part);
  const { screened = 0, attacked = 0, mishaps } = stateIn(checkpoint);
  return {
    ...basicsOfOutcome(run),
    ...reportFrom(db, run.plan, cells, checkpoint),
    provedUpTo: run.plan.anyMachines
      ? 0
      : Math.min(...run.plan.machines.map((machines) => provedOn(db, machines, best))),
    ...(run.plan.anyMachines && { anyMachines: extentOf(checkpoint<Cell>('cell/0'), best) }),
    ...(run.plan.ownScale && { ownScale: true }),
    effort: {
      screened,
      attacked,
      failed: mishaps?.failed ?? 0,
      candidates: total('candidates'),
      seconds: total('seconds'),
    },
  };
}
