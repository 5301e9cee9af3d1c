import { Solver } from '../../core/optimum/solver.js';
import { doubles } from '../../core/optimum/whole.js';
import { type Batch, MOST_JOBS, pathTo, type Tree } from './tree.js';

/**
 * Jobs that one machine runs one after another, not before the release of the batch `since`, in the play that ends
 * after the batch `play`. A makespan is the latest end of a few chains, whatever the numbers are.
 */
export interface Chain {
  play: number;
  since: number;
  /** The batch of each job. */
  jobs: number[];
}

/** What a policy does in every play. */
export type Strategy = Chain[];

export function endOf({ since, jobs }: Chain, batches: readonly Batch[]): number {
  let end = batches[since].release;
  for (const job of jobs) end += batches[job].size;
  return end;
}

/** The makespan of each play. */
export function makespans(chains: readonly Chain[], batches: readonly Batch[]): number[] {
  const latest = batches.map(() => 0);
  for (const chain of chains) latest[chain.play] = Math.max(latest[chain.play], endOf(chain, batches));
  return latest;
}

export function ratioOf(strategy: Strategy, batches: readonly Batch[], opt: readonly number[]): number {
  let worst = 0;
  for (const chain of strategy) worst = Math.max(worst, endOf(chain, batches) / opt[chain.play]);
  return worst;
}

/** Adds the chains of one machine, whose job `i` may not start before the release of `since[i]`. */
export function addChains(chains: Chain[], play: number, jobs: number[], since: readonly number[]): void {
  for (let first = 0; first < jobs.length; first++) {
    if (first > 0 && since[first] === since[first - 1]) continue;
    const chain = { play, since: since[first], jobs: jobs.slice(first) };
    if (!hasTwin(chains, chain)) chains.push(chain);
  }
}

function hasTwin(chains: readonly Chain[], { play, since, jobs }: Chain): boolean {
  for (let index = chains.length - 1; index >= 0 && chains[index].play === play; index--) {
    const other = chains[index];
    if (other.since === since && other.jobs.length === jobs.length && other.jobs.every((job, i) => job === jobs[i]))
      return true;
  }
  return false;
}

const GRID = 2 ** 38;
/** A schedule that is not the best only understates a ratio. */
const OFFLINE_STEPS = 200_000;
const solver = new Solver(doubles, MOST_JOBS);

/** An optimal offline schedule for each play. */
export function offlineChains({ machines, batches }: Tree): Chain[] {
  const chains: Chain[] = [];
  const scale = GRID / Math.max(...batches.map(({ release, size }) => release + size));
  for (let play = 0; play < batches.length; play++) {
    const jobs: number[] = [];
    for (const batch of pathTo(batches, play)) for (let n = batches[batch].count; n > 0; n--) jobs.push(batch);
    const releases = jobs.map((job) => Math.round(batches[job].release * scale));
    const sizes = jobs.map((job) => Math.round(batches[job].size * scale));
    solver.solve(machines, jobs.length, releases, sizes, { steps: OFFLINE_STEPS });
    for (let machine = 0; machine < machines; machine++) {
      const own = jobs.filter((_, job) => solver.machineOf[job] === machine);
      addChains(chains, play, own, own);
    }
  }
  return chains;
}
