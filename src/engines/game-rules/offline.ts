// The checker's own OPT, so that a bound does not rest on the solver that the search uses.
import type { Job } from '../../core/model/instance.js';
import { Exact } from '../../core/numbers/exact.js';

/**
 * The least makespan, by trying every assignment. The jobs must be in order of release. They are placed last first,
 * so a job on a machine with the load L ends that machine's work no earlier than release + size + L, and the latest
 * of these times is attained. `onStep` may throw to end the work.
 */
export function leastMakespan(jobs: readonly Job[], machines: number, onStep: () => void): Exact {
  let best: Exact | undefined;
  const seen = new Set<string>();
  const place = (job: number, loads: readonly Exact[], makespan: Exact): void => {
    const key = `${job} ${makespan} ${loads}`;
    if (best?.le(makespan) || seen.has(key)) return;
    onStep();
    seen.add(key);
    if (job < 0) best = makespan;
    else
      for (const [machine, load] of loads.entries()) {
        if (machine > 0 && load.eq(loads[machine - 1])) continue;
        const grown = load.add(jobs[job].size);
        const ascending = loads.with(machine, grown).sort((a, b) => a.compare(b));
        place(job - 1, ascending, makespan.max(jobs[job].release.add(grown)));
      }
  };
  place(jobs.length - 1, new Array(machines).fill(Exact.ZERO), Exact.ZERO);
  return best as Exact;
}
