import type { Finding } from '../../core/findings/finding.js';
import type { Branch } from '../../engines/prover/decision-tree.js';

// These types are the checkpoint format. Changing one takes a migration. So does any change to the questions that
// the prover asks, or to their order, since a branch is a list of answers to them.

export const PROVER_PART = 'prover';

export interface ProverState {
  /** For each job count that is finished, the finding that reaches its supremum, and the work that it took. */
  finished: { worst: Finding; work: number }[];
  /** The worst so far. */
  worst?: Finding;
  /** What is left to do for the next job count. */
  batches: BranchBatch[];
  /** The work on that job count, and how often it has raised the ratio. */
  work: number;
  raises: number;
  /** Why the policy cannot be proved any further. */
  refusal?: string;
}

/** Branches that go to one task. */
export interface BranchBatch {
  branches: Branch[];
  /** The task under way, which is handed out again after a resume. */
  pending?: { ratio: string; work: number; turn: Turn };
}

/** Places a step among all those of its run. Turns compare by their first number, and then by their second. */
export type Turn = [number, number];
