import { InputError, messageOf, PolicyError, RunError } from '../../core/errors.js';
import type { PolicyId, Target } from '../../core/policies/target.js';

/** Limits by the clock. They cost a task its repeatability, so they are set only under a time budget. */
export interface TaskLimits {
  /** As `Date.now()`. */
  deadline?: number;
  /** Counted from the moment that the task begins. */
  milliseconds?: number;
}

/** When a task that begins now has to end. */
export function deadlineOf({
  deadline = Number.POSITIVE_INFINITY,
  milliseconds = Number.POSITIVE_INFINITY,
}: TaskLimits): number {
  return Math.min(deadline, Date.now() + milliseconds);
}

export interface TaskContext extends TaskLimits {
  /** The policy that the task names, ready to run. */
  target(): Target;
}

/** A pure function from plain data to plain data. So it can run anywhere, and again after a crash. */
export interface TaskKind<Input = never, Output = unknown> {
  readonly name: string;
  run(input: Input, context: TaskContext): Promise<Output>;
  /** What comes out of Redis is checked like any other input. Without this, a task stays on its own machine. */
  readonly remote?: {
    /** JSON schemas. */
    input: object;
    output: object;
    /** Whatever the schemas cannot say. */
    isInput?(input: Input): boolean;
    isOutput?(output: Output, input: Input): boolean;
  };
}

/** A task names its policy but holds no code. */
export interface Task<Input = unknown, Output = unknown> extends TaskLimits {
  kind: TaskKind<Input, Output>;
  policy?: PolicyId;
  input: Input;
}

/** A task as it travels, with its kind by name. */
export type TaskMessage = Omit<Task, 'kind'> & { kind: string };

/** Runs tasks somewhere: on this machine's threads, or through Redis. */
export interface Executor {
  run<Input, Output>(task: Task<Input, Output>): Promise<Output>;
  /** Gives up on the tasks under way. Their results, if they come, mean nothing. */
  abandon(): void;
  close(): Promise<void>;
}

/** A result or an error as plain data, since neither threads nor Redis keep an error's class. */
export type Answer<T> =
  | { kind: 'result'; result: T }
  | { kind: 'error'; error: Pick<PolicyError, 'name' | 'message' | 'stack' | 'instance' | 'policy'> };

export async function answerOf<T>(work: () => Promise<T>): Promise<Answer<T>> {
  try {
    return { kind: 'result', result: await work() };
  } catch (error) {
    const name = error instanceof Error ? error.name : 'Error';
    const { stack, instance, policy } = (error ?? {}) as PolicyError;
    return { kind: 'error', error: { name, message: messageOf(error), stack, instance, policy } };
  }
}

export function resultOf<T>(answer: Answer<T>): T {
  if (answer.kind === 'result') return answer.result;
  const { name, message, stack, instance, policy } = answer.error;
  if (name === 'PolicyError') throw Object.assign(new PolicyError(message), { instance, policy });
  throw name === 'InputError' ? new InputError(message) : Object.assign(new RunError(message), stack && { stack });
}
