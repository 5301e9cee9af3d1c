import type { Problem } from './whole.js';

const UNPLACED = -1;
const MOST_REMEMBERED = 500_000;

/** The choice for one machine: the jobs left over from earlier machines, and those it has taken so far. */
interface Level<N> {
  jobs: Int32Array;
  count: number;
  taken: Int32Array;
  /** The total size of `jobs[place..]`. */
  rest: { [index: number]: N };
  /** The place of the job that this machine must take, which breaks the symmetry between machines. */
  anchor: number;
  /** The loads being tried. */
  least: N;
  most: N;
}

/**
 * Decides by branch and bound whether all jobs fit under a makespan. It fills one machine at a time with an
 * undominated set of jobs, as in Korf's bin completion, here extended to release times.
 */
export class Packing<N extends number | bigint> {
  readonly machineOf: Int32Array;
  private readonly levels: Level<N>[] = [];
  private readonly ordered: { [index: number]: N };
  /** Sets of jobs known not to fit, with the most machines on which they failed. */
  private readonly hopeless = new Map<number | string, number>();
  private limit: N;

  constructor(private readonly problem: Problem<N>) {
    this.machineOf = new Int32Array(problem.capacity);
    this.ordered = problem.whole.column(problem.capacity + 1);
    this.limit = problem.whole.zero;
  }

  forget(): void {
    if (this.hopeless.size > 0) this.hopeless.clear();
  }

  /**
   * Schedules the first `count` jobs, none of which alone may exceed the limit. False means "no" only if the budget is
   * not exhausted.
   */
  fits(limit: N, count: number): boolean {
    // A set that failed under one limit fails under every lower one, but may fit under a higher one.
    if (limit > this.limit) this.forget();
    this.limit = limit;
    // The other jobs count as placed, which hides them from the search.
    this.machineOf.fill(UNPLACED, 0, count).fill(0, count, this.problem.count);
    return this.openMachine(0);
  }

  private openMachine(machine: number): boolean {
    const { problem, machineOf } = this;
    const { whole, release } = problem;
    const free = problem.machines - machine;
    const level = this.gather(machine);
    const { jobs, count } = level;
    // Each job can have a machine to itself, and no job alone exceeds the limit.
    if (count <= free) {
      for (let place = 0; place < count; place++) machineOf[jobs[place]] = machine + place;
      return true;
    }
    if (free === 0 || !problem.spend(count) || this.tooCrowded(level, free)) return false;
    const key = this.keyOf(level);
    // The machines still to be filled are empty, so it does not matter how the other jobs were placed.
    if ((this.hopeless.get(key) ?? 0) >= free) return false;

    // The other machines each idle until the release of a different job.
    let room = whole.times(this.limit, free - 1);
    for (let other = 1; other < free; other++) room = whole.sub(room, release[jobs[count - other]]);
    const needed = whole.sub(level.rest[0], room);
    // Loads of at least a fair share come first, since they leave the most slack for the rest.
    const fair = whole.share(level.rest[0], free);
    level.least = max(fair, needed);
    level.most = this.limit;
    if (this.extend(machine, 0, 0, whole.zero)) return true;
    // The two ranges together hold every load that leaves the other machines no more than their room.
    level.least = needed;
    level.most = whole.sub(fair, whole.one);
    if (needed < fair && this.extend(machine, 0, 0, whole.zero)) return true;
    // A search that the budget cut short has refuted nothing.
    if (!problem.exhausted && this.hopeless.size < MOST_REMEMBERED) this.hopeless.set(key, free);
    return false;
  }

  private gather(machine: number): Level<N> {
    const { whole, size, release, capacity, count } = this.problem;
    this.levels[machine] ??= {
      jobs: new Int32Array(capacity),
      count: 0,
      taken: new Int32Array(capacity),
      rest: whole.column(capacity + 1),
      anchor: 0,
      least: whole.zero,
      most: whole.zero,
    };
    const level = this.levels[machine];
    level.count = 0;
    for (let job = 0; job < count; job++) if (this.machineOf[job] === UNPLACED) level.jobs[level.count++] = job;
    level.rest[level.count] = whole.zero;
    let latestEnd = whole.zero;
    for (let place = level.count - 1; place >= 0; place--) {
      const job = level.jobs[place];
      level.rest[place] = whole.add(level.rest[place + 1], size[job]);
      const end = whole.add(release[job], size[job]);
      if (end < latestEnd) continue;
      latestEnd = end;
      level.anchor = place;
    }
    return level;
  }

  private keyOf({ jobs, count }: Level<N>): number | string {
    let text = '';
    let bits = 0;
    let base = 0;
    for (let place = 0; place < count; place++) {
      for (; jobs[place] >= base + 52; base += 52) [text, bits] = [`${text}${bits},`, 0];
      bits += POWERS[jobs[place] - base];
    }
    return text ? text + bits : bits;
  }

