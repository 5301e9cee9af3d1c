import type { Scoring } from '../../engines/instance-search/tools.js';
import type { RunPlan, RunRow } from '../../store/runs.js';

/** One swept parameter. Numbers are exact text. */
export interface Axis {
  name: string;
  /** Ascending. */
  values: string[];
  /** A refinement then keeps to whole numbers. */
  integer?: boolean;
}

/** The plan of a hunt, a check or a sweep. In a sweep, the axes override some of the parameters. */
export interface Plan extends RunPlan {
  kind: 'hunt' | 'check' | 'sweep';
  grid: Axis[];
  /** How many times a sweep zooms in. */
  refine: number;
  /** A hunt or a check stops here. A sweep only marks the cells that reach it. */
  threshold?: string;
  scoring: Scoring;
  cold: boolean;
  /** The ids of findings, for any policy, that a hunt tries first. */
  rivals?: string[];
  /** Set once the run has seen that the policy has a time scale of its own. It is here so that `merge` carries it. */
  ownScale?: true;
}

export const OWN_SCALE =
  'the policy has a time scale of its own: it compares a time with a constant or adds one to it, and the search tries ' +
  'only instances whose OPT is near 1';

export function isHunt(run: RunRow): run is RunRow<Plan> {
  return ['hunt', 'check', 'sweep'].includes(run.plan.kind);
}

/** The room with which a search begins. A grown case may have three jobs for each machine. */
export function firstMaxJobs({ maxJobs }: Pick<Plan, 'maxJobs'>, machines: number): number {
  return maxJobs ?? Math.max(8, 3 * machines + 2);
}

/** The place among a choice's cells of the one that covers a count. */
export function cellCovering({ machines, anyMachines }: RunPlan, count: number): number {
  return anyMachines ? 0 : machines.indexOf(count);
}

type Varied = readonly { name: string }[];

/** The parameters that are neither swept nor tuned. */
export function fixedParams(plan: RunPlan & { grid?: Varied; ranges?: Varied }): Record<string, string> {
  const varied = plan.grid ?? plan.ranges ?? [];
  return Object.fromEntries(Object.entries(plan.params).filter(([key]) => !varied.some(({ name }) => name === key)));
}
