import { makeTarget } from '../src/policies/target.js';
import { programFrom } from '../src/policies/user-program.js';
import { type Answer, answerOf, type ThreadResult, type ThreadTask } from '../src/runs/task.js';
import { runEpoch } from '../src/search/epoch.js';

export default function handle(task: ThreadTask): Promise<Answer<ThreadResult>> {
  return answerOf(async (): Promise<ThreadResult> => {
    const target = makeTarget(programFrom(task.source), task.policy.params);
    if ('epoch' in task) return runEpoch(target, task.epoch, task.cancelled);
    const { sharpenInstance } = await import('../src/sharpen/sharpen.js');
    return sharpenInstance(target, task.instance, task.machineOf, task.origin, task.deadline);
  });
}
