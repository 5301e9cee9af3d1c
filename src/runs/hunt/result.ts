import { type ExactNumber, exactNumber, type Finding, strengthOf, worstFirst } from '../../core/findings/finding.js';
import type { Database } from '../../store/database.js';
import { jobsProved } from '../../store/proofs.js';
import type { RunRow } from '../../store/runs.js';
import { basicsOfOutcome, type Outcome } from '../engine/kind.js';
import { type ByMachines, byMachinesOf } from './by-machines.js';
import { cellsWithResults } from './cells.js';
import { type Convergence, convergenceOf } from './convergence.js';
import type { Plan } from './plan.js';
import { worseStoredIn } from './stored.js';

export interface HuntResult extends Outcome, ByMachines {
  best: Finding;
  /** No instance of at most this many jobs is worse than `best`; for a check, none reaches the threshold. */
  provedUpTo: number;
  /** For the machine count of `best`. */
  convergence: Convergence;
  /** A worse finding that the database holds, which `cold` or the limit on jobs left out. */
  worseStored: { id: string; machines: number; jobs: number; ratio: ExactNumber } | null;
  /** Present if the policy has a time scale of its own, so that the search has tried it at one scale only. */
  ownScale?: true;
}

export function huntOutcomeOf(db: Database, run: RunRow<Plan>): HuntResult {
  const { plan } = run;
  const cells = cellsWithResults(db, run);
  const [best] = cells.map((cell) => cell.best).sort(worstFirst);
  // Otherwise a check has counted every stored finding that verifies.
  const mayExclude = plan.kind === 'hunt' || plan.cold || plan.maxJobs !== undefined;
  const worseStored = worseStoredIn(db, plan);
  const [stored] = (mayExclude ? cells : []).flatMap((cell) => worseStored(cell, best) ?? []).sort(worstFirst);
  const { machines, jobs } = (stored ?? best).instance;
  const summary = stored
    ? { id: stored.id, machines, jobs: jobs.length, ratio: exactNumber(strengthOf(stored)) }
    : null;
  const provedUpTo = plan.anyMachines
    ? 0
    : jobsProved(db, best.policy, best.instance.machines, (supremum) => supremum.le(strengthOf(best)));
  return {
    ...basicsOfOutcome(run),
    best,
    provedUpTo,
    convergence: convergenceOf(db, run, best, provedUpTo),
    worseStored: summary,
    ...(plan.anyMachines && byMachinesOf(db, run.id, 0, best)),
    ...(plan.ownScale && { ownScale: true }),
  };
}
