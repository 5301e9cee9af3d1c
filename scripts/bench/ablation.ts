// What each mechanism of the search is worth. One search runs in this thread with a switch of OPTIONS turned off. Its
// time is the work that it counts, which no other load on the machine can disturb.
import { targetFor } from '../../src/api/policy.js';
import { runEpoch } from '../../src/engines/instance-search/epoch.js';
import { OPTIONS } from '../../src/engines/instance-search/options.js';
import type { SearchState } from '../../src/engines/instance-search/search.js';
import { epochWorkOf } from '../../src/runs/hunt/islands.js';
import { firstMaxJobs } from '../../src/runs/hunt/plan.js';
import { geometricMean, inTurn, table } from '../harness.js';
import { GROUPS, pathOf, type Target } from './contenders.js';
import type { Settings } from './settings.js';

/** Each mechanism is measured on the targets that it is meant for. */
const MECHANISMS: Record<string, Record<string, Partial<typeof OPTIONS>>> = {
  deep: {
    'climbing from region to region': { patience: 0 },
    'holding sizes up': { holdsSizes: 0 },
    'cells by pattern of restarts': { patterns: false },
  },
  plateau: {
    exploring: { exploring: 0 },
    easing: { easing: 0 },
    'noticing a plateau': { plateauBoost: 1 },
    'cells by pattern of restarts': { patterns: false },
  },
  large: {
    growing: { fromFewer: 0 },
    'dropping idle machines': { dropsMachines: false },
    'warm starts and fewer rows': { largeJobs: Number.POSITIVE_INFINITY },
    'sharing among shelves by yield': { evenShelves: 1 },
  },
  nonlinear: { annealing: { annealSteps: 0 } },
};
const EVERYWHERE = { 'sharing among operators by yield': { evenOperators: 1 } };

/** In units of 10⁹. A miss counts as twice the cap, and every search as a little more, for its start. */
const START = 0.2;

async function workToReach(goal: Target, within: number, seed: number, cap: number): Promise<number | undefined> {
  const target = await targetFor({ policy: pathOf(goal.policy), params: goal.params });
  const space = { machines: goal.machines, maxJobs: firstMaxJobs(goal, goal.machines) };
  let state: SearchState | undefined;
  for (let epoch = 0; (state?.work ?? 0) < cap * 1e9; epoch++) {
    const work = epochWorkOf({ search: state });
    const input = { ...space, state, seed: `${seed}/${epoch}`, visitors: [], work, candidates: work };
    ({ state } = await runEpoch(target, { ...input, scoring: 'screened' }));
    if (state.leaders[state.leaders.length - 1].ratio > goal.ratio - within) return state.work / 1e9;
  }
  return undefined;
}

export async function benchAblation({ seeds, cap, groups }: Settings): Promise<void> {
  const whole = { ...OPTIONS };
  const row = table('targets', 'without', 'reached', 'work, in geometric mean');
  for (const group of groups.filter((name) => name in MECHANISMS)) {
    const { targets, within } = GROUPS[group];
    const runs = targets.flatMap((target) => seeds.map((seed) => ({ target, seed })));
    for (const [name, switches] of Object.entries({ nothing: {}, ...MECHANISMS[group], ...EVERYWHERE })) {
      Object.assign(OPTIONS, whole, switches);
      const works = await inTurn(runs, ({ target, seed }) => workToReach(target, within, seed, cap));
      const mean = geometricMean(works.map((work) => START + (work ?? 2 * cap)));
      row(group, name, `${works.filter(Boolean).length} of ${runs.length}`, mean.toFixed(2));
    }
  }
  Object.assign(OPTIONS, whole);
}
