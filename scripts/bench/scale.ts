import { writeFileSync } from 'node:fs';
import { strengthOf } from '../../src/core/findings/finding.js';
import { hotCopiesOf } from '../../src/core/policies/hot-copy.js';
import { builtInProgram, makeTarget } from '../../src/core/policies/target.js';
import { Random } from '../../src/core/random.js';
import { Genome } from '../../src/engines/instance-search/genome.js';
import { SearchTools } from '../../src/engines/instance-search/tools.js';
import type { Finding, InstanceInput } from '../../src/index.js';
import { ADVERSARY, inTurn, launch, median, scratchFile, table, timed } from '../harness.js';
import { ours } from './contenders.js';
import type { Settings } from './settings.js';

/** Runs the policy in floats on random instances. */
async function nanosecondsPerCandidate(machines: number, jobs: number): Promise<number> {
  const target = makeTarget(builtInProgram('lpt-restart'));
  const { random, scorer } = new SearchTools(target, await hotCopiesOf(target.program), machines, jobs);
  const genome = new Genome(jobs);
  const steps = 20_000;
  const times = Array.from({ length: 41 }, (_, round) => {
    random.reseed(`scale ${round}`);
    Object.assign(genome, { machines, count: 0 });
    while (genome.count < jobs) genome.add(random.uniform() / 4, random.uniform() / 2, genome.count % machines);
    const began = performance.now();
    for (let step = 0; step < steps; step++) {
      genome.size[random.below(jobs)] = random.uniform() / 2;
      genome.tidy();
      scorer.score(genome);
    }
    return ((performance.now() - began) * 1e6) / steps;
  });
  return median(times);
}

function randomFile(seed: number, count: number, machines: number): string {
  const random = new Random().reseed(`file ${seed}`);
  const decimal = (scale: number): string => (0.001 + scale * random.uniform()).toFixed(6);
  const instance: InstanceInput = {
    machines,
    jobs: Array.from({ length: count }, () => ({ release: decimal((0.25 * count) / machines), size: decimal(1) })),
  };
  const file = scratchFile('json');
  writeFileSync(file, JSON.stringify(instance));
  return file;
}

export async function benchScale({ seeds }: Settings): Promise<void> {
  const row = table('measure', 'result');
  const [small, large] = await inTurn(
    [
      [4, 10],
      [40, 100],
    ],
    ([machines, jobs]) => nanosecondsPerCandidate(machines, jobs),
  );
  row(
    'one candidate: 4 machines and 10 jobs, then 40 and 100',
    `${small.toFixed(0)} ns, ${large.toFixed(0)} ns: ${(large / small).toFixed(1)} times, where n log n allows 20`,
  );

  const problem = { policy: 'lpt-restart', params: { alpha: '0.2', beta: '0.2' }, machines: 40, maxJobs: 100 };
  const hunts = await inTurn(seeds, (seed) => ours(problem, ['--seed', seed, '--time', 10], false));
  const least = Math.min(...hunts.map(({ result }) => strengthOf(result.best).toNumber()));
  row('`hunt --time 10s` on 40 machines, up to 100 jobs', `${range(hunts)}, lowest ratio ${least.toFixed(6)}`);

  for (const [command, count, machines] of [
    ['eval', 10_000, 40],
    ['sharpen', 12, 4],
    ['sharpen', 40, 16],
  ] as const) {
    const runs = await inTurn(seeds, (seed) =>
      timed<Finding>([...ADVERSARY, command, randomFile(seed, count, machines), '--json', '--db', scratchFile('db')]),
    );
    row(`\`${command}\` on ${count} random jobs, ${machines} machines`, range(runs));
  }
  const helps = await inTurn([...seeds, ...seeds], () => launch([...ADVERSARY, '--help']).ended);
  row('`--help`', range(helps));
}

function range(runs: readonly { seconds: number }[]): string {
  const times = runs.map(({ seconds }) => seconds);
  return `${Math.min(...times).toFixed(2)} to ${Math.max(...times).toFixed(2)} s`;
}
