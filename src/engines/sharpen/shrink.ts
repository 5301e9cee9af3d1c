import { SAME_RATIO } from '../instance-search/climb.js';
import type { Genome, GenomeData } from '../instance-search/genome.js';
import { mergeWithNext } from '../instance-search/moves.js';
import { dropMachine } from '../instance-search/offline.js';
import type { SharpenContext } from './context.js';

/** After this much, a job goes only if the ratio does not miss it. A large instance needs a large programme for each. */
const MOST_WORK = 3e8;

/** Drops and merges jobs for as long as linear programming wins the ratio back. It only proposes, in floats. */
export function shrink({ tools, propose, dropsMachines }: SharpenContext, start: GenomeData): GenomeData {
  const { scorer, climber } = tools;
  const genome = tools.newGenome();
  const trial = tools.newGenome();
  const recover = (candidate: Genome, patience: number): void => {
    scorer.score(candidate);
    if (scorer.effort.work > MOST_WORK) return;
    scorer.solve(candidate);
    if (candidate.ratio < genome.ratio - SAME_RATIO || patience > 1) climber.climb(candidate, patience);
  };
  const adopts = (edit: () => void): boolean => {
    if (scorer.effort.spent || genome.count <= 1) return false;
    trial.copy(genome);
    edit();
    if (trial.count === 0 || (trial.count === genome.count && trial.machines === genome.machines)) return false;
    recover(trial, 1);
    if (trial.ratio < genome.ratio - SAME_RATIO) return false;
    genome.copy(trial);
    propose(genome.toData());
    return true;
  };
  genome.load(start);
  for (let before = Number.POSITIVE_INFINITY; genome.count < before; ) {
    before = genome.count;
    recover(genome, 4);
    for (let machine = genome.machines - 1; machine >= 0 && dropsMachines && genome.machines > 2; machine--)
      adopts(() => dropMachine(trial, machine));
    for (let job = genome.count - 1; job >= 0; job--) {
      if (!adopts(() => trial.remove(job))) adopts(() => mergeWithNext(trial, job));
    }
  }
  genome.tidy();
  propose(genome.toData());
  return genome.toData();
}
