import { RunError } from '../../core/errors.js';
import type { Program } from '../../core/policies/target.js';
import type { Database } from '../../store/database.js';
import type { RunPlan } from '../../store/runs.js';
import type { Task } from '../executors/task.js';
import type { Clock } from './clock.js';

/** What the engine gives a kind of run. */
export interface Run<Plan extends RunPlan = RunPlan> {
  readonly id: number;
  readonly plan: Plan;
  readonly db: Database;
  /** The parts that `Work.save` last returned under each name. It is empty for a new run. */
  readonly checkpoint: ReadonlyMap<string, unknown>;
  readonly clock: Clock;
  /** The policy that the plan names. */
  program(): Program;
  /** Runs a task on this machine, ahead of the others, even when those have been abandoned. */
  runHere<Input, Output>(task: Task<Input, Output>): Promise<Output>;
  notify(message: string): void;
}

/** A task, and what to do with its result. */
export interface Step<Output = unknown> {
  task: Task<unknown, Output>;
  /** Returns whether the result is news, which is saved without waiting for the next checkpoint. */
  fold(output: Output): boolean | Promise<boolean>;
  /** Takes an error of the task or of `fold`, and throws it again if it should end the run, as is the default. */
  recover?(error: unknown): void;
}

/**
 * What a kind of run gives the engine. Results are folded in the order in which their steps were handed out. So if
 * `next` and `fold` read no clock, a run takes the same course on any number of threads and after any crash.
 */
export interface Work {
  /** One more step, first those that were under way at the checkpoint. The run ends when none comes or is out. */
  next(): Step | undefined;
  /** Ends the run early. */
  readonly isDone: boolean;
  /** Until this is true, a late result is waited for well past the budget. */
  readonly hasResult: boolean;
  /** Last work after the steps, also after a signal. It must keep to `clock.finishingDeadline`. */
  finish(): Promise<void>;
  /** Writes its own rows, in the transaction of a checkpoint, and returns the parts of its state that changed. */
  save(): Iterable<[string, unknown]>;
  readonly progress: WorkProgress;
}

export interface WorkProgress {
  /** The highest certified ratio so far. */
  ratio: number | undefined;
  exactRatio: string | undefined;
  /** Shown in place of the ratio, where the run has none yet. */
  note?: string;
  /** The run's count of work, which `plan.candidates` limits. */
  candidates: number;
  /** The parts of the problem, and how many of them have a result. */
  cells: number;
  cellsSearched: number;
  /** For a proof, the job count that is finished. */
  provedUpTo?: number;
  /** Where the work knows better than its budget does. */
  secondsLeft?: number;
}

export interface Progress extends Omit<WorkProgress, 'secondsLeft'> {
  run: number;
  kind: string;
  seconds: number;
  secondsLeft: number | undefined;
}

export function nothingCameBack({ id }: Run): RunError {
  return new RunError(`no task came back in time; continue with "adversary resume ${id} --time T"`);
}
