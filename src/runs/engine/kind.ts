import type { ProgramSource } from '../../core/policies/user-program.js';
import type { Database } from '../../store/database.js';
import type { RunPlan, RunRow } from '../../store/runs.js';
import type { Setup } from './engine.js';
import type { Run, Work } from './work.js';

/** All that the engine knows of a kind of run. Its folder exports one as `KIND`, and ../kinds.ts lists it. */
export interface RunKind<Options, Plan extends RunPlan, Result> {
  /** Checks the options. Whatever decides the run's course must be in the plan, which is all that `resume` has. */
  plan(options: Options, loadPolicy: LoadPolicy): Promise<Planned<Plan>>;
  workOf(run: Run<Plan>): Work;
  /** What the command returns, from what the run has stored. */
  resultOf(db: Database, run: RunRow<Plan>): Result;
  /** An estimate, in the run's own count, where the work ends by itself. */
  workLeft?(db: Database, run: RunRow<Plan>): number;
  /** The highest limit on jobs, if it is not that of a search. */
  mostJobs?: number;
  /** The plan of a run that is resumed with a new budget or target. Without this, a kind refuses `stopAt`. */
  retarget?(run: RunRow<Plan>, stopAt: string | undefined): Plan;
}

/** From a policy's name or path to its code. Reading a user's file is the job of a layer above this one. */
export type LoadPolicy = (policy?: string) => Promise<ProgramSource>;

/** A run that is ready to start. */
export interface Planned<Plan extends RunPlan = RunPlan> {
  plan: Plan;
  source?: ProgramSource;
  setup: Setup;
}

/** What the result of any search says about its run. */
export interface Outcome {
  run: number;
  seed: string;
  candidates: number;
  seconds: number;
  /** It was stopped by a signal, and can be resumed. */
  interrupted: boolean;
}

export function basicsOfOutcome({ id, plan, candidates, seconds, status }: RunRow): Outcome {
  return { run: id, seed: plan.seed, candidates, seconds, interrupted: status === 'interrupted' };
}
