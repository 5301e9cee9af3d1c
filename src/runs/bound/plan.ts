import type { TreeSpace } from '../../engines/game-search/tree.js';
import type { RunPlan } from '../../store/runs.js';

/** The plan of a search for an adversary. It has one number of machines. */
export interface BoundPlan extends Omit<RunPlan, 'maxJobs'>, TreeSpace {
  kind: 'bound';
  cold: boolean;
}

/** What stands for the policy in the plan. */
export const EVERY_POLICY = { name: 'every policy' };
