import { RunError } from '../errors.js';
import { type ExactNumber, exactNumber, type Finding, strengthOf, worstFirst } from '../findings/finding.js';
import type { Gap } from '../game/bound.js';
import { type Convergence, convergenceOf } from '../hunt/convergence.js';
import type { Axis, Plan } from '../hunt/plan.js';
import { bestLooking, resultCells, type SweepCell } from '../hunt/results.js';
import { worseStored } from '../hunt/stored.js';
import type { Exact } from '../numbers/exact.js';
import { readBack } from '../numbers/parse.js';
import { provenLowerBound, provenUpperBound } from '../policies/bounds.js';
import type { Database } from '../store/database.js';
import { longestProof } from '../store/proofs.js';
import type { RunRow } from '../store/runs.js';
import { gapOn } from './gaps.js';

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

export function outcomeOf(db: Database, run: RunRow<Plan>): HuntResult | CheckResult | SweepResult {
  const { id, plan } = run;
  const cells = resultCells(db, run);
  if (cells.length === 0) throw new RunError(`run ${id} was stopped before its first result`);
  const outcome = basicsOfOutcome(run);
  const threshold = plan.threshold === undefined ? undefined : readBack(plan.threshold);
  if (plan.kind === 'sweep') {
    return {
      ...outcome,
      grid: plan.grid,
      threshold: threshold ? exactNumber(threshold) : null,
      cells,
      best: bestLooking(cells),
    };
  }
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
  const holds = (limit: Exact): boolean =>
    plan.kind === 'check' && threshold ? limit.lt(threshold) : limit.le(strengthOf(best));
  const provedOn = (count: number): number => {
    const proof = longestProof(db, { ...plan.policy, params: plan.params }, count);
    return proof?.suprema.filter(({ limit }) => holds(readBack(limit.exact))).length ?? 0;
  };
  const convergence = convergenceOf(db, run, best.instance.machines, strengthOf(best).toNumber());
  const found = {
    ...outcome,
    best,
    provedUpTo: Math.min(...plan.machines.map(provedOn)),
    convergence,
    worseStored: summary,
  };
  if (plan.kind === 'hunt' || !threshold) return found;
  const gaps = plan.machines.flatMap((machines) => gapOn(machines, db) ?? []);
  const theorems = plan.machines.flatMap((machines) => {
    const upper = provenUpperBound(best.policy, machines);
    const general = gaps
      .filter((gap) => gap.machines === machines)
      .map(({ lower, source }) => ({ ratio: readBack(lower.exact), source }));
    const lower = [provenLowerBound(best.policy, machines), ...general].find(
      (known) => known && threshold.le(known.ratio),
    );
    const bound = upper?.ratio.lt(threshold) ? upper : lower;
    return bound
      ? { machines, staysBelow: bound === upper, bound: exactNumber(bound.ratio), source: bound.source }
      : [];
  });
  return {
    verdict: cells.some((cell) => cell.refuted) ? 'refuted' : 'not-refuted',
    ...found,
    threshold: exactNumber(threshold),
    margin: exactNumber(threshold.sub(strengthOf(best))),
    searched: cells.map((cell) => ({
      machines: cell.machines,
      maxJobs: cell.maxJobs,
      candidates: cell.candidates,
      ratio: exactNumber(strengthOf(cell.best)),
      provedUpTo: provedOn(cell.machines),
    })),
    theorems,
    gaps,
  };
}
