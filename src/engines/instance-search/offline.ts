// Changes to a genome's offline schedule. They are quick and make no claim, where the solver would take too long.
import type { Genome } from './genome.js';

const MOST_ROUNDS = 6;
const LEAST_GAIN = 1e-4;
const NONE = -1;

/** Moves and swaps jobs off the offline machine that ends last, for as long as that helps. Returns its work. */
export function rebalance(genome: Genome): number {
  const { machines, count, machineOf } = genome;
  for (let round = 1; ; round++) {
    const jobsOn = Array.from({ length: machines }, (): number[] => []);
    for (let job = 0; job < count; job++) jobsOn[machineOf[job]].push(job);
    const ends = jobsOn.map((jobs) => endOf(genome, jobs, NONE, NONE));
    const last = ends.indexOf(Math.max(...ends));
    let least = ends[last] - LEAST_GAIN;
    let best: [leaving: number, coming: number, machine: number] | undefined;
    for (let machine = 0; machine < machines; machine++) {
      const jobs = jobsOn[machine];
      for (let place = ends[machine] < least ? NONE : jobs.length; place < jobs.length; place++) {
        const coming = place === NONE ? NONE : jobs[place];
        for (const leaving of jobsOn[last]) {
          const here = endOf(genome, jobsOn[last], leaving, coming);
          const end = here < least ? Math.max(here, endOf(genome, jobs, coming, leaving)) : here;
          if (end >= least) continue;
          least = end;
          best = [leaving, coming, machine];
        }
      }
    }
    if (best) machineOf[best[0]] = best[2];
    if (best && best[1] !== NONE) machineOf[best[1]] = last;
    if (!best || round === MOST_ROUNDS) return 100 * round * count;
  }
}

/** When a machine ends with one job taken off it and another put on. */
function endOf({ release, size }: Genome, jobs: readonly number[], out: number, into: number): number {
  let end = 0;
  let due = into;
  for (const job of jobs) {
    if (due !== NONE && due < job) {
      end = Math.max(end, release[due]) + size[due];
      due = NONE;
    }
    if (job !== out) end = Math.max(end, release[job]) + size[job];
  }
  return due === NONE ? end : Math.max(end, release[due]) + size[due];
}

export function swapMachines({ machineOf }: Genome, job: number, other: number): void {
  const machine = machineOf[job];
  machineOf[job] = machineOf[other];
  machineOf[other] = machine;
}

export function clearMachine(genome: Genome, machine: number): void {
  for (let job = genome.count - 1; job >= 0; job--) if (genome.machineOf[job] === machine) genome.remove(job);
}

/** Takes an offline machine away, with its jobs. */
export function dropMachine(genome: Genome, machine: number): void {
  clearMachine(genome, machine);
  genome.machines--;
  for (let job = 0; job < genome.count; job++)
    if (genome.machineOf[job] === genome.machines) genome.machineOf[job] = machine;
}
