import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type Instance, inArrivalOrder, mapJobs, parseInstance } from '../../src/core/model/instance.js';
import { solveOptimum } from '../../src/core/optimum/optimum.js';
import { Random } from '../../src/core/random.js';
import { parseInstanceText } from '../../src/formats/read/instances/instance-file.js';
import { PCMAX_HEADER } from '../../src/formats/read/instances/pcmax.js';
import { geometricMean, median, table } from '../harness.js';
import type { Settings } from './settings.js';

const HIGHS_SECONDS = 5;

interface Highs {
  solve(model: string, options: object): { Status: string; ObjectiveValue: number };
}

interface Answer {
  makespan: number;
  proven: boolean;
  seconds: number;
}

/** On each machine, a job's release plus all the work released no earlier is at most C. */
function assignmentModel(instance: Instance): string {
  const jobs = mapJobs(inArrivalOrder(instance).jobs, (number) => number.toNumber());
  const machines = Array.from({ length: instance.machines }, (_, machine) => machine);
  const placed = jobs.map((_, job) => `${machines.map((machine) => `x${job}_${machine}`).join(' + ')} = 1`);
  const finished = machines.flatMap((machine) =>
    jobs.flatMap(({ release }, first) => {
      if (first > 0 && release === 0) return [];
      const terms = jobs
        .slice(first)
        .map(({ size }, offset) => `${size + (offset ? 0 : release)} x${first + offset}_${machine}`);
      return `${terms.join(' + ')} - C <= 0`;
    }),
  );
  const binaries = jobs.flatMap((_, job) => machines.map((machine) => `x${job}_${machine}`));
  return ['Minimize', 'C', 'Subject To', ...placed, ...finished, 'Binary', ...binaries, 'General', 'C', 'End'].join(
    '\n',
  );
}

function byHighs(highs: Highs, instance: Instance, limit: number): Answer {
  const model = assignmentModel(instance);
  const began = performance.now();
  const { Status, ObjectiveValue } = highs.solve(model, { time_limit: limit, mip_rel_gap: 0, output_flag: false });
  return {
    makespan: Math.round(ObjectiveValue),
    proven: Status === 'Optimal',
    seconds: (performance.now() - began) / 1000,
  };
}

/** From exact numbers to an exact schedule. A quick solve is repeated, so that the clock can resolve it. */
function byUs(instance: Instance, limit: number): Answer {
  const began = performance.now();
  for (let runs = 1; ; runs++) {
    const { makespan, proven } = solveOptimum(instance, { deadline: Date.now() + 1000 * limit });
    const elapsed = performance.now() - began;
    if (elapsed > 20) return { makespan: makespan.toNumber(), proven, seconds: elapsed / runs / 1000 };
  }
}

function contradicts(a: Answer, b: Answer): boolean {
  return (a.proven && b.makespan < a.makespan) || (b.proven && a.makespan < b.makespan);
}

/** Sizes are uniform in 1..100, and releases over the first half of the average load. */
function randomInstance(random: Random, count: number, machines: number): Instance {
  const jobs = Array.from({ length: count }, () => ({
    release: random.below(Math.ceil((25 * count) / machines)),
    size: random.between(1, 100),
  }));
  return parseInstance({ machines, jobs });
}

export async function benchSolver({ seeds, pcmax }: Settings): Promise<void> {
  const highs: Highs = await createRequire(import.meta.url)('highs')();
  const warmUp = new Random().reseed('warm up');
  for (let round = 0; round < 20; round++) {
    byUs(randomInstance(warmUp, 14, 4), 1);
    byHighs(highs, randomInstance(warmUp, 8, 3), 1);
  }
  console.log(`\nRandom instances on 2 to 6 machines. HiGHS is stopped after ${HIGHS_SECONDS} s, which favours it:`);
  const row = table(
    'jobs',
    'ours, median ms',
    'HiGHS, median ms',
    'HiGHS / ours, geometric mean',
    'proven by us, by HiGHS',
  );
  const all = [8, 11, 14, 17, 20].flatMap((count) => {
    const pairs = seeds.flatMap((seed) =>
      [2, 3, 4, 5, 6].map((machines) => {
        const instance = randomInstance(new Random().reseed(`${seed} ${count} ${machines}`), count, machines);
        return [byUs(instance, HIGHS_SECONDS), byHighs(highs, instance, HIGHS_SECONDS)];
      }),
    );
    const times = [0, 1].map((side) => (1000 * median(pairs.map((pair) => pair[side].seconds))).toFixed(side ? 0 : 3));
    const proven = [0, 1].map((side) => `${pairs.filter((pair) => pair[side].proven).length}/${pairs.length}`);
    row(
      count,
      ...times,
      geometricMean(pairs.map(([us, them]) => them.seconds / us.seconds)).toFixed(0),
      proven.join(', '),
    );
    return pairs;
  });
  const speedUp = geometricMean(all.map(([us, them]) => them.seconds / us.seconds)).toFixed(0);
  console.log(
    `\nGeometric mean over all: ${speedUp}. Disagreements: ${all.filter(([us, them]) => contradicts(us, them)).length}.`,
  );
  if (pcmax) benchDirectory(highs, pcmax);
}

/** An `optima.txt` in the directory, with a file name and its optimum on each line, is checked too. */
function benchDirectory(highs: Highs, directory: string): void {
  const read = (name: string): string => readFileSync(join(directory, name), 'utf8');
  const optima = new Map(
    existsSync(join(directory, 'optima.txt'))
      ? read('optima.txt')
          .split('\n')
          .map((line) => line.trim().split(/\s+/) as [string, string])
      : [],
  );
  const results = readdirSync(directory, { withFileTypes: true })
    .filter((entry) => entry.isFile() && PCMAX_HEADER.test(read(entry.name)))
    .map(({ name }) => {
      const { instance } = parseInstanceText(read(name));
      const [us, them] = [byUs(instance, 1), byHighs(highs, instance, 1)];
      const published = { makespan: Number(optima.get(name)), proven: optima.has(name), seconds: 0 };
      return { us, them, isWrong: contradicts(us, them) || contradicts(us, published) };
    });
  const proven = (side: 'us' | 'them'): number => results.filter((result) => result[side].proven).length;
  const slowest = Math.max(...results.map(({ us }) => us.seconds)).toFixed(3);
  console.log(
    `\nOf ${results.length} p_cmax files, within 1 s each: we prove ${proven('us')} (slowest ${slowest} s) and HiGHS ${proven('them')}.`,
  );
  console.log(
    `Answers that contradict HiGHS or a published optimum: ${results.filter(({ isWrong }) => isWrong).length}.`,
  );
}