  /** Of the k·free + e largest jobs left, some e machines hold at least e·(k + 1). */
  private tooCrowded(level: Level<N>, free: number): boolean {
    const { whole, size, release, bySize, count } = this.problem;
    const { ordered } = this;
    const span = whole.sub(this.limit, release[level.jobs[level.count - 1]]);
    let taken = 0;
    let fullest = 0;
    let each = 1;
    ordered[0] = whole.zero;
    for (let rank = 0; rank < count; rank++) {
      if (this.machineOf[bySize[rank]] !== UNPLACED) continue;
      ordered[taken + 1] = whole.add(ordered[taken], size[bySize[rank]]);
      taken++;
      if (++fullest > free) {
        fullest = 1;
        each++;
      }
      if (whole.sub(ordered[taken], ordered[taken - fullest * each]) > whole.times(span, fullest)) return true;
    }
    return false;
  }

  /** Tries every way to add jobs from `from` onwards to a machine that holds `held` jobs. */
  private extend(machine: number, from: number, held: number, load: N): boolean {
    const { problem, machineOf, limit } = this;
    const { whole, release, size } = problem;
    const level = this.levels[machine];
    const { jobs, count, rest, anchor } = level;
    const others = problem.machines - machine - 1;
    const anchorEnd = whole.add(release[jobs[anchor]], size[jobs[anchor]]);
    if (!problem.spend(1 + ((count - from) >> 1))) return false;
    for (let place = from; place < count; place++) {
      // Even all the jobs from here on would leave this machine too light.
      if (whole.add(load, rest[place]) < level.least) return false;
      const job = jobs[place];
      const heavier = whole.add(load, size[job]);
      // Equal jobs are adjacent. A set with this one in place of its twin has just been tried.
      const twinSkipped =
        place > from && size[jobs[place - 1]] === size[job] && release[jobs[place - 1]] === release[job];
      // Jobs taken later run earlier, so they cannot delay this one. The anchor, if still to come, must fit too.
      const fits =
        heavier <= level.most &&
        whole.add(heavier, place < anchor ? max(anchorEnd, release[job]) : release[job]) <= limit;
      if (fits && !twinSkipped) {
        machineOf[job] = machine;
        level.taken[held] = job;
        if (this.extend(machine, place + 1, held + 1, heavier)) return true;
        machineOf[job] = UNPLACED;
      }
      // Some machine holds the anchor, and the machines left are alike, so it may as well be this one.
      if (place === anchor) return false;
      // Every job passed over is released no earlier than this one, and must fit on the other machines.
      const passed = whole.sub(whole.sub(rest[0], rest[place + 1]), load);
      if (passed > whole.times(whole.sub(limit, release[job]), others)) return false;
    }
    return load >= level.least && !this.isDominated(level, held, load) && this.openMachine(machine + 1);
  }

  /** A job left out could join, or replace one or two jobs that would fit wherever it goes. */
  private isDominated(level: Level<N>, held: number, load: N): boolean {
    const { whole, release, size } = this.problem;
    const { jobs, count, taken } = level;
    const anchor = jobs[level.anchor];
    const slack = whole.sub(whole.sub(this.limit, release[jobs[count - 1]]), load);
    this.problem.spend(count);
    for (let place = 0; place < count; place++) {
      const job = jobs[place];
      if (this.machineOf[job] !== UNPLACED) continue;
      const excess = whole.sub(size[job], slack);
      if (excess <= whole.zero && this.canSwap(level, held, job, UNPLACED, UNPLACED)) return true;
      // Jobs that are together no larger than `job`, and can be done as early, can run in its place on any machine.
      // Each such swap makes this machine heavier, its jobs fewer or their releases later, so swaps end at a set that
      // is not skipped.
      const end = whole.add(release[job], size[job]);
      for (let first = 0; first < held; first++) {
        const one = taken[first];
        if (one === anchor || size[one] > size[job] || whole.add(release[one], size[one]) > end) continue;
        const differs = size[one] < size[job] || release[one] < release[job];
        if (differs && size[one] >= excess && this.canSwap(level, held, job, one, UNPLACED)) return true;
        this.problem.spend((held - first) >> 2);
        for (let second = first + 1; second < held && size[one] < size[job]; second++) {
          const two = taken[second];
          const both = whole.add(size[one], size[two]);
          if (two === anchor || size[two] === size[job] || both > size[job] || both < excess) continue;
          if (whole.add(release[two], both) <= end && this.canSwap(level, held, job, one, two)) return true;
        }
      }
    }
    return false;
  }

  private canSwap({ taken }: Level<N>, held: number, coming: number, one: number, two: number): boolean {
    const { whole, release, size } = this.problem;
    let load = whole.zero;
    let joined = false;
    for (let place = 0; place < held || !joined; ) {
      const joins: boolean = !joined && (place === held || taken[place] > coming);
      const job = joins ? coming : taken[place++];
      joined ||= joins;
      if (job === one || job === two) continue;
      load = whole.add(load, size[job]);
      if (whole.add(load, release[job]) > this.limit) return false;
    }
    return true;
  }
}

const POWERS = Float64Array.from({ length: 52 }, (_, bit) => 2 ** bit);

function max<N extends number | bigint>(a: N, b: N): N {
  return a > b ? a : b;
}
