// Whatever comes out of Redis is input, and is checked like any other.
import { Ajv } from 'ajv';
import { RunError } from '../../../core/errors.js';
import { LIMITS } from '../../../core/limits.js';
import { amount, list, object, text, whole } from '../schemas.js';
import type { Answer, Task, TaskKind, TaskMessage } from '../task.js';

// Ajv compiles each schema once, and remembers it.
const ajv = new Ajv();

const policy = object({ name: text, hash: text, params: { type: 'object', additionalProperties: text } }, ['hash']);
const MESSAGE = object({ kind: text, policy, input: {}, milliseconds: amount }, ['policy', 'milliseconds']);
const jobs = list(object({ release: text, size: text }), LIMITS.searchJobs);
const instance = object({ machines: whole(1, LIMITS.searchMachines), jobs });
const ANSWER = {
  anyOf: [
    object({ kind: { const: 'result' }, result: {} }),
    object({
      kind: { const: 'error' },
      error: object({ name: text, message: text, stack: text, instance, policy }, ['stack', 'instance', 'policy']),
    }),
  ],
};

/** Another machine's clock may differ, so a deadline travels as a duration. */
export function messageOf({ kind, deadline, ...task }: Task): TaskMessage {
  if (deadline === undefined) return { ...task, kind: kind.name };
  const milliseconds = Math.min(task.milliseconds ?? Number.POSITIVE_INFINITY, deadline - Date.now());
  return { ...task, kind: kind.name, milliseconds: Math.max(0, milliseconds) };
}

export async function checkedTask(
  data: unknown,
  taskKindNamed: (name: string) => Promise<TaskKind | undefined>,
): Promise<Task> {
  if (ajv.validate<TaskMessage>(MESSAGE, data)) {
    const kind: Task['kind'] | undefined = await taskKindNamed(data.kind);
    const { remote } = kind ?? {};
    if (kind && remote && ajv.validate(remote.input, data.input) && remote.isInput?.(data.input) !== false)
      return { ...data, kind };
  }
  throw new RunError('the queue held a job that is not a task');
}

/** Undefined if this cannot be the answer to that task. */
export function checkedAnswer(data: unknown, { kind: { remote }, input }: Task): Answer<unknown> | undefined {
  if (!ajv.validate<Answer<unknown>>(ANSWER, data)) return undefined;
  if (data.kind === 'error') return data;
  const fits = remote && ajv.validate(remote.output, data.result) && remote.isOutput?.(data.result, input) !== false;
  return fits ? data : undefined;
}
