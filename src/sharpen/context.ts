import type { Exact } from '../numbers/exact.js';
import type { Budget } from '../optimum/whole.js';
import type { Target } from '../policies/target.js';
import type { GenomeData } from '../search/genome.js';
import type { SearchTools } from '../search/tools.js';

/** What every stage of sharpening needs to know. */
export interface SharpenContext {
  target: Target;
  tools: SearchTools;
  origin: string;
  /** For each call of the solver. The deadline is for the whole job. */
  budget: Required<Budget>;
  startingRatio: Exact;
  /** Hears of each smaller or worse instance that the floats propose. */
  propose(data: GenomeData): void;
}
