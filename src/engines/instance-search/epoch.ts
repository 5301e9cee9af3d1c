// The search for bad instances. It only proposes, in floats. An epoch takes one island's holdings to its next ones, and
// divides its work between three searches.
//
// A *trial* anneals briefly with a random preference, from a random start or from members of the population, often on
// fewer machines, since small answers can be lifted. It then climbs: a linear programme gives the best vertex of the
// region on which the policy acts alike, and the climb steps across a row that blocks it. Trials find small traps fast.
//
// The deep worst cases come from *stepping stones*. A stone's child makes one coarse leap and goes straight to the
// programme, since annealing would slide back into a trap. If the stones show a plateau, both searches also work on
// an eased policy, and what they find there is carried back.
//
// On many machines, cases are *grown* from those on fewer. growth.ts has the method.
//
// Invariants: a candidate carries an offline schedule, so its ratio is a sound lower bound without solving OPT.
// Whatever enters the population has been run exactly on the real policy. An epoch depends on its input alone.
//
// Read: genome.ts and scorer.ts, island.ts with anneal.ts and moves.ts (a trial), region.ts and climb.ts, styles.ts,
// stones.ts, timeline.ts, stone-search.ts and leaps.ts, plateau.ts and new-patterns.ts, and then admission.ts and
// population.ts. For growth: options.ts, counts.ts, archive.ts, growth.ts, optimiser.ts with warm-start.ts, and easing.ts.
import { paramsKey } from '../../core/findings/finding.js';
import { type InstanceJson, instanceToJson } from '../../core/model/instance.js';
import { checkForLeftoverState, LeftoverState } from '../../core/policies/exact-run.js';
import { hotCopiesOf } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import type { Space } from './admission.js';
import { type GenomeData, instanceOf, type Migrant } from './genome.js';
import { type Holdings, Island, type StoneRules } from './island.js';
import { Population } from './population.js';
import { supervised } from './supervision.js';
import { type Scoring, SearchTools } from './tools.js';

export interface Epoch extends Space, Holdings, StoneRules {
  seed: string;
  scoring: Scoring;
  /** Whether every count up to `machines` is asked about, and not that one alone. */
  isAny?: boolean;
  /** The part of the space for trials and stones, if not all of it. */
  trials?: Space;
  /** The share of the work that goes to `grown`. */
  growthShare?: number;
  /** Instances from other parameters, other machine counts or the catalogue, to be scored here first. */
  visitors: Migrant[];
  /** The epoch ends after this much work or this many candidates, whichever comes first. */
  work: number;
  candidates: number;
}

export interface EpochResult extends Holdings {
  candidates: number;
  work: number;
  seconds: number;
}

let last: { key: string; tools: SearchTools } | undefined;

/** One stretch of an island's life: a pure function from its population to its next population. */
export async function runEpoch(
  target: Target,
  epoch: Epoch,
  limits: { deadline?: number; milliseconds?: number } = {},
): Promise<EpochResult> {
  const { scoring, visitors, trials = epoch } = epoch;
  const machines = Math.max(epoch.machines, ...visitors.map((migrant) => migrant.machines));
  const capacity = Math.max(epoch.maxJobs, ...visitors.map(({ size }) => size.length));
  const key = [target.id.name, target.id.hash, paramsKey(target.id.params), machines, capacity, scoring].join();
  const hot = await hotCopiesOf(target.program);
  if (last?.key !== key) last = { key, tools: new SearchTools(target, hot, machines, capacity, scoring) };
  const { tools } = last;
  const { effort } = tools.scorer;
  // Other machine counts and an eased constant are our shortcuts. A user's policy need only work as it was asked to.
  const sparingShortcuts = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      const count = tools.scorer.suspect?.machines ?? epoch.machines;
      const isShortcut = effort.isEased || (epoch.isAny ? count === 1 : count !== epoch.machines);
      if (error instanceof LeftoverState || !target.isUsers || !isShortcut) throw error;
    }
  };
  return supervised(tools, () => {
    const began = performance.now();
    const deadline = Math.min(
      limits.deadline ?? Number.POSITIVE_INFINITY,
      Date.now() + (limits.milliseconds ?? Number.POSITIVE_INFINITY),
    );
    const island = new Island(tools, epoch, trials, epoch);
    tools.random.reseed(epoch.seed);
    // Visitors are not new candidates, so they draw on no budget but time.
    effort.reset(Number.POSITIVE_INFINITY, deadline);
    for (const migrant of visitors) if (!effort.spent) sparingShortcuts(() => island.takeIn(migrant));
    sparingShortcuts(() => island.offerMembers());
    effort.reset(epoch.candidates, deadline);
    const { stoneSearch, growth } = island;
    for (let [stoneWork, growthWork] = [0, 0]; effort.work < epoch.work && !effort.spent; ) {
      const before = effort.work;
      if (growth?.isOfUse && growthWork <= (epoch.growthShare ?? 0) * before) {
        sparingShortcuts(() => growth.step());
        growthWork += effort.work - before;
      } else if (stoneSearch?.stones.count && stoneWork < (epoch.stoneShare ?? 0) * (before - growthWork)) {
        sparingShortcuts(() => stoneSearch.step());
        stoneWork += effort.work - before;
      } else sparingShortcuts(() => island.trial());
    }
    sparingShortcuts(() => growth?.report(island.admission));
    island.ensureResult();
    const best = island.population.best(trials.machines);
    if (best) checkForLeftoverState(target, instanceOf(best));
    return {
      members: island.population.members,
      stones: stoneSearch?.stones.list,
      plateau: stoneSearch?.plateau,
      grown: growth?.grown,
      candidates: effort.candidates,
      work: effort.work,
      seconds: (performance.now() - began) / 1000,
    };
  });
}

/** The best instance of one epoch that starts from nothing, with its offline schedule. */
export async function shortHunt(
  target: Target,
  { machines, maxJobs, work }: Space & { work: number },
  deadline: number,
): Promise<{ instance: InstanceJson; machineOf: number[] }> {
  const start = { members: [], visitors: [], seed: 'short', style: 0, stoneShare: 0.7 };
  const epoch: Epoch = { ...start, machines, maxJobs, scoring: 'screened', work, candidates: work };
  const best = new Population((await runEpoch(target, epoch, { deadline })).members).best(machines) as GenomeData;
  return { instance: instanceToJson(instanceOf(best)), machineOf: best.home };
}
