import { RunError } from '../../core/errors.js';
import { type ExactNumber, exactNumber, type Finding, strengthOf, worstFirst } from '../../core/findings/finding.js';
import type { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import type { Gap } from '../../engines/game-rules/bound.js';
import type { Database } from '../../store/database.js';
import { longestProof } from '../../store/proofs.js';
import type { RunRow } from '../../store/runs.js';
import { bestLooking, resultCells, type SweepCell } from './cells.js';
import { type Convergence, convergenceOf } from './convergence.js';
import type { Axis, Plan } from './plan.js';
import { worseStored } from './stored.js';

export interface Outcome {
  run: number;
  seed: string;
  candidates: number;
  seconds: number;
  /** It was stopped by a signal, and can be resumed. */
  interrupted: boolean;
}

export interface HuntResult extends Outcome {
  best: Finding;
  /** No instance of at most this many jobs is worse than `best`; for a check, none reaches the threshold. */
  provedUpTo: number;
  /** For the machine count of `best`. */
  convergence: Convergence;
  /** A worse finding that the database holds, which `cold` or the limit on jobs left out. */
  worseStored: { id: string; machines: number; jobs: number; ratio: ExactNumber } | null;
}

export interface CheckResult extends HuntResult {
  /** `not-refuted` is evidence, not proof. */
  verdict: 'refuted' | 'not-refuted';
  threshold: ExactNumber;
  /** The threshold minus the best ratio or limit. */
  margin: ExactNumber;
  searched: { machines: number; maxJobs: number; candidates: number; ratio: ExactNumber; provedUpTo: number }[];
  /** Proven bounds that settle the question, whatever the search found. */
  theorems: { machines: number; staysBelow: boolean; bound: ExactNumber; source: string }[];
  /** For each number of machines, what no policy can beat. */
  gaps: Gap[];
}

export interface SweepResult extends Outcome {
  grid: Axis[];
  threshold: ExactNumber | null;
  cells: SweepCell[];
  /** The parameters whose worst ratio over all machine counts is lowest. */
  best: SweepCell;
}

export function basicsOfOutcome({ id, plan, candidates, seconds, status }: RunRow): Outcome {
  return { run: id, seed: plan.seed, candidates, seconds, interrupted: status === 'interrupted' };
}

export function cellsWithResults(db: Database, run: RunRow): SweepCell[] {
  const cells = resultCells(db, run);
  if (cells.length > 0) return cells;
  throw new RunError(`run ${run.id} was stopped before its first result`);
}

/** The most jobs for which a stored proof has a supremum that `holds`. */
export function jobsProved(
  db: Database,
  policy: Finding['policy'],
  machines: number,
  holds: (supremum: Exact) => boolean,
): number {
  return longestProof(db, policy, machines)?.suprema.filter(({ limit }) => holds(readBack(limit.exact))).length ?? 0;
}

export function sweepOutcomeOf(db: Database, run: RunRow<Plan>): SweepResult {
  const { grid, threshold } = run.plan;
  const cells = cellsWithResults(db, run);
  return {
    ...basicsOfOutcome(run),
    grid,
    threshold: threshold === undefined ? null : exactNumber(readBack(threshold)),
    cells,
    best: bestLooking(cells),
  };
}

export function huntOutcomeOf(db: Database, run: RunRow<Plan>): HuntResult {
  const { plan } = run;
  const cells = cellsWithResults(db, run);
  const [best] = cells.map((cell) => cell.best).sort(worstFirst);
  // Otherwise a check has counted every stored finding that verifies.
  const mayExclude = plan.kind === 'hunt' || plan.cold || plan.maxJobs !== undefined;
  const [stored] = (mayExclude ? cells : [])
    .flatMap((cell) => worseStored(db, plan.policy, cell, best) ?? [])
    .sort(worstFirst);
  const { machines, jobs } = (stored ?? best).instance;
  const summary = stored
    ? { id: stored.id, machines, jobs: jobs.length, ratio: exactNumber(strengthOf(stored)) }
    : null;
  const provedUpTo = jobsProved(db, best.policy, best.instance.machines, (supremum) => supremum.le(strengthOf(best)));
  return {
    ...basicsOfOutcome(run),
    best,
    provedUpTo,
    convergence: convergenceOf(db, run, best, provedUpTo),
    worseStored: summary,
  };
}
