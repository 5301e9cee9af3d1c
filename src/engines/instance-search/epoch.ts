import { paramsKey } from '../../core/findings/finding.js';
import { checkForLeftoverState, LeftoverState } from '../../core/policies/exact-run.js';
import type { Target } from '../../core/policies/target.js';
import type { Space } from './admission.js';
import { type GenomeData, instanceOf, type Migrant } from './genome.js';
import { hotCopyOf } from './hot-copy.js';
import { type Holdings, Island } from './island.js';
import type { Stone } from './stones.js';
import { supervised } from './supervision.js';
import { type Scoring, SearchTools } from './tools.js';

export interface Epoch extends Space, Holdings {
  seed: string;
  scoring: Scoring;
  /** The share of the work that goes to the stones. */
  stoneShare?: number;
  /** Instances from other parameters, other machine counts or the catalogue, to be scored here first. */
  visitors: Migrant[];
  /** The epoch ends after this much work or this many candidates, whichever comes first. */
  work: number;
  candidates: number;
}

export interface EpochResult {
  members: GenomeData[];
  stones: Stone[];
  candidates: number;
  seconds: number;
}

let last: { key: string; tools: SearchTools } | undefined;

/** One stretch of an island's life: a pure function from its population to its next population. */
export async function runEpoch(
  target: Target,
  epoch: Epoch,
  limits: { deadline?: number; milliseconds?: number } = {},
): Promise<EpochResult> {
  const { machines, maxJobs, scoring } = epoch;
  const key = [target.id.name, target.id.hash, paramsKey(target.id.params), machines, maxJobs, scoring].join();
  const hot = await hotCopyOf(target.program);
  if (last?.key !== key) last = { key, tools: new SearchTools(target, hot, machines, maxJobs, scoring) };
  const { tools } = last;
  const { effort } = tools.scorer;
  // Trying fewer machines is our shortcut. A user's policy need only work on the number that was asked for.
  const sparingFewerMachines = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      if (
        error instanceof LeftoverState ||
        !target.isUsers ||
        (tools.scorer.suspect?.machines ?? machines) === machines
      )
        throw error;
    }
  };
  return supervised(tools, () => {
    const began = performance.now();
    const deadline = Math.min(
      limits.deadline ?? Number.POSITIVE_INFINITY,
      Date.now() + (limits.milliseconds ?? Number.POSITIVE_INFINITY),
    );
    const island = new Island(tools, epoch, epoch);
    tools.random.reseed(epoch.seed);
    // Visitors are not new candidates, so they draw on no budget but time.
    effort.reset(Number.POSITIVE_INFINITY, deadline);
    for (const migrant of epoch.visitors) if (!effort.spent) sparingFewerMachines(() => island.takeIn(migrant));
    effort.reset(epoch.candidates, deadline);
    const { stoneSearch } = island;
    for (let stoneWork = 0; effort.work < epoch.work && !effort.spent; ) {
      const before = effort.work;
      const isStoneDue = stoneSearch.stones.list.length > 0 && stoneWork < (epoch.stoneShare ?? 0) * before;
      sparingFewerMachines(() => (isStoneDue ? stoneSearch.step() : island.trial()));
      if (isStoneDue) stoneWork += effort.work - before;
    }
    island.ensureResult();
    const best = island.population.best(machines);
    if (best) checkForLeftoverState(target, instanceOf(best));
    return {
      members: island.population.members,
      stones: stoneSearch.stones.list,
      candidates: effort.candidates,
      seconds: (performance.now() - began) / 1000,
    };
  });
}
