import seedrandom from 'seedrandom';
import { parseInstance } from '../../src/core/model/instance.js';
import { solveOptimum } from '../../src/core/optimum/optimum.js';
import { median, table } from '../harness.js';
import { plainOptimum, type WholeJob } from './plain-programme.js';
import type { Settings } from './settings.js';

const SECONDS = 2;

interface Shape {
  machines: number;
  /** Each of these is drawn uniformly between its two ends. */
  jobs: [number, number];
  sizes: [number, number];
  /** The span of the releases, in percent of the average load. */
  spread: [number, number];
}

function draw(random: () => number, shape: Shape): WholeJob[] {
  const between = (least: number, most: number): number => least + Math.floor(random() * (most - least + 1));
  const sizes = Array.from({ length: between(...shape.jobs) }, () => between(...shape.sizes));
  const load = sizes.reduce((sum, size) => sum + size) / shape.machines;
  const latest = Math.round((load * between(...shape.spread)) / 100);
  return sizes.map((size) => ({ release: between(0, latest), size }));
}

/** In processor time, which other work on the machine changes little. */
function withSeconds<T>(work: () => T): { answer: T; seconds: number } {
  const began = process.cpuUsage();
  const answer = work();
  const { user, system } = process.cpuUsage(began);
  return { answer, seconds: (user + system) / 1e6 };
}

/** With the default budget, from the numbers of a file to an exact schedule. */
function byUs(machines: number, jobs: WholeJob[]): { makespan: number; inTime: boolean; seconds: number } {
  const { answer, seconds } = withSeconds(() => solveOptimum(parseInstance({ machines, jobs })));
  return { makespan: answer.makespan.toNumber(), inTime: answer.proven && seconds <= SECONDS, seconds };
}

function milliseconds(runs: readonly { seconds: number }[]): string[] {
  const times = runs.map(({ seconds }) => 1000 * seconds);
  return [median(times).toFixed(1), Math.max(...times).toFixed(0)];
}

export async function benchOptimum({ draw: seed }: Settings): Promise<void> {
  const shape: Shape = { machines: 4, jobs: [40, 50], sizes: [1, 27], spread: [70, 90] };
  const random = seedrandom(seed);
  const instances = Array.from({ length: 100 }, () => draw(random, shape));
  const ours = instances.map((jobs) => byUs(shape.machines, jobs));
  const plain = instances.map((jobs) => withSeconds(() => plainOptimum(shape.machines, jobs)));
  console.log(`\n100 instances of 40 to 50 jobs on 4 machines, from the draw ${seed}.`);
  console.log('Sizes are 1 to 27, and releases span 70 to 90% of the average load:');
  const row = table('method', `proven within ${SECONDS} s`, 'median ms', 'slowest ms');
  row('ours', ours.filter(({ inTime }) => inTime).length, ...milliseconds(ours));
  row('plain dynamic programme', plain.filter(({ seconds }) => seconds <= SECONDS).length, ...milliseconds(plain));
  const differing = ours.filter(({ makespan }, index) => makespan !== plain[index].answer);
  console.log(`\nAnswers that differ: ${differing.length}.`);
}

export async function benchOptimumRange({ draw: seed, cases }: Settings): Promise<void> {
  console.log(`\nInstances of 30 to 100 jobs, from the draw ${seed}. Releases span 20 to 120% of the average load:`);
  const row = table('machines', 'sizes', `proven within ${SECONDS} s`, 'median ms', 'slowest ms');
  const random = seedrandom(seed);
  for (const machines of [2, 4, 6, 8]) {
    for (const largest of [27, 100]) {
      const shape: Shape = { machines, jobs: [30, 100], sizes: [1, largest], spread: [20, 120] };
      const runs = Array.from({ length: cases }, () => byUs(machines, draw(random, shape)));
      row(machines, `1 to ${largest}`, `${runs.filter(({ inTime }) => inTime).length}/${cases}`, ...milliseconds(runs));
    }
  }
}
