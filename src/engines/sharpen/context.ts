import type { Exact } from '../../core/numbers/exact.js';
import type { Budget } from '../../core/optimum/whole.js';
import type { Target } from '../../core/policies/target.js';
import type { GenomeData } from '../instance-search/genome.js';
import type { SearchTools } from '../instance-search/tools.js';

/** What every stage of sharpening needs to know. */
export interface SharpenContext {
  target: Target;
  tools: SearchTools;
  origin: string;
  /** For each call of the solver. The deadline is for the whole job. */
  budget: Required<Budget>;
  startingRatio: Exact;
  /** Whether the result may have fewer machines. */
  dropsMachines: boolean;
  /** Hears of each smaller or worse instance that the floats propose. */
  propose(data: GenomeData): void;
}
