// The family that is worst for lpt-restart on many machines. docs/reference/catalog.md states it, and derives its limit.
//
// Every machine begins a small job, and a large one kills it as late as the rule allows. The small jobs then restart and
// all end together, and one more is left over. A few machines, the *core*, make room for that job offline.
//
// Times are whole numbers, and the offline schedule ends at about `unit`. It is all in floats, and only proposes.

export interface RampJob {
  release: number;
  size: number;
  /** Offline. */
  machine: number;
}

interface Frame {
  alpha: number;
  beta: number;
  unit: number;
  /** The smallest small job, and the largest large one. */
  small: number;
  large: number;
  /** When the large jobs arrive. */
  arrival: number;
}

interface Core {
  /** The first of them, one for each of its machines, kill small jobs. */
  jobs: RampJob[];
  /** When each of its machines is ready for a small job. */
  ends: number[];
  /** A larger small job would run before one of these jobs. */
  mostSmall: number;
}

const UNIT_PER_MACHINE = 1000;
const SHARES = [1 / 2, 1 / 4].flatMap((first) => [1 / 2, 1 / 4, 0].map((second) => [first, second]));

/** A job of half the makespan, which shares its offline machine with two small jobs. */
function oneMachine({ unit, small, arrival }: Frame): Core {
  const size = unit - 2 * small;
  return { jobs: [{ release: arrival, size, machine: 0 }], ends: [arrival + size], mostSmall: size };
}

/** Two middling jobs end up on one machine, because a third kills the second. */
function twoMachines({ alpha, beta, unit, small, large, arrival }: Frame, shares: number[]): Core {
  const third = unit - 2 * small;
  const size = Math.min(Math.floor((unit - small - 1) / 2), Math.ceil(third / (1 + beta)) - 1);
  const [both, wait] = [2 * size + 1, Math.ceil(alpha * third) - 1];
  // An early release needs a larger small job afterwards, and a late one a later victim, so it lies a share between.
  const releaseFor = (busy: number, share: number): number => {
    const latest = arrival + large - busy;
    const wanted = Math.round(latest - share * (latest - alpha * size));
    return Math.min(arrival, Math.max(wanted, Math.ceil(arrival - alpha * size) + 1, latest + small - size));
  };
  const first = Math.min(unit - both, releaseFor(both, shares[0]));
  const second = Math.max(arrival - wait + 1, releaseFor(wait + third, shares[1]));
  const last = Math.min(second + wait, unit - third, first + size);
  const jobs = [
    { release: first, size: size + 1, machine: 1 },
    { release: second, size, machine: 1 },
  ].sort((a, b) => a.release - b.release);
  jobs.push({ release: last, size: third, machine: 0 });
  return { jobs, ends: [first + both, last + third], mostSmall: size };
}

/** The smallest small job that each core allows as m grows, as a share of OPT. */
function smallSizes(alpha: number, beta: number): [one: number, two: number] {
  let two = 0;
  for (let step = 1 / 4; step > 1e-9; step /= 2) {
    const x = two + step;
    const [third, arrival] = [1 - 2 * x, Math.min(alpha * (1 - x), x)];
    const size = Math.min((1 - x) / 2, third / (1 + beta));
    const busy = Math.min((1 + alpha) * third, 2 * size);
    if ((1 + beta) * x <= size && 1 <= size + busy && 1 + x + arrival <= (2 + alpha) * size + busy) two = x;
  }
  return [Math.min(1 / 4, 1 / (3 + 2 * beta)), two];
}

/**
 * Shortens large jobs until each has room for a small one offline. A shorter one must kill a job that began later, and
 * be followed by a longer one, so this repeats. Returns nothing if the small jobs grow too large to be killed.
 */
function fitted(frame: Frame, core: Core, machines: number): { jobs: RampJob[]; ratio: number } | undefined {
  const { alpha, beta, unit, small, large, arrival } = frame;
  const end = arrival + large + small;
  const own = core.ends.length;
  const larges = Array.from({ length: machines - own }, (_, rank) => ({
    release: arrival,
    size: large,
    machine: own + rank,
  }));
  const killers = [...core.jobs.slice(0, own), ...larges];
  for (;;) {
    const ends = Float64Array.from([...core.ends, ...larges.map(({ size }) => arrival + size)]).sort();
    const smalls: RampJob[] = [];
    for (const [rank, killer] of killers.entries()) {
      // The half keeps clear of a tie, whichever way the product is rounded.
      const release = Math.max(0, Math.ceil(killer.release - alpha * killer.size + 0.5));
      // Of two equal jobs the earlier one is killed first.
      const least = rank === 0 ? small : smalls[rank - 1].size + Number(release < smalls[rank - 1].release);
      const size = Math.max(least, end - ends[machines - 1 - rank]);
      if (size > core.mostSmall || (1 + beta) * size + 0.5 > killer.size) return undefined;
      smalls.push({ release, size, machine: 0 });
    }
    const doneAt = ({ release, size }: RampJob): number => release + size;
    const lateFirst = smalls.toSorted((a, b) => doneAt(b) - doneAt(a));
    if (larges.every(({ size }, rank) => doneAt(lateFirst[rank]) + size <= unit)) {
      for (const [rank, job] of lateFirst.entries()) job.machine = (own + rank) % machines;
      const extra = { release: Math.max(...smalls.map(({ release }) => release)), size: small, machine: 0 };
      const overrun = Math.max(doneAt(lateFirst[larges.length]), extra.release) - small;
      const jobs = [...smalls, extra, ...core.jobs, ...larges].sort((a, b) => a.release - b.release);
      return { jobs, ratio: (end + small) / (unit + overrun) };
    }
    for (const [rank, job] of larges.entries()) job.size = Math.min(job.size, unit - doneAt(lateFirst[rank]));
  }
}

/** In order of arrival. It tries each core with a few sizes, and with a few slacks near the least that will do. */
export function ramp(machines: number, alpha: number, beta: number): RampJob[] {
  const unit = UNIT_PER_MACHINE * machines;
  const [one, two] = smallSizes(alpha, beta);
  const shapes = [1, 0, 2, 3, -1].flatMap((eighths) => [
    { limit: one, eighths, coreOf: oneMachine },
    ...SHARES.map((shares) => ({ limit: two, eighths, coreOf: (frame: Frame) => twoMachines(frame, shares) })),
  ]);
  let best = { jobs: [] as RampJob[], ratio: 0 };
  for (const { limit, eighths, coreOf } of shapes) {
    const fits = (slack: number): boolean => {
      if (slack * unit < 1) return false;
      const small = Math.floor(unit * (limit + (eighths * slack) / 8));
      const large = Math.floor(unit * (1 - slack)) - small;
      // No small job may complete before the large ones arrive.
      const arrival = Math.max(0, Math.min(Math.floor(alpha * large - 0.5), small - 1));
      if (arrival + large + 2 * small <= best.ratio * unit) return true;
      const frame = { alpha, beta, unit, small, large, arrival };
      const found = fitted(frame, coreOf(frame), machines);
      if (found && found.ratio > best.ratio) best = found;
      return found !== undefined;
    };
    let slack = 1 / 4;
    while (fits(slack / 1.5 / 1.5)) slack /= 1.5;
    while (fits(slack)) slack /= 1.02;
  }
  return best.jobs;
}
