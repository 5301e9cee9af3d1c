import type { ProverState } from './state.js';

/** One more job multiplies the work by about this, until there is something to go by. */
const USUAL_GROWTH = 22;

/**
 * A guess at the work that is left. It starts from the growth between the last job counts, and leans more and more on
 * the share of the tree that is done.
 */
export function workLeft({ finished, open: batches, work }: ProverState, maxJobs: number): number {
  const [before, last = 1] = finished.slice(-2).map((level) => level.work);
  const growth = before > 1000 ? Math.max(2, (1.15 * last) / before) : USUAL_GROWTH;
  const open = batches.flatMap(({ branches }) => branches).reduce((sum, { share }) => sum + share, 0);
  const done = Math.min(0.999, Math.max(0.001, 1 - open));
  const whole = Math.max(1.02 * work, (growth * last) ** (1 - done ** 4) * (Math.max(1, work) / done) ** (done ** 4));
  let left = whole - work;
  for (let jobs = finished.length + 2, next = whole * growth; jobs <= maxJobs; jobs++, next *= growth) left += next;
  return left;
}
