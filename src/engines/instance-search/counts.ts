// The numbers of machines and jobs that a search covers. They stand apart, so that a run need not load the search.
import { OPTIONS } from './options.js';

export interface Space {
  machines: number;
  maxJobs: number;
}

/** The counts on which cases are kept: each from 2 to 8, then four to each doubling, and the last. */
export function countsUpTo(most: number): number[] {
  const counts: number[] = [];
  for (let count = 2; count < most; count += Math.max(1, 2 ** (Math.floor(Math.log2(count)) - 2))) counts.push(count);
  return [...counts, most];
}

/** The counts that the search has come to after so much work. Each waits until the smaller ones have cases to grow. */
export function openCounts({ machines, maxJobs }: Space, work: number): number[] {
  return countsUpTo(machines).filter((count) => count <= 2 || OPTIONS.opening * Math.min(count, maxJobs) ** 3 <= work);
}

/** The room for jobs on fewer machines. It shrinks with them, so that a case still fits once it has grown. */
export function roomOn(count: number, { machines, maxJobs }: Space): number {
  return Math.min(maxJobs, Math.max(count + 2, Math.ceil((maxJobs * (count + 2)) / (machines + 2))));
}
