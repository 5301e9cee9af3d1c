export interface WholeJob {
  release: number;
  size: number;
}

/** OPT for small whole numbers, by trying each makespan from a simple bound up. It shares no code with the solver. */
export function plainOptimum(machines: number, jobs: readonly WholeJob[]): number {
  const latestFirst = jobs.toSorted((a, b) => b.release - a.release);
  let work = 0;
  let limit = 0;
  for (const { release, size } of latestFirst) {
    work += size;
    limit = Math.max(limit, release + size, release + Math.ceil(work / machines));
  }
  while (!fits(machines, latestFirst, limit)) limit++;
  return limit;
}

/** Builds schedules backwards from the limit, and keeps every sorted list of the times at which the machines start. */
function fits(machines: number, latestFirst: readonly WholeJob[], limit: number): boolean {
  let states = [new Array<number>(machines).fill(limit)];
  for (const { release, size } of latestFirst) {
    const next = new Map<number, number[]>();
    for (const state of states) {
      for (let machine = 0; machine < machines; machine++) {
        const start = state[machine] - size;
        if (start < release) continue;
        const starts = state.slice();
        let place = machine;
        for (; place > 0 && starts[place - 1] > start; place--) starts[place] = starts[place - 1];
        starts[place] = start;
        // All lists have the same sum, so the first time is implied.
        let key = 0;
        for (let other = 1; other < machines; other++) key = key * (limit + 1) + starts[other];
        if (!next.has(key)) next.set(key, starts);
      }
    }
    states = [...next.values()];
  }
  return states.length > 0;
}
