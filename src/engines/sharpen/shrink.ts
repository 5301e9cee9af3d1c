import { SAME_RATIO } from '../instance-search/climb.js';
import type { Genome, GenomeData } from '../instance-search/genome.js';
import { mergeWithNext } from '../instance-search/moves.js';
import type { SearchTools } from '../instance-search/tools.js';

/** Drops and merges jobs for as long as linear programming wins the ratio back. It only proposes, in floats. */
export function shrink(tools: SearchTools, start: GenomeData, onStep: (data: GenomeData) => void): GenomeData {
  const { scorer, climber } = tools;
  const genome = tools.newGenome();
  const trial = tools.newGenome();
  const recover = (candidate: Genome, patience: number): void => {
    scorer.score(candidate);
    scorer.solve(candidate);
    if (candidate.ratio < genome.ratio - SAME_RATIO || patience > 1) climber.climb(candidate, patience);
  };
  const adopts = (edit: () => void): boolean => {
    if (scorer.effort.spent || genome.count <= 1) return false;
    trial.copy(genome);
    edit();
    if (trial.count === genome.count) return false;
    recover(trial, 1);
    if (trial.ratio < genome.ratio - SAME_RATIO) return false;
    genome.copy(trial);
    onStep(genome.toData());
    return true;
  };
  genome.load(start);
  for (let before = Number.POSITIVE_INFINITY; genome.count < before; ) {
    before = genome.count;
    recover(genome, 4);
    for (let job = genome.count - 1; job >= 0; job--) {
      if (!adopts(() => trial.remove(job))) adopts(() => mergeWithNext(trial, job));
    }
  }
  genome.tidy();
  onStep(genome.toData());
  return genome.toData();
}
