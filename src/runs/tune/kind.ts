// Tuning: the search for the parameters with the least worst case.
//
// It goes round three stages: hunt against one choice of parameters, prove a little about it, and propose the choice
// against which the pool of bad instances does least. What a hunt finds joins the pool, and a choice that stands its
// hunt gets a longer one. A choice is hunted and proved on each number of machines, and is as good as the worst.
//
// Invariants: ratios stay in floats until the conclusion certifies them. A choice on which the policy fails is set
// aside, and can neither win nor pin. Concluding leaves the search's state as it is, so the run can be resumed.
// An instance carries its number of machines, and is a result for that number alone.
//
// Read: plan.ts, range.ts and state.ts, tuning.ts (the work), attack.ts, screening.ts with screen.ts and minimise.ts
// (a proposal), set-aside.ts with guard.ts (failures), and then conclusion.ts and result.ts.

import { InputError } from '../../core/errors.js';
import { LIMITS, wholeNumber } from '../../core/limits.js';
import { parameterOf } from '../../core/policies/parameters.js';
import { makeTarget } from '../../core/policies/target.js';
import { programFrom } from '../../core/policies/user-program.js';
import type { RunKind } from '../engine/kind.js';
import type { MachineCounts, SearchOptions } from '../engine/options.js';
import { basicsOf, checkGivenOnce, searchedMachines, setupOf, withFewIslands } from '../engine/planning.js';
import type { TunePlan } from './plan.js';
import { parseRange, textsAt } from './range.js';
import { type TuneResult, tuneOutcomeOf } from './result.js';
import { Tuning } from './tuning.js';

export interface TuneOptions extends Omit<SearchOptions, 'scoring'> {
  /** The default is 2. With several, the worst case over all of them is minimised. */
  machines?: MachineCounts;
  /** One such as `'alpha=0.1:0.4'` for each parameter to tune. */
  range: readonly string[];
}

const DEFAULT_SECONDS = 60;

export const KIND: RunKind<TuneOptions, TunePlan, TuneResult> = {
  async plan(options, loadPolicy) {
    const { range = [], maxJobs, params: fixed = {} } = options;
    if (range.length < 1 || range.length > LIMITS.tunedParams)
      throw new InputError(`tune takes 1 to ${LIMITS.tunedParams} ranges, such as --range alpha=0.1:0.4`);
    const source = await loadPolicy(options.policy);
    const program = programFrom(source);
    const ranges = range.map((text) => parseRange(text, (name) => parameterOf(program.name, program.policy, name)));
    checkGivenOnce(ranges, fixed, 'tune');
    const lowest = ranges.map(({ low }) => low);
    const { params, ...policy } = makeTarget(program, { ...fixed, ...textsAt(ranges, lowest) }).id;
    const counts = searchedMachines(options.machines);
    const setup = setupOf(options);
    const plan: TunePlan = {
      kind: 'tune',
      policy,
      params,
      ...counts,
      ranges,
      cold: options.cold ?? false,
      maxJobs: maxJobs === undefined ? undefined : wholeNumber('max-jobs', maxJobs, 1, LIMITS.searchJobs),
      ...basicsOf(withFewIslands(options, setup), setup, DEFAULT_SECONDS),
    };
    return { plan, source, setup };
  },
  workOf: (run) => new Tuning(run),
  resultOf: tuneOutcomeOf,
};
