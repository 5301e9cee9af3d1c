// A case is filed without what its ratio does not need, so that each count holds cases that really use it.
import { SAME_RATIO } from './archive.js';
import type { Genome } from './genome.js';
import type { Scorer } from './scorer.js';
import { TINY } from './timeline.js';

/** The genome must be scored. `spare` is overwritten. */
export function dropIdleJobs(genome: Genome, spare: Genome, scorer: Scorer): void {
  const tryWithout = trying(genome, spare, scorer);
  // Tiny jobs often hold each other in place, so that none of them is idle by itself.
  tryWithout(() => {
    for (let job = spare.count - 1; job >= 0; job--) if (spare.size[job] <= TINY) spare.remove(job);
  });
  for (let job = genome.count - 1; job >= 0; job--) tryWithout(() => spare.remove(job));
}

export function dropIdleMachines(genome: Genome, spare: Genome, scorer: Scorer): void {
  const tryWithout = trying(genome, spare, scorer);
  const { machines } = genome;
  try {
    for (let machine = machines - 1; machine >= 0 && genome.machines > 2; machine--)
      tryWithout(() => spare.dropMachine(machine));
  } catch {
    // A policy need not work on fewer machines. If it must, it fails when those are searched.
  }
  if (genome.machines < machines) dropIdleJobs(genome, spare, scorer);
}

/** Keeps each removal after which the ratio is still what it was at first. */
function trying(genome: Genome, spare: Genome, scorer: Scorer): (remove: () => void) => void {
  const least = genome.ratio - SAME_RATIO / 4;
  return (remove) => {
    spare.copy(genome);
    remove();
    if (spare.count < 2 || (spare.count === genome.count && spare.machines === genome.machines)) return;
    scorer.score(spare);
    if (spare.ratio >= least) genome.copy(spare);
  };
}
