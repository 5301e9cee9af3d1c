import type { Finding } from '../../core/findings/finding.js';
import { LIMITS } from '../../core/limits.js';
import { type InstanceJson, instanceToJson } from '../../core/model/instance.js';
import type { Space } from '../../engines/instance-search/counts.js';
import { instanceOf } from '../../engines/instance-search/genome.js';
import type { Exploration, Explored } from '../../engines/prover/explore.js';
import { amount, list, object, text, whole } from '../executors/schemas.js';
import { deadlineOf, type TaskKind } from '../executors/task.js';

const machines = whole(1, LIMITS.searchMachines);
const branches = list(object({ answers: list(whole(0, 1000), 10_000), share: amount }), 100_000);
const counterexample = object({ machines, jobs: list(object({ release: text, size: text }), LIMITS.proofJobs) });

export const EXPLORE: TaskKind<Exploration, Explored> = {
  name: 'explore',
  async run(exploration, context) {
    const { explore } = await import('../../engines/prover/explore.js');
    return explore(context.target(), exploration, deadlineOf(context));
  },
  remote: {
    input: object(
      {
        machines,
        jobs: whole(1, LIMITS.proofJobs),
        ratio: text,
        branches,
        work: whole(1, 1e8),
        mostWork: whole(1, 1e9),
      },
      ['mostWork'],
    ),
    output: object(
      { branches, work: whole(0, 2 ** 40), counterexample, refusal: text, hiddenState: { type: 'boolean' } },
      ['counterexample', 'refusal', 'hiddenState'],
    ),
    isOutput: ({ counterexample: found }, asked) =>
      !found || (found.machines === asked.machines && found.jobs.length === asked.jobs),
  },
};

/** An instance with a good offline schedule, to be certified and sharpened. */
export interface Unsharpened {
  instance: InstanceJson;
  machineOf: number[];
  origin: string;
}

export const SHARPEN: TaskKind<Unsharpened, Finding> = {
  name: 'sharpen',
  run: async ({ instance, machineOf, origin }, { target, deadline }) =>
    (await import('../../engines/sharpen/sharpen.js')).sharpenInstance(target(), instance, machineOf, origin, deadline),
};

/** One island's search, with no more to it than its best instance. */
export const SHORT_HUNT: TaskKind<Space & { work: number }, Omit<Unsharpened, 'origin'>> = {
  name: 'short hunt',
  async run(input, context) {
    const { runEpoch } = await import('../../engines/instance-search/epoch.js');
    const epoch = { ...input, visitors: [], seed: 'short', scoring: 'screened', candidates: input.work } as const;
    const { leaders } = (await runEpoch(context.target(), epoch, { deadline: deadlineOf(context) })).state;
    const best = leaders[leaders.length - 1];
    return { instance: instanceToJson(instanceOf(best)), machineOf: best.machineOf };
  },
  remote: {
    input: object({ machines, maxJobs: whole(1, LIMITS.proofJobs), work: whole(1, 1e10) }),
    output: object({ instance: counterexample, machineOf: list(whole(0, LIMITS.searchMachines), LIMITS.proofJobs) }),
    isOutput: ({ instance, machineOf }, asked) =>
      instance.machines === asked.machines &&
      instance.jobs.length <= asked.maxJobs &&
      machineOf.length === instance.jobs.length &&
      machineOf.every((machine) => machine < asked.machines),
  },
};

export const TASKS: readonly TaskKind[] = [EXPLORE, SHARPEN, SHORT_HUNT];
