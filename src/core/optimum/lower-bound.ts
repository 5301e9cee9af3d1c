import type { Problem } from './whole.js';

/** The counting bound is quadratic, so beyond this many jobs it looks at the earliest release alone. */
const MANY_JOBS = 200;

export function lowerBound<N extends number | bigint>(problem: Problem<N>): N {
  const { whole, release, size, count, machines } = problem;
  let bound = whole.zero;
  let work = whole.zero;
  let idle = whole.zero;
  for (let job = 0; job < count; job++) {
    const alone = whole.add(release[job], size[job]);
    if (alone > bound) bound = alone;
    // Jobs 0..job can be spread over all machines at no loss, and no machine starts before its first job's release.
    work = whole.add(work, size[job]);
    idle = whole.add(idle, release[job]);
    if (job < machines) continue;
    idle = whole.sub(idle, release[job - machines]);
    const average = whole.share(whole.add(work, idle), machines);
    if (average > bound) bound = average;
    if (job === count - 1 || (count <= MANY_JOBS && release[job + 1] < release[job])) {
      const crowded = whole.add(release[job], countingBound(problem, job));
      if (crowded > bound) bound = crowded;
    }
  }
  return bound;
}

/** Of the k·m + e largest among jobs 0..last, some e machines hold at least e·(k + 1). */
function countingBound<N extends number | bigint>(problem: Problem<N>, last: number): N {
  const { whole, size, bySize, count, machines } = problem;
  const prefix: N[] = [whole.zero];
  let bound = whole.zero;
  for (let rank = 0; rank < count; rank++) {
    if (bySize[rank] > last) continue;
    const taken = prefix.length;
    prefix.push(whole.add(prefix[taken - 1], size[bySize[rank]]));
    const fullest = ((taken - 1) % machines) + 1;
    const held = fullest * Math.ceil(taken / machines);
    const load = whole.share(whole.sub(prefix[taken], prefix[taken - held]), fullest);
    if (load > bound) bound = load;
  }
  return bound;
}
