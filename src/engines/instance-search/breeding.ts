import type { Random } from '../../core/random.js';
import type { Genome, GenomeData } from './genome.js';

export function randomise(genome: Genome, machines: number, jobs: number, random: Random): void {
  genome.machines = machines;
  genome.count = 0;
  for (let job = 0; job < jobs; job++) {
    genome.add((random.uniform() * random.uniform()) / 2, random.uniform() / 2, job % machines);
  }
  genome.tidy();
}

/** Takes each offline machine, with its jobs, from one parent or the other, so the offline schedule stays good. */
export function crossOver(
  genome: Genome,
  parents: readonly GenomeData[],
  machines: number,
  maxJobs: number,
  random: Random,
): void {
  const shift = random.below(machines);
  genome.machines = machines;
  genome.count = 0;
  for (let machine = 0; machine < machines; machine++) {
    const which = random.below(parents.length);
    copyMachine(genome, parents[which], (machine + which * shift) % parents[which].machines, machine, maxJobs);
  }
  if (genome.count === 0) genome.add(0, 1, 0);
  genome.tidy();
}

/** Carries a genome to more machines, each new one a copy of one of its own offline machines. */
export function widen(genome: Genome, parent: GenomeData, machines: number, maxJobs: number, random: Random): void {
  genome.load(parent);
  genome.machines = machines;
  for (let machine = parent.machines; machine < machines; machine++) {
    copyMachine(genome, parent, random.below(parent.machines), machine, maxJobs);
  }
  genome.tidy();
}

/**
 * Carries a genome to more machines as `copies` copies of itself. Each machine left over gets one job that
 * occupies it for the whole of OPT, which leaves most policies to repeat their run on the others.
 */
export function lift(genome: Genome, parent: GenomeData, machines: number, copies: number, maxJobs: number): boolean {
  const spare = machines - copies * parent.machines;
  if (spare < 0 || spare + copies * parent.size.length > maxJobs) return false;
  const free = new Array<number>(parent.machines).fill(0);
  parent.home.forEach((machine, job) => {
    free[machine] = Math.max(free[machine], parent.release[job]) + parent.size[job];
  });
  genome.machines = machines;
  genome.count = 0;
  for (let machine = machines - spare; machine < machines; machine++) genome.add(0, Math.max(...free), machine);
  parent.home.forEach((machine, job) => {
    for (let copy = 0; copy < copies; copy++)
      genome.add(parent.release[job], parent.size[job], machine + copy * parent.machines);
  });
  genome.tidy();
  return true;
}

function copyMachine(genome: Genome, parent: GenomeData, from: number, to: number, maxJobs: number): void {
  parent.home.forEach((machine, job) => {
    if (machine === from && genome.count < maxJobs) genome.add(parent.release[job], parent.size[job], to);
  });
}
