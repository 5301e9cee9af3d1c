import type { Branch } from '../../engines/prover/walk.js';

/** About a fifth of a second. */
export const TASK_WORK = 80_000;

export const WHOLE_TREE: Branch = { answers: [], share: 1 };

/** Deals the branches into so many piles at most, each with some of the large ones. */
export function dealt(branches: readonly Branch[], piles: number): Branch[][] {
  const count = Math.min(piles, branches.length);
  return Array.from({ length: count }, (_, pile) => branches.filter((_, index) => index % count === pile));
}
