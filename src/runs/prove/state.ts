import type { Finding } from '../../core/findings/finding.js';
import type { Revised } from '../../engines/prover/proof.js';
import type { Branch } from '../../engines/prover/walk.js';

// These types are the checkpoint format. A branch is a list of answers to the prover's questions, so any change to
// those, or to their order, takes a migration that begins the open job count again.

export const PROVER_PART = 'prover';

export interface ProverState extends Revised {
  /** For each job count that is finished, the finding that reaches its supremum, and the work that it took. */
  finished: { worst: Finding; work: number }[];
  /** The worst so far. */
  worst?: Finding;
  /** What is left to do for the next job count. */
  open: BranchBatch[];
  /** The work on that job count, and how often it has raised the ratio. */
  work: number;
  raises: number;
  /** Why the policy cannot be proved any further. */
  refusal?: string;
  /** The job count whose first ratio has been hunted for. */
  huntedFor?: number;
  /** Whether paths that act alike were followed apart, for what the policy remembers. */
  hiddenState?: boolean;
}

/** Branches that go to one task. */
export interface BranchBatch {
  branches: Branch[];
  /** The task under way, which is handed out again after a resume. */
  pending?: { ratio: string; work: number; turn: Turn };
}

/** Places a step among all those of its run. Turns compare by their first number, and then by their second. */
export type Turn = [number, number];
