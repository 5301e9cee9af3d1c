import { InputError, RunError } from '../../core/errors.js';
import { type ExactNumber, exactNumber, type Finding } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import { contradictionOf, doubtOf, isConfirmed, type Proof, proofOf } from '../../engines/prover/proof.js';
import { checkpointPart } from '../../store/checkpoints.js';
import type { Database } from '../../store/database.js';
import { withContradiction } from '../../store/proofs.js';
import type { RunRow } from '../../store/runs.js';
import { isRefuted, type ProofPlan } from './plan.js';
import { PROVER_PART, type ProverState } from './state.js';

/** About a tenth of a second. */
const SLOW_WORK = 10_000;

/** The proof as far as it came. If `provedUpTo` is 0, nothing is proved or stored. */
export interface ProveResult extends Proof {
  run: number;
  /** Whether `provedUpTo` is `maxJobs`. */
  complete: boolean;
  maxJobs: number;
  /** The worst instance met, which may have one job more than `provedUpTo`. */
  best: Finding;
  /** With `atMost`: whether no instance of at most `maxJobs` jobs exceeds it. */
  verdict?: 'proved' | 'refuted' | 'undecided';
  atMost?: ExactNumber;
  /** Set if the proof took long, and paths that act alike could not be merged for what the policy remembers. */
  hiddenState?: true;
  /** The folder that was written, and the size of its log. */
  certificate?: { folder: string; bytes: number };
  seconds: number;
  /** It was stopped by a signal, and can be resumed. */
  interrupted: boolean;
}

export function proofOutcomeOf(
  db: Database,
  { id, plan, seconds, status, candidates: work }: RunRow<ProofPlan>,
): ProveResult {
  const state = checkpointPart<ProverState>(db, id, PROVER_PART);
  if (!state)
    throw new InputError(`run ${id} was merged from another database; "adversary list --proofs" shows its proof`);
  const { worst: best, finished } = state;
  if (!best) throw new RunError(`run ${id} was stopped before its first result`);
  const { maxJobs, atMost } = plan;
  const complete = finished.length === maxJobs;
  const verdict = isRefuted(plan, best) ? 'refuted' : complete ? 'proved' : 'undecided';
  const worst = finished.map((level) => level.worst);
  const proof = withContradiction(db, proofOf(best.policy, plan.machines[0], worst));
  if (proof.contradictedBy) throw new RunError(contradictionOf(proof));
  const isDoubtful = !isConfirmed(best.policy, state) && worst.length > 0;
  if (isDoubtful && atMost !== undefined && verdict === 'proved') throw new InputError(doubtOf(proof));
  return {
    run: id,
    complete,
    maxJobs,
    ...(atMost === undefined ? {} : { verdict, atMost: exactNumber(readBack(atMost)) }),
    ...proof,
    ...(isDoubtful ? { unconfirmed: true } : {}),
    best,
    ...(state.hiddenState && work >= SLOW_WORK ? { hiddenState: true } : {}),
    seconds,
    interrupted: status === 'interrupted',
  };
}
