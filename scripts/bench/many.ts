// Worst cases on many machines.
import seedrandom from 'seedrandom';
import { strengthOf } from '../../src/core/findings/finding.js';
import { construct } from '../../src/index.js';
import { inTurn, launch, scratchFile, table } from '../harness.js';
import { MANY_TARGETS, NEAR_ENOUGH, nameOf, ours, type Problem, timeToReach } from './contenders.js';
import { drawnParams, type RuleShape } from './random-cases.js';
import { summary } from './search.js';
import type { Settings } from './settings.js';

/** Targets on more machines than this get ten times the cap. */
const MOST_MACHINES_AT_CAP = 16;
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

/** The truth is the best of the hunt itself, of a cold hunt ten times as long, and of the peer. */
export async function benchManyDrawn({ draw, cases, cap, truthSeconds, peer }: Settings): Promise<void> {
  console.log(`\nRandom rules on 5 to 16 machines, in cold hunts of ${cap} s on two workers:`);
  const random = seedrandom(draw);
  const row = table('case', 'worst known', 'found', 'settled');
  const tally = { right: 0, settled: 0, wronglySettled: 0 };
  for (let index = 0; index < cases; index++) {
    const shape = { ...SHAPES[index % SHAPES.length], machines: 5 + Math.floor(12 * random()) };
    const problem = { policy: shape.policy, machines: shape.machines, params: drawnParams(shape, random) };
    const [short, long] = await inTurn([cap, truthSeconds || 10 * cap], async (time) => {
      const { result } = await ours(
        problem,
        ['--cold', '--workers', 2, '--time', time, '--seed', `${index}/${time}`],
        false,
      );
      return { ratio: strengthOf(result.best).toNumber(), isSettled: result.convergence.settled };
    });
    const truth = Math.max(short.ratio, long.ratio, await peerRatio(peer, problem, cap, index));
    const isRight = short.ratio > truth - NEAR_ENOUGH;
    tally.right += Number(isRight);
    tally.settled += Number(short.isSettled);
    tally.wronglySettled += Number(short.isSettled && !isRight);
    row(nameOf(problem), truth.toFixed(5), short.ratio.toFixed(5), short.isSettled ? 'yes' : 'no');
  }
  console.log(
    `\n${tally.right} of ${cases} are right. ${tally.wronglySettled} of the ${tally.settled} that say "settled" are wrong.`,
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
