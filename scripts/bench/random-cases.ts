import seedrandom from 'seedrandom';
import { strengthOf } from '../../src/core/findings/finding.js';
import { hunt, prove } from '../../src/index.js';
import { firstMaxJobs } from '../../src/runs/hunt/plan.js';
import { scratchFile, table } from '../harness.js';
import { nameOf, type Problem, pathOf, timeToReach } from './contenders.js';
import type { Settings } from './settings.js';

const HUNT_SECONDS = 10;
const LEAST_JOBS = 6;
/** Their proofs take hours, so they are drawn only when a long hunt gives the truth. */
const SLOW_TO_PROVE = ['policies/deadline.js', 'policies/late-kill.js'];

export interface RuleShape {
  policy: string;
  machines: number;
  ranges: Record<string, [number, number]>;
}

/** The ranges lie around the best parameters known, since that is where worst cases are deep. */
const SHAPES: RuleShape[] = [
  { policy: 'lpt-restart', machines: 2, ranges: { alpha: [0.22, 0.36], beta: [0.1, 0.3] } },
  { policy: 'lpt-restart', machines: 3, ranges: { alpha: [0.2, 0.36], beta: [0.1, 0.45] } },
  { policy: 'policies/two-caps.js', machines: 2, ranges: { alpha: [0.22, 0.32], a: [0.6, 0.8], b: [0.45, 0.65] } },
  { policy: 'policies/two-caps.js', machines: 3, ranges: { alpha: [0.22, 0.36], a: [0.6, 0.8], b: [0.45, 0.65] } },
  { policy: 'policies/deadline.js', machines: 3, ranges: { g: [0.2, 0.4], alpha: [0.25, 0.35], beta: [0.05, 0.3] } },
  { policy: 'policies/late-kill.js', machines: 2, ranges: { w: [0.01, 0.08], alpha: [0.22, 0.36], beta: [0.1, 0.3] } },
];

function draw(random: () => number, { truthSeconds }: Settings): Problem {
  const shapes = SHAPES.filter(({ policy }) => truthSeconds || !SLOW_TO_PROVE.includes(policy));
  const shape = shapes[Math.floor(random() * shapes.length)];
  const { policy, machines } = shape;
  return { policy, machines, params: drawnParams(shape, random), maxJobs: firstMaxJobs({}, machines) };
}

export function drawnParams({ ranges }: RuleShape, random: () => number): Record<string, string> {
  return Object.fromEntries(
    Object.entries(ranges).map(([name, [low, high]]) => [name, (low + random() * (high - low)).toFixed(3)]),
  );
}

/** The worst ratio by a proof, or by a long hunt if `truthSeconds` is given, and the jobs that it needs. */
async function truthOf(
  problem: Problem,
  { proofJobs, truthSeconds }: Settings,
): Promise<{ ratio: number; jobs: number }> {
  const policy = pathOf(problem.policy);
  const subject = { ...problem, policy, db: scratchFile('db') };
  if (truthSeconds) {
    const { best } = await hunt({ ...subject, seconds: truthSeconds });
    return { ratio: strengthOf(best).toNumber(), jobs: best.instance.jobs.length };
  }
  const limits = (await prove({ ...subject, maxJobs: proofJobs })).suprema.map(({ limit }) => limit.value);
  return { ratio: limits[proofJobs - 1], jobs: limits.indexOf(limits[proofJobs - 1]) + 1 };
}

export async function benchRandomCases(settings: Settings): Promise<void> {
  console.log(`\nRandom cases whose worst instance needs ${LEAST_JOBS} jobs or more, in cold hunts on two workers:`);
  const row = table('case', 'worst ratio', 'jobs', 'seconds');
  const random = seedrandom(settings.draw);
  let [drawn, kept, reached] = [0, 0, 0];
  for (; kept < settings.cases; drawn++) {
    const problem = draw(random, settings);
    const { ratio, jobs } = await truthOf(problem, settings);
    if (jobs < LEAST_JOBS) continue;
    const seconds = await timeToReach({ ...problem, ratio }, { seed: ++kept, cap: HUNT_SECONDS, workers: 2 });
    if (seconds < HUNT_SECONDS) reached++;
    row(nameOf(problem), ratio.toFixed(6), jobs, seconds < HUNT_SECONDS ? seconds.toFixed(2) : 'missed');
  }
  console.log(`\n${reached} of ${kept} were reached within ${HUNT_SECONDS} s. ${drawn} cases were drawn.`);
}
