import { parentPort, workerData } from 'node:worker_threads';
import { INSTANCE_WORK, type InstanceWork } from '../src/api/instance-work.js';
import type { ThreadMessage } from '../src/api/interruptible.js';
import { interruptBy } from '../src/core/deadline.js';
import { muted } from '../src/core/policies/checks/printing.js';
import { type ProgramSource, programFrom } from '../src/core/policies/user-program.js';
import { answerOf } from '../src/runs/executors/task.js';

const { name, input, flag } = workerData as {
  name: keyof InstanceWork;
  input: { source?: ProgramSource };
  flag: Int32Array;
};
const post = (message: ThreadMessage): void => parentPort?.postMessage(message);

interruptBy(flag);
answerOf(async () => {
  // The main thread has loaded the policy already, and shown what it printed then.
  muted(() => input.source && programFrom(input.source));
  return INSTANCE_WORK[name](input as never, (progress) => post({ kind: 'progress', progress }));
}).then((answer) => {
  // What the policy printed must be out before this thread is ended.
  process.stderr.write('', () => post(answer));
});
