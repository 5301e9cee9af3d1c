import type { Genome, GenomeData } from '../instance-search/genome.js';
import { SAME_VERTEX } from '../instance-search/programme.js';
import type { SharpenContext } from './context.js';

/** After this much, a job goes only if the ratio does not miss it. A large instance needs a large programme for each. */
const MOST_WORK = 3e8;
/** A first programme that is this far below the ratio is not worth finishing. */
const MOST_RECOVERY = 0.05;

/** Drops and merges jobs for as long as linear programming wins the ratio back. It only proposes, in floats. */
export function shrink({ tools, propose, dropsMachines }: SharpenContext, start: GenomeData): GenomeData {
  const { scorer, optimiser } = tools;
  const [genome, trial, climbed] = [tools.newGenome(), tools.newGenome(), tools.newGenome()];
  const recover = (candidate: Genome): void => {
    scorer.score(candidate);
    if (scorer.effort.work > MOST_WORK) return;
    scorer.solve(candidate);
    if (candidate !== genome && candidate.ratio > genome.ratio - SAME_VERTEX) return;
    climbed.copy(candidate);
    optimiser.beginBrood();
    if (!optimiser.settle(climbed, { floor: genome.ratio - MOST_RECOVERY })) return;
    optimiser.climb(climbed);
    if (climbed.ratio > candidate.ratio - 1e-9) candidate.copy(climbed);
  };
  const adopts = (edit: () => void): boolean => {
    if (scorer.effort.spent || genome.count <= 1) return false;
    trial.copy(genome);
    edit();
    if (trial.count === 0 || (trial.count === genome.count && trial.machines === genome.machines)) return false;
    recover(trial);
    if (trial.ratio < genome.ratio - SAME_VERTEX) return false;
    genome.copy(trial);
    propose(genome.toData());
    return true;
  };
  genome.load(start);
  for (let before = Number.POSITIVE_INFINITY; genome.count < before; ) {
    before = genome.count;
    recover(genome);
    for (let machine = genome.machines - 1; machine >= 0 && dropsMachines && genome.machines > 2; machine--)
      adopts(() => trial.dropMachine(machine));
    for (let job = genome.count - 1; job >= 0; job--) {
      if (!adopts(() => trial.remove(job))) adopts(() => mergeWithNext(trial, job));
    }
  }
  genome.tidy();
  propose(genome.toData());
  return genome.toData();
}

/** Joins a job with the next one on its offline machine, if there is one. */
function mergeWithNext(genome: Genome, job: number): void {
  const next = genome.machineOf.subarray(0, genome.count).indexOf(genome.machineOf[job], job + 1);
  if (next < 0) return;
  genome.size[job] += genome.size[next];
  genome.remove(next);
}
