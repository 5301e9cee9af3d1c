// The search for bad instances. It only proposes, in floats. docs/internals/search.md shows how a case moves through it.
//
// It is a genetic search with local optimisation, of the kind called quality-diversity. An *archive* keeps the best few
// cases of each kind on each number of machines. An *operator* makes a child of one or two of them, and a linear
// programme takes the child to the worst instance on which the policy acts alike. A *scheduler* gives more work to the
// operators and the parts of the archive that have yielded more.
//
// Invariants: a candidate carries an offline schedule, so its ratio is a sound lower bound without solving OPT. Every
// leader has been run exactly on the real policy. An epoch depends on its input alone.
//
// Read: options.ts, genome.ts, archive.ts, search.ts with scheduler.ts, breeder.ts with operators.ts, optimiser.ts with
// programme.ts and region.ts, filing.ts with leaders.ts, and easing.ts.
import { paramsKey } from '../../core/findings/finding.js';
import { TIMED_OUT, withinTime } from '../../core/policies/checks/watchdog.js';
import { checkForLeftoverState, LeftoverState } from '../../core/policies/exact-run.js';
import { hotCopiesOf } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import { MARGIN } from './child.js';
import { openCounts, type Space } from './counts.js';
import { type GenomeData, instanceOf, type Migrant } from './genome.js';
import { Search, type SearchState } from './search.js';
import { supervised } from './supervision.js';
import { type Scoring, SearchTools } from './tools.js';

export interface Epoch extends Space {
  /** Without it, a new search begins. */
  state?: SearchState;
  seed: string;
  scoring: Scoring;
  /** Whether every count up to `machines` is asked about, and not that one alone. */
  isAny?: boolean;
  /** Instances from other searches, other parameters or the catalogue, to be tried here first. */
  visitors: readonly Migrant[];
  /** The epoch ends after this much work or this many candidates, whichever comes first. */
  work: number;
  candidates: number;
}

export interface EpochResult {
  state: SearchState;
  candidates: number;
  work: number;
  seconds: number;
}

let last: { key: string; tools: SearchTools } | undefined;

/** One stretch of a search: a pure function from its state to its next state. */
export async function runEpoch(
  target: Target,
  epoch: Epoch,
  { deadline = Number.POSITIVE_INFINITY, milliseconds = Number.POSITIVE_INFINITY } = {},
): Promise<EpochResult> {
  const { scoring, visitors } = epoch;
  const machines = Math.max(epoch.machines, ...visitors.map((migrant) => migrant.machines));
  const capacity = Math.max(epoch.maxJobs, ...visitors.map(({ size }) => size.length));
  const key = [target.id.name, target.id.hash, paramsKey(target.id.params), machines, capacity, scoring].join();
  const hot = await hotCopiesOf(target.program);
  if (last?.key !== key) last = { key, tools: new SearchTools(target, hot, machines, capacity, scoring) };
  const { tools } = last;
  tools.programme.margin = MARGIN;
  let state = epoch.state ?? { cases: [], leaders: [], arms: {}, work: 0 };
  // A policy need not end with values that it was never given.
  const stopEasingIfEndless = (seconds: number): void => {
    const scorer = tools.eased?.scorer;
    const suspect = scorer?.effort.isEased && scorer.suspect;
    if (suspect && withinTime(seconds, () => scorer.score(suspect)) === TIMED_OUT) state = { ...state, easing: [] };
  };
  const work = (): EpochResult => searchOn(tools, epoch, state, Math.min(deadline, Date.now() + milliseconds));
  return supervised(tools, work, stopEasingIfEndless);
}

function searchOn(tools: SearchTools, epoch: Epoch, state: SearchState, deadline: number): EpochResult {
  const began = performance.now();
  const { target, scorer, random } = tools;
  const { effort } = scorer;
  // Other machine counts and eased constants are our shortcuts. A user's policy need only work as it was asked to.
  const sparingShortcuts = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      const isOtherCount = !epoch.isAny && (scorer.suspect?.machines ?? epoch.machines) !== epoch.machines;
      if (error instanceof LeftoverState || !target.isUsers || !(effort.isEased || isOtherCount)) throw error;
    }
  };
  const search = new Search(tools, epoch, state);
  const { leaders } = search;
  random.reseed(epoch.seed);
  // Visitors are not new candidates, so they draw on no budget but time.
  effort.reset(Number.POSITIVE_INFINITY, deadline);
  for (const migrant of epoch.visitors) if (!effort.spent) sparingShortcuts(() => search.takeIn(migrant));
  effort.reset(epoch.candidates, deadline);
  while (effort.work < epoch.work && !effort.spent) sparingShortcuts(() => search.step());
  // The last child is finished even if the budget ends within it.
  const [candidates, work] = [Math.min(effort.candidates, epoch.candidates), effort.work];
  const asked = epoch.isAny ? openCounts(epoch, state.work + work) : [epoch.machines];
  for (const count of asked) leaders.liftTo(count);
  // However small its budget, an epoch leaves an instance.
  for (let jobs = Math.min(epoch.maxJobs, asked[0] + 1); jobs > 0 && leaders.ratioOn(asked[0]) === 0; jobs >>= 1)
    sparingShortcuts(() => search.takeIn(anyInstance(tools, asked[0], jobs)));
  const best = leaders.list.find(({ machines }) => machines === asked[0]);
  if (best) checkForLeftoverState(target, instanceOf(best));
  return { state: search.state, candidates, work, seconds: (performance.now() - began) / 1000 };
}

function anyInstance({ random }: SearchTools, machines: number, jobs: number): GenomeData {
  const size = Array.from({ length: jobs }, () => 0.25 + random.uniform() / 4);
  const [release, machineOf] = [size.map((_, job) => job / jobs / 4), size.map((_, job) => job % machines)];
  return { machines, release, size, machineOf, ratio: 0 };
}
