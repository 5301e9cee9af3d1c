// A proof: the exact supremum of ALG/OPT for 1, 2, 3, ... jobs.
//
// For each job count it tries to show that nothing exceeds the worst finding so far. A task walks some branches of the
// policy's decision tree for a counted amount of work, and gives back those that are left. A counterexample is
// certified and sharpened, which raises the ratio, and its branch is tried again.
//
// Invariants: the ratio never falls, so a branch that was closed stays closed. Every open branch is in exactly one
// batch, and a job count is finished only when no batch is left.
//
// Read: plan.ts and state.ts, prover.ts (one proof), books.ts (its steps within a run), proof-run.ts (the work),
// head-start.ts and result.ts. redo.ts checks a stored proof by doing it again. The walk itself is in engines/prover/explore.ts.

import { InputError } from '../../core/errors.js';
import { LIMITS, wholeNumber } from '../../core/limits.js';
import { makeTarget } from '../../core/policies/target.js';
import { programFrom } from '../../core/policies/user-program.js';
import { checkpointPart } from '../../store/checkpoints.js';
import type { RunKind } from '../engine/kind.js';
import type { PolicyOptions, RunOptions } from '../engine/options.js';
import { basicsOf, checkedMachines, checkedRatio, setupOf } from '../engine/planning.js';
import { workLeft } from './estimate.js';
import type { ProofPlan } from './plan.js';
import { ProofRun } from './proof-run.js';
import { type ProveResult, proofOutcomeOf } from './result.js';
import { PROVER_PART, type ProverState } from './state.js';

/** Without `seconds`, a proof goes on until it is complete. */
export interface ProveOptions extends RunOptions, PolicyOptions {
  /** The default is 2. */
  machines?: number;
  maxJobs: number;
  /** Decide whether no instance exceeds this, and stop at the first that does. */
  atMost?: string | number;
  /** An empty or new folder, which gets all that is needed to check the proof without this program. */
  certificate?: string;
  /** How many tasks may be under way at once. Use twice the threads of a cluster. */
  islands?: number;
}

/** A proof draws nothing at random. This fills the seed's place in the list of runs. */
const NO_SEED = '-';

export const KIND: RunKind<ProveOptions, ProofPlan, ProveResult> = {
  async plan(options, loadPolicy) {
    if (Array.isArray(options.machines)) throw new InputError('a proof takes one number of machines');
    const source = await loadPolicy(options.policy);
    const { params, ...policy } = makeTarget(programFrom(source), options.params).id;
    const setup = setupOf(options);
    const plan: ProofPlan = {
      kind: 'prove',
      policy,
      params,
      machines: checkedMachines(options.machines),
      atMost: checkedRatio(options.atMost),
      maxJobs: wholeNumber('max-jobs', options.maxJobs, 1, LIMITS.proofJobs),
      ...basicsOf({ ...options, seed: NO_SEED }, setup),
    };
    return { plan, source, setup };
  },
  workOf: (run) => new ProofRun(run),
  resultOf: proofOutcomeOf,
  workLeft(db, { id, plan }) {
    const state = checkpointPart<ProverState>(db, id, PROVER_PART);
    return state ? workLeft(state, plan.maxJobs) : Number.POSITIVE_INFINITY;
  },
  mostJobs: LIMITS.proofJobs,
};
