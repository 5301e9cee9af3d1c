// A hunt: the search for the worst instance of a policy. A check (check.ts) and a sweep (sweep.ts) are the same work
// on more cells. A cell is one choice of parameters, on one number of machines or on any.
//
// A task is an epoch: a counted amount of work that takes an island's search to its next state. Half of a cell's
// islands take in what the others find. Each record is certified as it comes in, a little of the
// work goes to a proof for few jobs, and the best instances are sharpened at the end.
//
// Invariants: a ratio in floats only steers the search, and what is stored has been certified exactly. An epoch that
// is handed out is in the checkpoint, so that a resumed run hands it out again in the same turn.
//
// Read: plan.ts and state.ts, hunt.ts (the work), scheduler.ts and islands.ts (which epoch comes next), seeds.ts,
// records.ts, side-proofs.ts, and then result.ts with convergence.ts and by-machines.ts.

import type { RunKind } from '../engine/kind.js';
import type { SearchOptions } from '../engine/options.js';
import { Hunt } from './hunt.js';
import type { Plan } from './plan.js';
import { planHunt } from './planning.js';
import { type HuntResult, huntOutcomeOf } from './result.js';

export interface HuntOptions extends SearchOptions {
  /** The default is 2. */
  machines?: number | 'any';
  /** Stop once a certified ratio or an exact limit reaches this. */
  stopAt?: string | number;
}

/** `rivals` is for `compare`, and is no option of the library's `hunt`. */
export const KIND: RunKind<HuntOptions & Pick<Plan, 'rivals'>, Plan, HuntResult> = {
  plan(options, loadPolicy) {
    const { machines, stopAt, rivals } = options;
    return planHunt({ kind: 'hunt', machines, threshold: stopAt, rivals }, options, loadPolicy);
  },
  workOf: (run) => new Hunt(run),
  resultOf: huntOutcomeOf,
  // A finished hunt may have reached its target, which would end it again at once.
  retarget: ({ plan, status }, stopAt) => ({
    ...plan,
    threshold: stopAt ?? (status === 'finished' ? undefined : plan.threshold),
  }),
};
