import { type ExactNumber, exactNumber, type Finding, strengthOf } from '../../core/findings/finding.js';
import type { InstanceJson } from '../../core/model/instance.js';
import { readBack } from '../../core/numbers/parse.js';
import { loadCheckpoint } from '../../store/checkpoints.js';
import type { Database } from '../../store/database.js';
import { jobsProved } from '../../store/proofs.js';
import type { RunRow } from '../../store/runs.js';
import { basicsOfOutcome, type Outcome } from '../engine/kind.js';
import { cellsWithResults, type SweepCell } from '../hunt/cells.js';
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
  best: Finding;
  /** A side is missing where nothing worse is known up to the end of the range. */
  pins: Pin[];
}

/** A choice as it is shown, with the tuned parameters as decimals. */
export function writtenParams({ ranges }: TunePlan, params: Record<string, string>): Record<string, string> {
  const decimals = ranges.map((range) => [range.name, decimalOf(range, readBack(params[range.name]))]);
  return { ...params, ...Object.fromEntries(decimals) };
}

export function tunedOf(plan: TunePlan, [winner, ...others]: readonly SweepCell[]): Tuned {
  const pins = others.flatMap(({ params, best: finding }): Pin[] => {
    const range = plan.ranges.find(({ name }) => params[name] !== winner.params[name]);
    if (!range) return [];
    const value = readBack(params[range.name]);
    const side = value.lt(readBack(winner.params[range.name])) ? 'below' : 'above';
    const ratio = exactNumber(strengthOf(finding));
    return [{ param: range.name, side, value: decimalOf(range, value), ratio, finding }];
  });
  return { params: writtenParams(plan, winner.params), best: winner.best, pins };
}

export interface TuneResult extends Outcome, Tuned {
  /** No instance of at most this many jobs is worse than `best`. */
  provedUpTo: number;
  /** False if the winner proved clearly worse than it had looked, too late for another choice. Then go on. */
  settled: boolean;
  /** Choices on which the policy fails, each with its trigger: all that were hunted, and one screened for each cause. */
  setAside: { params: Record<string, string>; message: string; instance: InstanceJson | null }[];
  effort: {
    /** The choices that were tried on the pool of bad instances, and those that were hunted. */
    screened: number;
    attacked: number;
    /** How often the policy failed on one of them. */
    failed: number;
    /** Of the winner's own hunt. The seconds are those of one thread. */
    candidates: number;
    seconds: number;
  };
}

export function tuneOutcomeOf(db: Database, run: RunRow<TunePlan>): TuneResult {
  const cells = cellsWithResults(db, run);
  const [{ best, machines, candidates, seconds }] = cells;
  const {
    screened = 0,
    attacked = 0,
    proposed = 1,
    mishaps,
  } = (loadCheckpoint(db, run.id).get(TUNE_PART) ?? {}) as Partial<TuneState>;
  return {
    ...basicsOfOutcome(run),
    ...tunedOf(run.plan, cells),
    provedUpTo: jobsProved(db, best.policy, machines, (supremum) => supremum.le(strengthOf(best))),
    settled: strengthOf(best).toNumber() <= proposed + CLEARLY,
    setAside: (mishaps?.failures ?? []).map(({ point, message, instance = null }) => ({
      params: writtenParams(run.plan, paramsAt(run.plan, point)),
      message,
      instance,
    })),
    effort: { screened, attacked, failed: mishaps?.failed ?? 0, candidates, seconds },
  };
}
