// The way of the growing search through the machine counts. It stands apart, so that a run need not load the search.
import type { Easing } from '../../core/numbers/floats.js';
import type { Space } from './admission.js';
import type { Case } from './archive.js';

/** What the search carries from epoch to epoch. */
export interface Grown {
  cases: Case[];
  /** Bad for the eased policy. Their ratios say nothing about the real one. */
  easedCases: Case[];
  easing?: Easing;
  /** Where it stands: the pass, the place among the counts, and the work done there. */
  pass: number;
  turn: number;
  spent: number;
  /** The largest count whose turn has left a case, and the last pass that rose clearly on a large count or ended early. */
  reached: number;
  risenAt: number;
}

export const SEEDLING: Grown = { cases: [], easedCases: [], pass: 0, turn: 0, spent: 0, reached: 0, risenAt: 0 };

/** The counts on which cases are kept: each up to 8, then four to each doubling, and the last. */
export function countsUpTo(most: number): number[] {
  const counts: number[] = [];
  for (let count = 2; count < most; count += Math.max(1, 2 ** (Math.floor(Math.log2(count)) - 2))) counts.push(count);
  return [...counts, most];
}

/** A case needs more jobs than machines. */
export function countsIn({ machines, maxJobs }: Space): number[] {
  return countsUpTo(Math.max(1, Math.min(machines, maxJobs - 1)));
}
