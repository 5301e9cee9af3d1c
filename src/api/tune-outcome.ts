import { strengthOf } from '../core/findings/finding.js';
import type { InstanceJson } from '../core/model/instance.js';
import { basicsOfOutcome, cellsWithResults, jobsProved, type Outcome } from '../runs/hunt/result.js';
import { CLEARLY, paramsAt, type TunePlan } from '../runs/tune/plan.js';
import { type Tuned, tunedOf, writtenParams } from '../runs/tune/result.js';
import { TUNE_PART, type TuneState } from '../runs/tune/state.js';
import { loadCheckpoint } from '../store/checkpoints.js';
import type { Database } from '../store/database.js';
import type { RunRow } from '../store/runs.js';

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
