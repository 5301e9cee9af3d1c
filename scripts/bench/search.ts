import { hotCopiesOf } from '../../src/core/policies/hot-copy.js';
import { builtInProgram, makeTarget } from '../../src/core/policies/target.js';
import { SearchTools } from '../../src/engines/instance-search/tools.js';
import { geometricMean, inTurn, median, table } from '../harness.js';
import {
  baseline,
  CLOSE_ENOUGH,
  DEEP_TARGETS,
  GROUPS,
  nameOf,
  type Problem,
  TARGETS,
  type Target,
  timeToReach,
} from './contenders.js';
import type { Settings } from './settings.js';

const SAMPLING_SECONDS = 2;

export function ourTimes(target: Target, { seeds, cap }: Settings, workers: number): Promise<number[]> {
  return inTurn(seeds, (seed) => timeToReach(target, { seed, cap, workers }));
}

export function summary(times: readonly number[], cap: number): string {
  return `${median(times).toFixed(2)} (${times.filter((time) => time < cap).length}/${times.length})`;
}

/** The floor: uniformly random instances, each with its exact OPT. */
async function bestBySampling({ policy, params, machines, maxJobs = 2 * machines + 4 }: Problem): Promise<number> {
  const target = makeTarget(builtInProgram(policy), params);
  const tools = new SearchTools(target, await hotCopiesOf(target.program), machines, maxJobs);
  const random = tools.random.reseed('floor');
  const genome = tools.newGenome();
  let best = 1;
  for (const end = Date.now() + 1000 * SAMPLING_SECONDS; Date.now() < end; ) {
    Object.assign(genome, { machines, count: 0 });
    for (let job = random.between(machines + 1, maxJobs); job > 0; job--)
      genome.add(random.uniform() / 2, random.uniform(), job % machines);
    genome.tidy();
    tools.scorer.score(genome);
    tools.scorer.solve(genome);
    best = Math.max(best, genome.ratio);
  }
  return best;
}

export async function benchSearch(settings: Settings): Promise<void> {
  const { seeds, cap } = settings;
  console.log(`\nMedian seconds to come within ${CLOSE_ENOUGH} on one core, with runs that got there within ${cap} s:`);
  const row = table('target', 'ratio', 'ours', 'baseline', 'baseline / ours', `random sampling, ${SAMPLING_SECONDS} s`);
  const speedUps: number[] = [];
  for (const target of TARGETS) {
    const goal = target.ratio - CLOSE_ENOUGH;
    const mine = await ourTimes(target, settings, 1);
    const theirs = await inTurn(seeds, async (seed) => {
      const { result, seconds } = await baseline(target, cap, seed, goal);
      return result.ratio >= goal - 1e-9 ? Math.min(seconds, cap) : cap;
    });
    const speedUp = median(theirs) / median(mine);
    if (median(theirs) >= 2) speedUps.push(speedUp);
    row(
      nameOf(target),
      target.ratio.toFixed(6),
      summary(mine, cap),
      summary(theirs, cap),
      speedUp.toFixed(2),
      (await bestBySampling(target)).toFixed(3),
    );
  }
  console.log(
    `\nWhere the baseline needs 2 s or more (${speedUps.length} targets), the geometric mean is ${geometricMean(speedUps).toFixed(1)}.`,
  );
}

export async function benchReach(settings: Settings): Promise<void> {
  console.log('\nSeconds to reach each target with two workers:');
  const row = table('target', 'median (reached)', 'slowest');
  for (const target of TARGETS) {
    const times = await ourTimes(target, settings, 2);
    row(nameOf(target), summary(times, settings.cap), Math.max(...times).toFixed(2));
  }
}

export async function benchDeep(settings: Settings): Promise<void> {
  console.log('\nSeconds to reach each deep target on one core:');
  const row = table('target', 'ratio', 'median (reached)');
  for (const target of DEEP_TARGETS)
    row(nameOf(target), target.ratio.toFixed(6), summary(await ourTimes(target, settings, 1), settings.cap));
}

/** Against another checkout, which must be built. The two take turns, since the machine's speed drifts. */
export async function benchRelease({ seeds, cap, release, groups }: Settings): Promise<void> {
  for (const group of release ? groups : []) {
    const { targets, within } = GROUPS[group];
    const row = table(`${group} target`, 'this build', release as string);
    const pairs = await inTurn(targets, async (target) => {
      const own = await inTurn(seeds, (seed) =>
        inTurn([undefined, release], (root) => timeToReach(target, { seed, cap, workers: 1, root, within })),
      );
      row(
        nameOf(target),
        ...[0, 1].map((side) =>
          summary(
            own.map((pair) => pair[side]),
            cap,
          ),
        ),
      );
      return own;
    });
    const [mine, theirs] = [0, 1].map((side) => pairs.flat().map((pair) => pair[side]));
    row(
      'all',
      ...[mine, theirs].map(
        (times) => `${geometricMean(times).toFixed(2)} (${times.filter((time) => time < cap).length}/${times.length})`,
      ),
    );
    console.log(
      `\nThis build takes ${(geometricMean(mine) / geometricMean(theirs)).toFixed(2)} times as long, in geometric mean.`,
    );
  }
}
