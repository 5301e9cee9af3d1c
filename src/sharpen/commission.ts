import type { Exact } from '../numbers/exact.js';
import type { Budget } from '../optimum/whole.js';
import type { Target } from '../policies/target.js';
import type { Specimen } from '../search/genome.js';
import type { Workshop } from '../search/workshop.js';

/** What every stage of sharpening needs to know. */
export interface Commission {
  target: Target;
  workshop: Workshop;
  origin: string;
  /** For each call of the solver. The deadline is for the whole job. */
  budget: Required<Budget>;
  startingRatio: Exact;
  /** Hears of each smaller or worse instance that the floats propose. */
  propose(specimen: Specimen): void;
}
