// The search for an adversary, which gives a lower bound against every policy.
//
// There is one archive of game trees, scored in floats. A task is an epoch that breeds from a few of them, now and
// then on fewer machines, where trees are quick to try and can then be lifted. Each new best tree is sharpened and
// decided by the exact checker.
//
// Invariant: only what the exact checker has confirmed is stored as a bound. A tree that it cannot confirm is dropped.
//
// Read: plan.ts and state.ts, search.ts (the work), and result.ts. The breeding is in engines/game-search/epoch.ts.

import { InputError } from '../../core/errors.js';
import { wholeNumber } from '../../core/limits.js';
import { MOST_BATCHES, MOST_JOBS, MOST_MACHINES } from '../../engines/game-search/tree.js';
import type { RunKind } from '../engine/kind.js';
import type { RunOptions, SearchOptions } from '../engine/options.js';
import { basicsOf, setupOf } from '../engine/planning.js';
import { type BoundPlan, EVERY_POLICY } from './plan.js';
import { type BoundResult, boundOutcomeOf } from './result.js';
import { BoundSearch } from './search.js';

export interface BoundSearchOptions extends RunOptions, Pick<SearchOptions, 'seed' | 'islands' | 'cold'> {
  /** The default is 2. */
  machines?: number;
  /** In one play. The default is 4m + 6. */
  maxJobs?: number;
  /** Batches of equal jobs in the whole tree. The default is 12. */
  maxBatches?: number;
}

const DEFAULT_SECONDS = 10;
const DEFAULT_BATCHES = 12;

export const KIND: RunKind<BoundSearchOptions, BoundPlan, BoundResult> = {
  async plan(options) {
    if (options.machines === 1)
      throw new InputError('on one machine a policy that never idles is optimal, so there is no bound to find');
    const machines = wholeNumber('machines', options.machines ?? 2, 2, MOST_MACHINES);
    const setup = setupOf(options);
    const plan: BoundPlan = {
      kind: 'bound',
      policy: EVERY_POLICY,
      params: {},
      machines: [machines],
      cold: options.cold ?? false,
      maxJobs: wholeNumber('max-jobs', options.maxJobs ?? Math.min(MOST_JOBS, 4 * machines + 6), 1, MOST_JOBS),
      maxBatches: wholeNumber('max-batches', options.maxBatches ?? DEFAULT_BATCHES, 1, MOST_BATCHES),
      ...basicsOf(options, setup, DEFAULT_SECONDS),
    };
    return { plan, setup };
  },
  workOf: (run) => new BoundSearch(run),
  resultOf: boundOutcomeOf,
  mostJobs: MOST_JOBS,
};
