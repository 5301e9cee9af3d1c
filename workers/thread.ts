import { interruptBy } from '../src/core/deadline.js';
import { makeTarget, type Target } from '../src/core/policies/target.js';
import { programFrom } from '../src/core/policies/user-program.js';
// Most runs begin with the search, and a new thread has time to load it before its first task comes.
import '../src/engines/instance-search/epoch.js';
import { type Answer, answerOf } from '../src/runs/executors/task.js';
import type { ThreadTask } from '../src/runs/executors/threads.js';
import { taskKindNamed } from '../src/runs/kinds.js';

export default function handle({
  kind,
  input,
  policy,
  source,
  cancelled,
  ...limits
}: ThreadTask): Promise<Answer<unknown>> {
  interruptBy(cancelled);
  const target = (): Target => makeTarget(programFrom(source ?? ''), policy?.params);
  return answerOf(async () => (await taskKindNamed(kind))?.run(input as never, { ...limits, target }));
}
