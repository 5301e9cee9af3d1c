// Worst cases on many machines.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import seedrandom from 'seedrandom';
import { strengthOf } from '../../src/core/findings/finding.js';
import { construct } from '../../src/index.js';
import { inTurn, launch, ROOT, scratchFile, table } from '../harness.js';
import {
  huntCommand,
  MANY_TARGETS,
  NEAR_ENOUGH,
  nameOf,
  ours,
  type Problem,
  targetsIn,
  timeToReach,
} from './contenders.js';
import { drawnParams, type RuleShape } from './random-cases.js';
import { summary } from './search.js';
import type { Settings } from './settings.js';

/** Targets on more machines than this get ten times the cap. */
const MOST_MACHINES_AT_CAP = 16;
const DRAWN_FILE = 'drawn-targets.json';
/** The peer's name for each rule that it knows. */
const PEER_RULES: Record<string, string | undefined> = {
  'lpt-restart': 'smallest',
  'policies/smallest.js': 'smallest',
  'policies/any-victim.js': 'any',
};

const SHAPES: Omit<RuleShape, 'machines'>[] = [
  { policy: 'lpt-restart', ranges: { alpha: [0.28, 0.48], beta: [0.15, 0.35] } },
  { policy: 'policies/smallest.js', ranges: { alpha: [0.1, 0.3], beta: [0.15, 0.35], gamma: [0.1, 0.4] } },
  { policy: 'policies/any-victim.js', ranges: { alpha: [0.25, 0.42], beta: [0.2, 0.4], gamma: [0, 0.1] } },
  { policy: '../examples/sleepy-restart.ts', ranges: { lock: [0, 0.02], alpha: [0.28, 0.45], beta: [0.15, 0.35] } },
  { policy: 'candidate-2', ranges: { rho: [0.3, 0.6], mu: [1.15, 1.4] } },
  { policy: 'policies/deadline.js', ranges: { g: [0.25, 0.4], alpha: [0.3, 0.45], beta: [0.1, 0.3] } },
];

/**
 * The peer takes `RULE ALPHA BETA GAMMA FROM M SECONDS SEED`, spreads that time over the counts on one core, and prints
 * `m=M:RATIO` for each.
 */
async function peerRatio(peer: string | undefined, problem: Problem, seconds: number, seed: number): Promise<number> {
  const { policy, params, machines } = problem;
  const rule = PEER_RULES[policy];
  if (!peer || !rule) return 0;
  const words = [peer, rule, params.alpha, params.beta, params.gamma ?? 0, 2, machines, seconds, seed];
  const { stdout } = await launch(words.map(String)).ended;
  return Number(new RegExp(`m=${machines}:([\\d.]+)`).exec(stdout)?.[1]);
}

export async function benchMany({ seeds, cap, peer }: Settings): Promise<void> {
  console.log(`\nSeconds for a cold hunt on two workers to come within ${NEAR_ENOUGH}, as the median (reached):`);
  const row = table('target', 'ratio', 'ours', 'slowest', 'the peer after as many core-seconds as our slowest');
  for (const target of MANY_TARGETS) {
    const most = target.machines > MOST_MACHINES_AT_CAP ? 10 * cap : cap;
    const times = await inTurn(seeds, (seed) =>
      timeToReach(target, { seed, cap: most, workers: 2, within: NEAR_ENOUGH }),
    );
    const slowest = Math.max(...times);
    const theirs = await peerRatio(peer, target, 2 * slowest, 1);
    row(nameOf(target), target.ratio, summary(times, most), slowest.toFixed(1), theirs || '-');
  }
}

/** Ends a cold hunt by its processor time, so that other work on the machine cannot weaken a truth. */
async function longHunt(problem: Problem, seconds: number, seed: string): Promise<number> {
  const { child, ended } = launch(huntCommand(problem, ['--cold', '--workers', 2, '--time', '99h', '--seed', seed]));
  const watch = setInterval(() => {
    if (Number(spawnSync('ps', ['-o', 'times=', '-p', String(child.pid)]).stdout) < 2 * seconds) return;
    clearInterval(watch);
    child.kill('SIGINT');
  }, 2000);
  const { stdout, stderr } = await ended;
  clearInterval(watch);
  const best = stdout && JSON.parse(stdout).best;
  if (!best) throw new Error(`the long hunt on ${nameOf(problem)} failed: ${stderr}`);
  return strengthOf(best).toNumber();
}

/** Draws the cases that the file lacks, and records each as soon as it has its truth, so the work can be done in parts. */
export async function recordTruths({ cases, cap, peer }: Settings): Promise<void> {
  const row = table('case', 'a long hunt', 'the peer');
  const targets = targetsIn(DRAWN_FILE);
  for (let index = targets.length; index < cases; index++) {
    const random = seedrandom(`case ${index}`);
    const shape = { ...SHAPES[index % SHAPES.length], machines: 5 + Math.floor(12 * random()) };
    const problem = { policy: shape.policy, params: drawnParams(shape, random), machines: shape.machines };
    const ratios = await Promise.all([longHunt(problem, 10 * cap, `truth ${index}`), peerRatio(peer, problem, cap, 1)]);
    targets.push({ ...problem, ratio: Number(Math.max(...ratios).toFixed(5)) });
    writeFileSync(join(ROOT, 'scripts', DRAWN_FILE), `${JSON.stringify(targets, null, 2)}\n`);
    row(nameOf(problem), ratios[0].toFixed(5), ratios[1] || '-');
  }
}

export async function benchManyDrawn({ cap }: Settings): Promise<void> {
  console.log(`\nRandom rules on 5 to 16 machines, in cold hunts of ${cap} s on two workers:`);
  const row = table('case', 'truth', 'found', 'settled');
  const hunts = await inTurn(targetsIn(DRAWN_FILE), async (target) => {
    const { result } = await ours(target, ['--cold', '--workers', 2, '--time', cap, '--seed', 1], false);
    const [found, isSettled] = [strengthOf(result.best).toNumber(), result.convergence.settled];
    row(nameOf(target), target.ratio, found.toFixed(5), isSettled ? 'yes' : 'no');
    return { isRight: found > target.ratio - NEAR_ENOUGH, isSettled };
  });
  const settled = hunts.filter(({ isSettled }) => isSettled);
  const [right, rightlySettled] = [hunts, settled].map((some) => some.filter(({ isRight }) => isRight).length);
  console.log(
    `\n${right} of ${hunts.length} are right, and ${rightlySettled} of the ${settled.length} that say "settled".`,
  );
}

export async function benchConstructions({ seeds, cap }: Settings): Promise<void> {
  console.log(`\nSeconds for a cold hunt on two workers to come within ${NEAR_ENOUGH} of the paper's constructions:`);
  const row = table('target', 'ratio', 'median (reached)');
  for (const name of ['candidate-1', 'candidate-2', 'candidate-3', 'candidate-4']) {
    for (const machines of [8, 16]) {
      const known = await construct(name, { machines, db: scratchFile('db') });
      const target = {
        policy: known.policy.name,
        params: known.policy.params,
        machines,
        ratio: strengthOf(known).toNumber(),
      };
      const times = await inTurn(seeds, (seed) => timeToReach(target, { seed, cap, workers: 2, within: NEAR_ENOUGH }));
      row(nameOf(target), target.ratio.toFixed(5), summary(times, cap));
    }
  }
}
